// Makes a collection of related genomes from a few real ones.
//
//   strains COUNT DIRECTORY < founders
//
// Reads the bases of one founder from each line, and writes COUNT FASTA files, the founders first.
// Each later strain descends from a random earlier one. It has a change every 5,000 bases, of which
// a tenth are short insertions or deletions, and one strain in ten has an inversion too. The seed
// is fixed.

#include <cstdio>
#include <filesystem>
#include <iostream>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "formats/output.h"
#include "util/letter_codes.h"

namespace {

constexpr std::string_view kBases = "ACGT";
constexpr std::size_t kBasesPerChange = 5000;
constexpr std::size_t kChangesPerIndel = 10;
constexpr std::size_t kLongestIndel = 5;
constexpr std::size_t kStrainsPerInversion = 10;
constexpr std::size_t kShortestInversion = 5000;
constexpr std::size_t kLongestInversion = 50000;

/// Draws without the standard distributions, whose values differ between libraries.
class Evolution {
 public:
  std::size_t below(std::size_t bound) { return random_() % bound; }

  std::string descendant_of(std::string strain) {
    for (std::size_t left = strain.size() / kBasesPerChange; left > 0; --left) change(strain);
    if (below(kStrainsPerInversion) == 0 && strain.size() > kLongestInversion) invert(strain);
    return strain;
  }

 private:
  void change(std::string& strain) {
    const std::size_t site = below(strain.size());
    if (below(kChangesPerIndel) != 0) {
      strain[site] = kBases[(kBases.find(strain[site]) + 1 + below(3)) % kBases.size()];
      return;
    }
    const std::size_t length = 1 + below(kLongestIndel);
    if (below(2) == 0) {
      strain.erase(site, length);
      return;
    }
    std::string inserted;
    while (inserted.size() < length) inserted += kBases[below(kBases.size())];
    strain.insert(site, inserted);
  }

  void invert(std::string& strain) {
    const std::size_t length = kShortestInversion + below(kLongestInversion - kShortestInversion);
    const std::size_t site = below(strain.size() - length);
    strain.replace(site, length, exsa::reverse_complement(strain.substr(site, length)));
  }

  std::mt19937_64 random_{1};
};

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  const std::size_t count = std::stoull(words.at(1));
  std::vector<std::string> strains;
  for (std::string line; std::getline(std::cin, line);) strains.push_back(line);
  if (strains.empty()) throw std::runtime_error("there is no founder on standard input");

  Evolution evolution;
  for (std::size_t number = 0; number < count; ++number) {
    if (number == strains.size()) {
      strains.push_back(evolution.descendant_of(strains[evolution.below(number)]));
    }
    const std::string name = fmt::format("s{:04}", number);
    exsa::Output output(std::filesystem::path(words.at(2)) / (name + ".fa"));
    output.print(">{}\n", name);
    output.write(strains[number]);
    output.write("\n");
    output.commit();
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "strains: %s\n", error.what());
  return 1;
}
