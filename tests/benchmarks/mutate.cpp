// Makes large inputs from real sequence.
//
//   mutate COPIES ONE_IN RECORD_LENGTH < letters > copies.fa
//
// Cuts the letters into records and prints them COPIES times, each time in a new order and with one
// base in ONE_IN substituted. The seed is fixed.

#include <algorithm>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "formats/output.h"

namespace {

std::vector<std::string> read_records(std::size_t length) {
  std::vector<std::string> records;
  std::string record(length, '\0');
  while (const std::size_t count = std::fread(record.data(), 1, length, stdin)) {
    records.push_back(record.substr(0, count));
  }
  return records;
}

void substitute(std::string& record, std::uint64_t one_in, std::mt19937_64& random) {
  constexpr std::string_view kBases = "ACGT";
  std::geometric_distribution<std::size_t> gap(1.0 / static_cast<double>(one_in));
  for (std::size_t at = gap(random); at < record.size(); at += 1 + gap(random)) {
    if (const std::size_t code = kBases.find(record[at]); code != kBases.npos) {
      record[at] = kBases[(code + 1 + random() % 3) % 4];
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  std::vector<std::string> records = read_records(std::stoull(words.at(3)));
  std::mt19937_64 random(1);
  exsa::Output output;
  for (std::uint64_t copy = 0, number = 0; copy < std::stoull(words.at(1)); ++copy) {
    std::ranges::shuffle(records, random);
    for (std::string record : records) {
      substitute(record, std::stoull(words.at(2)), random);
      output.print(">r{}\n", number++);
      output.write(record += '\n');
    }
  }
  output.commit();
} catch (const std::exception& error) {
  std::fprintf(stderr, "mutate: %s\n", error.what());
  return 1;
}
