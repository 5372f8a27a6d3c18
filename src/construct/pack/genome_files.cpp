#include "construct/pack/genome_files.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <map>
#include <utility>

#include "construct/pack/input_index.h"
#include "io/file/file.h"
#include "io/file/input_file.h"
#include "util/bits.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr Setting kGenomeListSetting{.field = "BuildOptions::genomes", .flag = "--list"};

void refuse_repeated_files(const std::vector<GenomeFile>& genomes) {
  std::map<std::pair<dev_t, ino_t>, std::size_t> seen;
  for (std::size_t number = 0; number < genomes.size(); ++number) {
    const fs::path& path = genomes[number].path;
    struct stat status {};
    if (path != "-" && ::stat(path.c_str(), &status) != 0) throw_io_error("open", path, errno);
    const auto [first, is_new] = seen.emplace(std::pair(status.st_dev, status.st_ino), number);
    if (!is_new) {
      throw InputError(fmt::format("{}: input {} is the same file as input {}, {}; give it once",
                                   path.string(), number + 1, first->second + 1,
                                   genomes[first->second].path.string()));
    }
  }
}

/// The name with this many parent directories. Files that only their extensions tell apart get
/// those back, once the directories have run out.
std::string name_at_depth(const fs::path& path, std::size_t depth) {
  std::string name = sequence_file_stem(path);
  fs::path directory = fs::absolute(path).lexically_normal().parent_path();
  for (; depth > 0 && directory.has_filename(); --depth, directory = directory.parent_path()) {
    name.insert(0, directory.filename().string() + '/');
  }
  if (depth == 1) name = path.filename();
  if (depth > 1) name = path;
  // A tab or a line end would break every table.
  std::ranges::replace_if(
      name, [](unsigned char byte) { return byte < ' '; }, '_');
  return name;
}

std::vector<std::vector<std::size_t>> clashes_in(const std::vector<GenomeFile>& genomes) {
  std::map<std::string_view, std::vector<std::size_t>> holders;
  for (std::size_t number = 0; number < genomes.size(); ++number) {
    if (!genomes[number].name.empty()) holders[genomes[number].name].push_back(number);
  }
  std::vector<std::vector<std::size_t>> clashes;
  for (auto& [name, numbers] : holders) {
    if (numbers.size() > 1) clashes.push_back(std::move(numbers));
  }
  return clashes;
}

}  // namespace

std::vector<GenomeFile> name_genomes(std::vector<GenomeFile> genomes) {
  if (genomes.empty()) {
    throw UsageError(fmt::format("there is nothing to index; give a FASTA file{}{}",
                                 settings_are_flags() ? " or " : " in ",
                                 kGenomeListSetting.name()));
  }
  refuse_repeated_files(genomes);

  constexpr std::size_t kGiven = kAllOnes;
  std::vector<std::size_t> depths;
  for (GenomeFile& genome : genomes) {
    depths.push_back(genome.name.empty() ? 0 : kGiven);
    if (!is_index(genome)) {
      if (genome.name.empty()) genome.name = name_at_depth(genome.path, 0);
    } else if (!genome.name.empty()) {
      throw InputError(fmt::format(
          "{}: an index brings the names of its genomes, and cannot be given a name; remove {}",
          genome.path.string(), in_quotes(genome.name)));
    }
  }
  for (auto clashes = clashes_in(genomes); !clashes.empty(); clashes = clashes_in(genomes)) {
    for (const std::vector<std::size_t>& clash : clashes) {
      bool can_change = false;
      for (const std::size_t number : clash) {
        GenomeFile& genome = genomes[number];
        if (depths[number] > fs::absolute(genome.path).string().size()) continue;
        genome.name = name_at_depth(genome.path, ++depths[number]);
        can_change = true;
      }
      if (can_change) continue;
      throw InputError(fmt::format("{} and {} are both named '{}'; give each its own name in {}",
                                   genomes[clash[0]].path.string(), genomes[clash[1]].path.string(),
                                   genomes[clash[0]].name, kGenomeListSetting.name()));
    }
  }
  return genomes;
}

bool is_regular_input(const GenomeFile& genome) {
  return is_index(genome) || (genome.path != "-" && fs::is_regular_file(genome.path));
}

bool are_regular_files(const std::vector<GenomeFile>& genomes) {
  return std::ranges::all_of(genomes, is_regular_input);
}

void check_genome_options(const BuildOptions& options) {
  constexpr Setting kDelimiter{.field = "BuildOptions::genome_delimiter",
                               .flag = "--genome-delimiter"};
  constexpr Setting kPerRecord{.field = "BuildOptions::genome_per_record",
                               .flag = "--genome-per-record"};
  const char delimiter = options.genome_delimiter;
  if (delimiter == '\0') return;
  if (delimiter <= ' ' || delimiter > '~') {
    throw UsageError(fmt::format(
        "a record's name ends at a blank, so {} must be a visible ASCII character, such as '#'",
        kDelimiter.name()));
  }
  if (options.genome_per_record) {
    throw UsageError(fmt::format("{} and {} both say what a genome is; drop one", kDelimiter.name(),
                                 kPerRecord.name()));
  }
}

}  // namespace exsa
