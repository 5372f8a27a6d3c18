// Renamed and regrouped records must give the index of a file in which that was done by hand.

#include <gmock/gmock.h>

#include <array>
#include <random>
#include <set>

#include "construct/small_build.h"
#include "index/catalog.h"
#include "support/temporary_directory.h"

namespace exsa::test {
namespace {

struct NamedRecord {
  std::string name;
  std::string letters;
};

class NamesTest : public testing::Test {
 protected:
  /// Few names, so that most are repeated, and many look like the result of renaming.
  std::vector<NamedRecord> draw_records(std::size_t count, const std::string& genomes) {
    constexpr std::array kEndings{"", "", "_2", "_3", "_5", "_2_2", "_02", "_1", "_"};
    std::vector<NamedRecord> records(count);
    for (NamedRecord& record : records) {
      record.name = std::string(1, genomes[random() % genomes.size()]) + "#1#" +
                    "ab"[random() % 2] + kEndings.at(random() % kEndings.size());
      record.letters.resize(random() % 12);
      for (char& letter : record.letters) letter = "ACGTACGTNR"[random() % 10];
    }
    return records;
  }

  static std::vector<NamedRecord> renamed(std::vector<NamedRecord> records) {
    std::set<std::string> taken;
    std::set<std::string> seen;
    for (const NamedRecord& record : records) taken.insert(record.name);
    for (NamedRecord& record : records) {
      if (seen.insert(record.name).second) continue;
      int suffix = 2;
      while (!taken.insert(record.name + '_' + std::to_string(suffix)).second) ++suffix;
      record.name += '_' + std::to_string(suffix);
    }
    return records;
  }

  GenomeFile write(const std::string& name, const std::vector<NamedRecord>& records) {
    std::string text;
    for (const NamedRecord& record : records)
      text += '>' + record.name + '\n' + record.letters + '\n';
    return {directory.write(std::to_string(++files) + ".fa", text), name};
  }

  StoredIndex build(BuildOptions options) {
    options.index = directory / std::to_string(++files);
    Builder(options, {.memory = kMinimumMemory, .threads = 1}, nullptr, kShrunk).build();
    return StoredIndex::open(options.index);
  }

  void expect_same_index(const BuildOptions& options, const BuildOptions& by_hand) {
    const StoredIndex left = build(options);
    const StoredIndex right = build(by_hand);
    EXPECT_EQ(left.shape().qualified_names, right.shape().qualified_names);
    for (std::size_t part = 0; part < kPartCount; ++part) {
      EXPECT_EQ(left.manifest().parts.at(part).checksum, right.manifest().parts.at(part).checksum)
          << kPartNames.at(part);
    }
  }

  TemporaryDirectory directory;
  std::mt19937_64 random{11};
  int files = 0;
};

TEST_F(NamesTest, RepeatsGetTheFirstFreeSuffixOfTheirGenome) {
  const std::vector first = draw_records(1500, "x");
  const std::vector second = draw_records(20, "x");
  expect_same_index({.genomes = {write("p", first), write("q", second)}, .rename_duplicates = true},
                    {.genomes = {write("p", renamed(first)), write("q", renamed(second))}});
}

TEST_F(NamesTest, ADelimiterGathersGenomesFromAllFiles) {
  const std::vector records = draw_records(1500, "vwxyz");
  BuildOptions by_hand{.both_strands = true};
  std::set<char> done;
  for (const NamedRecord& record : records) {
    if (!done.insert(record.name[0]).second) continue;
    std::vector genome = records;
    std::erase_if(genome,
                  [&](const NamedRecord& other) { return other.name[0] != record.name[0]; });
    by_hand.genomes.push_back(write(record.name.substr(0, 3), renamed(genome)));
  }
  const auto middle = records.begin() + 700;
  expect_same_index(
      {.genomes = {write("p", {records.begin(), middle}), write("q", {middle, records.end()})},
       .both_strands = true,
       .rename_duplicates = true,
       .genome_delimiter = '#'},
      by_hand);
}

TEST_F(NamesTest, OneWordNamesStayDistinctAndAreFound) {
  const std::vector<std::pair<std::string, std::string>> spellings{{"a b", "a_b_3"},
                                                                   {"a_b", "a_b"},
                                                                   {"a_b 2", "a_b_2"},
                                                                   {"c d_e", "c_d_e"},
                                                                   {"c_d\xc2\xa0"
                                                                    "e",
                                                                    "c_d_e_2"}};
  BuildOptions options;
  for (const auto& [name, word] : spellings) options.genomes.push_back(write(name, {{"r", "AC"}}));
  const StoredIndex index = build(options);
  MemoryBudget budget(kMinimumMemory);
  Catalog catalog(index, budget);
  for (std::uint64_t genome = 0; genome < spellings.size(); ++genome) {
    const auto& [name, word] = spellings[genome];
    EXPECT_EQ(catalog.one_word_name(genome), word + "#r");
    for (const std::string& spelling : {name, word}) {
      EXPECT_EQ(catalog.find_record(spelling + "#r"), genome);
      EXPECT_EQ(catalog.find_genome(spelling), genome);
    }
  }
}

}  // namespace
}  // namespace exsa::test
