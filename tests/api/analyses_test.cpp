#include <gmock/gmock.h>

#include <array>
#include <vector>

#include "exsa/arrays.h"
#include "exsa/common.h"
#include "exsa/error.h"
#include "exsa/extensions.h"
#include "exsa/info.h"
#include "exsa/kmers.h"
#include "exsa/mappability.h"
#include "exsa/reader.h"
#include "exsa/records.h"
#include "exsa/report.h"
#include "exsa/substrings.h"
#include "exsa/tree.h"
#include "support/collection.h"
#include "support/naive_arrays.h"
#include "support/same_items.h"

namespace exsa {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

template <class Result>
struct Gathered {
  std::vector<Result> results;

  void operator()(const Result& result) { results.push_back(result); }
};

/// The results of `call(arguments..., visit, resources)`.
template <class Result, class Call, class... Arguments>
std::vector<Result> results_of(Call call, const Arguments&... arguments) {
  Gathered<Result> gathered;
  call(arguments..., std::ref(gathered), test::kSmallResources);
  return gathered.results;
}

class Analyses : public testing::Test {
 protected:
  Index index_of(const test::Collection& collection, const BuildOptions& options = {}) const {
    return Index(test::build_collection(directory_, collection, options));
  }
  Index words(const test::Collection& collection) const {
    return index_of(collection, {.alphabet = Alphabet::text});
  }

