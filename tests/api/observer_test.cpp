#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <vector>

#include "exsa/arrays.h"
#include "exsa/common.h"
#include "exsa/distances.h"
#include "exsa/error.h"
#include "exsa/extensions.h"
#include "exsa/intervals.h"
#include "exsa/kmers.h"
#include "exsa/mappability.h"
#include "exsa/records.h"
#include "exsa/report.h"
#include "exsa/substrings.h"
#include "exsa/tree.h"
#include "support/collection.h"

namespace exsa {
namespace {

using Call = std::function<void(const Resources&)>;

/// Notes each share, and asks to stop at the first that reaches `stop_at`.
struct ShareLog final : Observer {
  void on_progress(std::string_view /*phase*/, double done) override { shares.push_back(done); }
  bool wants_to_stop() override { return shares.back() >= stop_at; }

  double stop_at = 2;
  std::vector<double> shares;
};

std::map<std::string, Call> calls_on(const Index& index, const std::filesystem::path& page) {
  const auto ignore = [](const auto& /*result*/) {};
  using R = const Resources&;
  std::map<std::string, Call> calls{
      {"common", [=](R given) { find_common(index, {}, ignore, given); }},
      {"common -l", [=](R given) { find_common(index, {.min_length = 20}, ignore, given); }},
      {"profile", [=](R given) { common_profile(index, {}, ignore, given); }},
      {"matrix", [=](R given) { common_matrix(index, {}, ignore, given); }},
      {"blocks", [=](R given) { find_blocks(index, {}, ignore, given); }},
      {"distances", [=](R given) { find_distances(index, {}, ignore, given); }},
      {"repeats", [=](R given) { find_repeats(index, {.supermaximal = true}, ignore, given); }},
      {"kmers", [=](R given) { list_kmers(index, {.k = 9}, ignore, given); }},
      {"spectrum", [=](R given) { kmer_spectrum(index, {.k = 9}, ignore, given); }},
      {"track", [=](R given) { kmer_count_track(index, {.k = 9}, ignore, given); }},
      {"unique", [=](R given) { shortest_unique_track(index, ignore, given); }},
      {"substrings", [=](R given) { count_substrings(index, {}, given); }},
      {"good", [=](R given) { count_substrings(index, {.good_letters = "A"}, given); }},
      {"tree", [=](R given) { visit_tree(index, {.max_depth = 6}, ignore, given); }},
      {"intervals",
       [=](R given) {
         IntervalVisitor idle;
         visit_intervals(index, idle, given);
       }},
      {"periods", [=](R given) { find_periods(index, ignore, given); }},
      {"rotations", [=](R given) { find_rotations(index, ignore, given); }},
      {"regions",
       [=](R given) {
         find_regions(index, {.regions = {"r0", "r1"}}, ignore, given);
       }},
      {"lce",
       [=](R given) { find_extensions(index, std::vector<PositionPair>(70'000), ignore, given); }},
      {"verify", [=](R given) { verify(index, Verification::full, given); }},
      {"report", [=](R given) { write_report(index, {.output = page}, given); }}};
  for (const IndexArray array :
       {IndexArray::sa, IndexArray::isa, IndexArray::bwt, IndexArray::child}) {
    calls["array " + std::to_string(static_cast<int>(array))] = [=](R given) {
      visit_array(index, {.array = array}, ignore, given);
    };
  }
  return calls;
}

TEST(Observer, HearsEveryAnalysisThroughAndCanStopItHalfway) {
  std::mt19937_64 random(1);
  // It sorts late, so a scan for long matches has something to do near its end.
  const std::string core = std::string(9, 'T') + test::random_sequence(random, 300);
  const test::TemporaryDirectory directory;
  const Index index(
      test::build_collection(directory, {{test::random_sequence(random, 70'000) + core},
                                         {core + test::random_sequence(random, 9000)}}));

  for (const auto& [name, call] : calls_on(index, directory / "page.html")) {
    SCOPED_TRACE(name);
    ShareLog whole;
    call({.memory = 32 << 20, .threads = 2, .observer = &whole});
    std::filesystem::remove(directory / "page.html");
    EXPECT_TRUE(std::ranges::is_sorted(whole.shares));
    ASSERT_THAT(whole.shares, testing::Contains(testing::AllOf(testing::Gt(0), testing::Lt(1))));
    EXPECT_EQ(whole.shares.back(), 1);

    // Early, and at the last report from the midst of the work.
    for (const double stop_at : {1e-9, *(std::ranges::find(whole.shares, 1) - 1) - 1e-9}) {
      ShareLog stopped;
      stopped.stop_at = stop_at;
      EXPECT_THROW(call({.memory = 32 << 20, .threads = 2, .observer = &stopped}), CancelledError);
      EXPECT_FALSE(std::filesystem::exists(directory / "page.html"));
    }
  }
}

TEST(Observer, HearsWarnings) {
  struct WarningLog final : Observer {
    void on_warning(std::string_view message) override { warnings += message; }
    std::string warnings;
  } log;
  const test::TemporaryDirectory directory;
  const Index index(test::build_collection(directory, {{"GATTACA"}}));
  find_regions(index, {.regions = {"r0:5-9"}}, [](const RecordRegion&) {}, {.observer = &log});
  EXPECT_EQ(log.warnings, "r0:5-9 is cut at 7, the end of the record");
}

}  // namespace
}  // namespace exsa
