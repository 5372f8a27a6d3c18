#include "support/collection.h"

#include <fmt/format.h>

#include <atomic>
#include <utility>

#include "util/letter_codes.h"

namespace exsa::test {
namespace {

std::string random_piece(std::mt19937_64& random, const std::string& earlier, std::size_t longest) {
  const std::size_t length = 1 + random() % longest;
  std::string copy = earlier.substr(random() % (earlier.size() + 1), length);
  switch (random() % 10) {
    case 0:
      return std::string(1 + random() % 3, "NNNR"[random() % 4]);
    case 1: {
      const std::string unit = random_sequence(random, 1 + random() % 4);
      std::string repeat;
      while (repeat.size() < length / 2) repeat += unit;
      return repeat;
    }
    case 2: {
      const std::string half = random_sequence(random, length / 2);
      return half + reverse_complement(half);
    }
    case 3:
    case 4:
      return reverse_complement(copy);
    case 5:
    case 6:
    case 7:
      return copy;
    default:
      return random_sequence(random, length);
  }
}

}  // namespace

std::string random_sequence(std::mt19937_64& random, std::size_t length, std::string_view letters) {
  std::string sequence(length, '\0');
  for (char& letter : sequence) letter = letters[random() % letters.size()];
  return sequence;
}

Collection random_collection(std::mt19937_64& random, std::size_t genomes, std::size_t length) {
  Collection collection(genomes, {""});
  std::string earlier;
  for (std::vector<std::string>& records : collection) {
    for (std::size_t size = 0; size < length;) {
      const std::string piece = random_piece(random, earlier, 2 + length / 6);
      records.back() += piece;
      earlier += piece;
      size += piece.size();
      while (random() % 8 == 0) records.emplace_back();
    }
  }
  return collection;
}

std::string text_of(const Collection& collection, bool both_strands) {
  std::string text;
  for (const auto& records : collection) {
    for (const std::string& record : records) text += record + '\n';
  }
  if (both_strands) text += reverse_complement(text.substr(0, text.size() - 1)) + '\n';
  return text;
}

BuildOptions write_collection(const TemporaryDirectory& directory, const Collection& collection,
                              BuildOptions options) {
  static std::atomic<unsigned> collections_written = 0;
  const std::string folder = fmt::format("collection{}", collections_written++);
  std::size_t record_number = 0;
  for (std::size_t genome = 0; genome < collection.size(); ++genome) {
    std::string fasta;
    for (const std::string& record : collection[genome]) {
      fasta += fmt::format(">r{}\n{}\n", record_number++, record);
    }
    options.genomes.push_back({directory.write(fmt::format("{}/g{}.fa", folder, genome), fasta)});
  }
  options.index = directory / folder / "index";
  return options;
}

std::filesystem::path build_collection(const TemporaryDirectory& directory,
                                       const Collection& collection, BuildOptions options) {
  options = write_collection(directory, collection, std::move(options));
  build_index(options, kSmallResources);
  return options.index;
}

}  // namespace exsa::test
