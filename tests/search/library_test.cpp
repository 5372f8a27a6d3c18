#include <fmt/format.h>
#include <gmock/gmock.h>

#include "exsa/error.h"
#include "exsa/mems.h"
#include "exsa/search.h"
#include "support/collection.h"

namespace exsa::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::ThrowsMessage;

class SearchLibrary : public ::testing::Test, public Observer {
 protected:
  void on_progress(std::string_view /*phase*/, double /*done*/) override { ++reports; }
  void on_warning(std::string_view message) override { warnings.emplace_back(message); }
  bool wants_to_stop() override { return should_stop; }

  TemporaryDirectory directory;
  Index index{build_collection(directory, {{"CCGATTACACC"}})};
  std::filesystem::path queries = directory.write("queries.fa", ">none\nNN\n>q x\nTGATTACAG\n");
  std::filesystem::path output = directory / "out";
  Resources resources{.memory = 64 << 20, .observer = this};
  unsigned reports = 0;
  std::vector<std::string> warnings;
  bool should_stop = false;
};

TEST_F(SearchLibrary, NamesTheQueriesOfAFile) {
  std::string found;
  const auto add_mem = [&](const Named<Mem>& mem) {
    found += fmt::format("{} {} {} {};", mem.query_name, mem.query_length, mem.result.start,
                         mem.result.length);
  };
  find_named_mems(index, queries, {.min_length = 5}, add_mem, resources);
  EXPECT_EQ(found, "q 9 2 7;");

  found.clear();
  const auto add_statistic = [&](const Named<MatchingStatistic>& statistic) {
    found += fmt::format("{}:{} ", statistic.query_name, statistic.result.length);
  };
  find_named_matching_statistics(index, queries, true, add_statistic, resources);
  EXPECT_EQ(found, "none:0 none:0 q:1 q:7 q:6 q:5 q:4 q:3 q:2 q:1 q:1 ");
}

TEST_F(SearchLibrary, SpeaksOfFieldsAndNotOfFlags) {
  const auto names = [](const char* field) {
    return AllOf(HasSubstr(field), Not(HasSubstr(" -")));
  };
  const auto expect_refusal = [&](MatchOptions options, const char* field) {
    options.reads = queries;
    options.output = output;
    EXPECT_THAT([&] { match_reads(index, options); }, ThrowsMessage<UsageError>(names(field)));
  };
  expect_refusal({.mismatches = 4}, "MatchOptions::mismatches");
  expect_refusal({.max_hits = 0}, "MatchOptions::max_hits");
  expect_refusal({.min_insert = 600}, "MatchOptions::max_insert = 600");
  expect_refusal({.read_group = "SM:a"}, "read_group");
  expect_refusal({.mates = queries, .interleaved = true}, "interleaved");

  count(index, std::vector<std::string>{"GANTC"}, {}, resources);
  EXPECT_THAT(warnings, ElementsAre(names("FindOptions::iupac")));
}

TEST_F(SearchLibrary, ReportsProgressAndStopsWithoutOutput) {
  const std::vector<std::function<void()>> calls{
      [&] {
        write_occurrences(index, {.file = queries}, {}, OccurrenceFormat::bed, output, resources);
      },
      [&] { match_reads(index, {.reads = queries, .output = output}, resources); },
      [&] { write_mems(index, queries, {.min_length = 5}, MemFormat::paf, output, resources); },
      [&] { write_matching_statistics(index, queries, false, output, resources); }};
  for (const auto& call : calls) {
    should_stop = true;
    EXPECT_THROW(call(), CancelledError);
    EXPECT_FALSE(std::filesystem::exists(output));
    should_stop = false;
    reports = 0;
    call();
    EXPECT_GT(reports, 0);
    EXPECT_TRUE(std::filesystem::remove(output));
  }
}

}  // namespace
}  // namespace exsa::test