  test::TemporaryDirectory directory_;
};

TEST_F(Analyses, CommonGivesRecordCoordinatesOnBothStrands) {
  const Index index =
      index_of({{"NN", "ATTGCCN"}, {"GGCAAC"}, {"", "TTG"}}, {.both_strands = true});
  EXPECT_THAT(results_of<Occurrence>(find_common, index, CommonOptions{.genomes = {"g0", "g1"}}),
              ElementsAre(Occurrence{.match = 1, .length = 5, .genome = 0, .record = 1, .start = 1},
                          Occurrence{1, 5, 1, 2, 0, true}));
  EXPECT_THAT(results_of<ProfilePoint>(common_profile, index, ProfileOptions{}),
              ElementsAre(ProfilePoint{2, 5}, ProfilePoint{3, 3}));
  EXPECT_THAT(results_of<PairLength>(common_matrix, index, MatrixOptions{}),
              ElementsAre(PairLength{0, 1, 5}, PairLength{0, 2, 3}, PairLength{1, 2, 3}));
}

TEST_F(Analyses, RepeatsKmersTracksAndSubstringsOfMississippi) {
  const Index index = words({{"x", "mississippi"}});
  EXPECT_THAT(results_of<Occurrence>(find_repeats, index, RepeatOptions{}),
              ElementsAre(Occurrence{1, 4, 0, 1, 1}, Occurrence{1, 4, 0, 1, 4}));
  EXPECT_THAT(results_of<Kmer>(list_kmers, index, KmerOptions{.k = 3, .min_count = 2}),
              ElementsAre(FieldsAre("iss", 2, 6), FieldsAre("ssi", 2, 7)));
  EXPECT_THAT(results_of<Kmer>(list_kmers, index, KmerOptions{.k = 11, .max_letters = 4}),
              ElementsAre(FieldsAre("miss", 1, 2)));
  EXPECT_THAT(
      results_of<SpectrumPoint>(kmer_spectrum, index, SpectrumOptions{.k = 1, .highest = 2}),
      ElementsAre(SpectrumPoint{1, 2}, SpectrumPoint{2, 1}, SpectrumPoint{3, 2}));
  EXPECT_THAT(results_of<TrackRun>(kmer_count_track, index, MappabilityOptions{.k = 4}),
              ElementsAre(TrackRun{1, 0, 1, 1}, TrackRun{1, 1, 2, 2}, TrackRun{1, 2, 4, 1},
                          TrackRun{1, 4, 5, 2}, TrackRun{1, 5, 8, 1}));
  EXPECT_EQ(results_of<TrackRun>(shortest_unique_track, index).back(), (TrackRun{1, 7, 10, 2}));
  EXPECT_EQ(count_substrings(index), LargeCount{.low = 54});
  EXPECT_EQ((LargeCount{.high = 1, .low = 1}.to_string()), "18446744073709551617");
}

TEST_F(Analyses, TreeNodesCarryTheirLabels) {
  std::string labels;
  for (const TreeNode& node : results_of<TreeNode>(visit_tree, words({{"banana"}}),
                                                   TreeOptions{.prefix = "n", .revisit = true})) {
    labels += (node.revisited ? "/" : "") + node.label + ' ';
  }
  EXPECT_EQ(labels, " na  na /na / ");
}

TEST_F(Analyses, PeriodsRotationsExtensionsAndRegions) {
  const Index index = index_of({{"CATCATCAT", ""}, {"TTCATG"}});
  EXPECT_THAT(results_of<Period>(find_periods, index),
              ElementsAre(Period{0, 3, 3}, Period{1, 0, 0}, Period{2, 6, 1}));
  EXPECT_THAT(results_of<Rotation>(find_rotations, index),
              ElementsAre(Rotation{0, 1}, Rotation{1, 0}, Rotation{2, 3}));
  EXPECT_THAT(
      results_of<RecordRegion>(find_regions, index,
                               RegionOptions{.regions = {"r2:2-4", "r1"}, .reverse = true}),
      ElementsAre(RecordRegion{"r2:2-4/rc", 2, 1, 4, true}, RecordRegion{"r1/rc", 1, 0, 0, true}));

  const std::array pairs{PositionPair{{0, 0}, {0, 3}},
                         PositionPair{parse_position(index, "r2:1"), {0, 2}}};
  Gathered<Extension> extensions;
  find_extensions(index, pairs, std::ref(extensions));
  find_extensions(index, directory_.write("pairs", "r0:1 r2:3\n"), std::ref(extensions));
  EXPECT_THAT(extensions.results, ElementsAre(FieldsAre(0, 6), FieldsAre(1, 4), FieldsAre(0, 2)));
  const std::array outside{PositionPair{{0, 0}, {0, 9}}};
  EXPECT_THROW(find_extensions(index, outside, std::ref(extensions)), UsageError);
}

TEST_F(Analyses, AnyRangeOfAnArrayEqualsItsDefinition) {
  std::mt19937_64 random(1);
  const test::Collection collection = test::random_collection(random, 2, 2000);
  const Index index = index_of(collection, {.both_strands = true});
  const std::string text = test::text_of(collection, true);
  const test::Arrays arrays = test::naive_arrays(text);
  std::vector inverse(text.size(), kNoRank);
  std::vector<std::uint64_t> transform;
  for (const std::uint64_t position : arrays.suffixes) {
    inverse[position] = transform.size();
    const char before = position == 0 ? '\n' : text[position - 1];
    transform.push_back(std::string_view("ACGT").find(before) < 4 ? before : 0);
  }

  for (const auto& [array, all] :
       {std::pair(IndexArray::sa, arrays.suffixes), std::pair(IndexArray::lcp, arrays.lcp),
        std::pair(IndexArray::isa, inverse), std::pair(IndexArray::bwt, transform)}) {
    ASSERT_EQ(array_size(index, array), all.size());
    for (const std::size_t count :
         {std::size_t{0}, std::size_t{1}, std::size_t{5000}, all.size()}) {
      const std::size_t begin = random() % (all.size() - count + 1);
      std::vector<std::uint64_t> values(count);
      read_array(index, array, begin, values, test::kSmallResources);
      EXPECT_TRUE(test::same_items(values, {all.data() + begin, all.data() + begin + count}));
    }
    std::array<std::uint64_t, 2> two{};
    EXPECT_THROW(read_array(index, array, all.size() - 1, two), UsageError);
    EXPECT_THROW(read_array(index, array, kNoRank, two), UsageError);
  }

  std::string characters(text.size(), '?');
  read_array(index, IndexArray::text, 0, characters);
  std::ranges::replace(characters, '\0', '\n');
  EXPECT_EQ(characters, text);
  EXPECT_THROW(read_array(index, IndexArray::sa, 0, characters), UsageError);
}

TEST_F(Analyses, AReaderNamesAndSpellsResults) {
  const Index index = index_of({{"ACGTR", ""}, {"GGA"}}, {.both_strands = true});
  IndexReader reader(index, test::kSmallResources);
  EXPECT_THAT(reader.genome(0), FieldsAre("g0", 0, 2, 5));
  EXPECT_EQ(reader.record_name(reader.find_record("g1#r2")), "r2");
  EXPECT_EQ(reader.genome_of(2), reader.find_genome("g1"));
  EXPECT_EQ(reader.record_offset(2), 7);
  EXPECT_EQ(reader.extract(0, 2, 5), "GTR");
  EXPECT_EQ(reader.text(9, 13), "A\nTC");
  EXPECT_THAT(reader.locate(11, 2), FieldsAre(2, 1, true));
  EXPECT_THROW(reader.record_length(3), UsageError);
  EXPECT_THROW(reader.genome_name(2), UsageError);
  EXPECT_THROW(reader.extract(0, 2, 6), UsageError);
  EXPECT_THROW(reader.text(0, 23), UsageError);
  // A separator, and strings that run out of their record or their strand.
  for (const auto& [position, length] : {std::pair(5, 1), {3, 3}, {9, 3}, {13, 2}, {21, 1}}) {
    EXPECT_THROW(reader.locate(position, length), UsageError) << position;
  }

  const IndexInfo info = describe_index(index);
  EXPECT_EQ(std::tuple(info.bases, info.positions, info.suffixes), std::tuple(8, 22, 14));
  EXPECT_EQ(info.build.memory, test::kSmallResources.memory);
  EXPECT_EQ(effective_resources({.memory = 32 << 20, .threads = 16}).threads, 4);
}

TEST_F(Analyses, TheReportIsWrittenToAFile) {
  write_report(index_of({{"GATTACA"}, {"TTAC"}}), {.output = directory_ / "page.html"});
  EXPECT_THAT(directory_.read("page.html"), AllOf(HasSubstr("<svg"), HasSubstr(">g1<")));
}

TEST_F(Analyses, ErrorsNameFieldsAndNoFlags) {
  const Index index = index_of({{"GATTACA"}, {"TTAC"}});
  const Index single = words({{"one"}});
  const auto ignore = [](const auto& /*result*/) {};
  const std::vector<std::pair<std::string, std::function<void()>>> refusals{
      {"options.genomes", [&] { find_common(index, {.genomes = {"g0"}}, ignore); }},
      {"options.absent_from",
       [&] {
         common_profile(index, {{"g0"}, {"g0"}}, ignore);
       }},
      {"options.min_genomes", [&] { find_common(index, {.min_genomes = 3}, ignore); }},
      {"genome_per_record", [&] { common_matrix(single, {}, ignore); }},
      {"options.min_length", [&] { find_repeats(index, {.min_length = 0}, ignore); }},
      {"options.max_count", [&] { find_repeats(index, {.max_count = 1}, ignore); }},
      {"options.k", [&] { list_kmers(index, {}, ignore); }},
      {"options.k", [&] { kmer_spectrum(index, {}, ignore); }},
      {"options.k", [&] { kmer_count_track(index, {}, ignore); }},
      {"options.k", [&] { write_report(index, {.k = 0}); }},
      {"options.occurrences", [&] { count_substrings(index, {.in = "g0"}); }},
      {"options.good_letters", [&] { count_substrings(index, {.good_letters = "Z"}); }},
      {"options.prefix", [&] { visit_tree(index, {.prefix = "N"}, ignore); }},
      {"options.max_depth", [&] { visit_tree(index, {.max_depth = 0}, ignore); }},
      {"options.reverse", [&] { find_regions(single, {.reverse = true}, ignore); }},
      {"did you mean", [&] { count_substrings(index, {.of = "G0"}); }}};
  for (const auto& [field, call] : refusals) {
    EXPECT_THAT(call, ThrowsMessage<UsageError>(
                          AllOf(HasSubstr(field), Not(HasSubstr(" -")), Not(HasSubstr("exsa ")))));
  }
}

}  // namespace
}  // namespace exsa
