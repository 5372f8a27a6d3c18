// Indexes genomes in 64 MiB, unless that is done already, and lists where a pattern occurs.

#include <exsa/build.h>
#include <exsa/error.h>
#include <exsa/search.h>

#include <iostream>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  if (argc < 4) {
    std::cerr << "usage: locate INDEX PATTERN FASTA...\n";
    return 2;
  }
  try {
    const exsa::Resources resources{.memory = 64 << 20};
    exsa::BuildOptions options{.index = argv[1]};
    for (int at = 3; at < argc; ++at) options.genomes.push_back({.path = argv[at]});
    exsa::build_index(options, resources);

    const exsa::Index index(options.index);
    const auto print = [&](const exsa::PatternHit& hit) {
      const exsa::RecordInfo record = index.record(hit.record);
      std::cout << index.genome_name(record.genome) << '\t' << record.name << '\t' << hit.start
                << '\t' << (hit.reverse ? '-' : '+') << '\n';
    };
    const std::vector<std::string> patterns{argv[2]};
    exsa::find(index, patterns, {}, print, resources);
  } catch (const exsa::Error& error) {
    std::cerr << "locate: " << error.what() << '\n';
    return 1;
  }
}
