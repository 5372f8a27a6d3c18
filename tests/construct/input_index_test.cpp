// An index as an input of a build.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cerrno>

#include "exsa/error.h"
#include "index/stored_index.h"
#include "io/file/fault_injection.h"
#include "support/collection.h"

namespace exsa::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

class IndexAsInput : public testing::Test {
 protected:
  IndexAsInput() {
    std::mt19937_64 random(31);
    files = write_collection(directory, random_collection(random, 4, 400)).genomes;
  }

  /// Builds an index of this name anew, and returns it as an input.
  GenomeFile build(const std::string& name, std::vector<GenomeFile> inputs,
                   BuildOptions options = {}) const {
    options.genomes = std::move(inputs);
    options.index = directory / name;
    options.force = true;
    build_index(options, kSmallResources);
    return {.path = options.index};
  }

  /// All that the index holds, without how it was made.
  static std::string content_of(const GenomeFile& index) {
    Manifest manifest = StoredIndex::open(index.path).manifest();
    manifest.build = {};
    return format_manifest(manifest);
  }

  TemporaryDirectory directory;
  std::vector<GenomeFile> files;
};

TEST_F(IndexAsInput, GivesTheIndexOfTheFiles) {
  const GenomeFile first = build("first", {files[0], files[1]}, {.both_strands = true});
  const GenomeFile last = build("last", {files[3]});
  for (BuildOptions options : {BuildOptions{}, BuildOptions{.both_strands = true},
                               BuildOptions{.genome_per_record = true}}) {
    const std::string expected =
        content_of(build("plain", {files[1], files[2], files[3]}, options));
    options.drop = {"g0"};
    EXPECT_EQ(content_of(build("joined", {first, files[2], last}, options)), expected);
  }
}

TEST_F(IndexAsInput, KeepsTheBreaksOfAnyAlphabet) {
  const GenomeFile one{directory.write("one.fa", ">a\nMKV*XLLB\n>empty\n>b\nWW-Z\n")};
  const GenomeFile two{directory.write("two.fa", ">a\nMKVL\n")};
  for (const Alphabet alphabet : {Alphabet::protein, Alphabet::text}) {
    const BuildOptions options{.alphabet = alphabet};
    EXPECT_EQ(content_of(build("joined", {build("old", {one}, options), two}, options)),
              content_of(build("plain", {one, two}, options)));
  }
}

TEST_F(IndexAsInput, KeepsGenomesThatAreRecordsOrGroups) {
  const auto file = [&](const char* name, const char* fasta) {
    return GenomeFile{directory.write(name, fasta)};
  };
  const GenomeFile all = file("all.fa", ">A#1\nGATT\n>B#1\nACA\n>A#2\nCCNG\n");
  const GenomeFile grouped = build("grouped", {all}, {.genome_delimiter = '#'});
  EXPECT_EQ(content_of(build("joined", {grouped}, {.drop = {"B"}})),
            content_of(build("plain", {file("A.fa", ">A#1\nGATT\n>A#2\nCCNG\n")})));

  const GenomeFile records = build("records", {all}, {.genome_per_record = true});
  const GenomeFile first = file("A#1.fa", ">A#1\nGATT\n");
  EXPECT_EQ(content_of(build("joined", {records}, {.drop = {"A#2", "B#1"}})),
            content_of(build("plain", {first})));
  EXPECT_EQ(
      content_of(build("joined", {records}, {.genome_per_record = true, .drop = {"A#2", "B#1"}})),
      content_of(build("plain", {{first.path, "all"}}, {.genome_per_record = true})));
}

TEST_F(IndexAsInput, LetsAFileReplaceADroppedGenome) {
  const GenomeFile old = build("old", {files[0], files[1]});
  const GenomeFile newer{files[2].path, "g0"};
  EXPECT_EQ(content_of(build("joined", {old, newer, files[3]}, {.drop = {"g0", "g3"}})),
            content_of(build("plain", {files[1], newer})));
}

TEST_F(IndexAsInput, IsRefusedBeforeAnyWork) {
  const GenomeFile old = build("old", {files[0], files[1]});
  const GenomeFile other = build("other", {files[1]});
  // Reading this file would be an error of its own.
  const GenomeFile unread{directory.write("unread.fa", "<html>")};
  const auto expect_refusal = [&](std::vector<GenomeFile> inputs, const BuildOptions& options,
                                  const char* message) {
    inputs.insert(inputs.begin(), unread);
    EXPECT_THAT([&] { build("new", inputs, options); }, ThrowsMessage<Error>(HasSubstr(message)));
    EXPECT_FALSE(fs::exists(directory / "new") || fs::exists(directory / "new.partial"));
  };
  expect_refusal({old}, {.alphabet = Alphabet::protein}, "this index holds dna");
  expect_refusal({old, files[1]}, {}, "both have a genome 'g1'; rename the file");
  expect_refusal({old, other}, {}, "both have a genome 'g1'; first build one");
  expect_refusal({old}, {.drop = {"g0", "G1"}}, "'G1', but no input has such a genome");
  expect_refusal({old}, {.drop = {"g0", "g1", "unread"}}, "leaves nothing");
  expect_refusal({{old.path, "named"}}, {}, "cannot be given a name");
}

// A copy of the files at any moment is what a kill would leave.
TEST_F(IndexAsInput, ReplacesItselfWheneverItIsKilled) {
  const std::string expected = content_of(build("plain", {files[1], files[2]}));
  const auto update = [&](const std::string& place) {
    return build(place + "/x", {{directory / place / "x"}, files[2]}, {.drop = {"g0"}});
  };
  for (const bool can_exchange : {true, false}) {
    build("live/x", {files[0], files[1]});
    std::vector<std::string> moments;
    {
      const FaultInjection copier([&](std::string_view action) {
        const bool is_near_the_end =
            fs::exists(directory / "live/x.partial/current/index/checksums") ||
            fs::exists(directory / "live/x.partial/current/older");
        if (action == "remove" ? fs::exists(directory / "live/x.partial/discarded-0")
                               : action == "rename" && (is_near_the_end || moments.size() < 2)) {
          moments.push_back(fmt::format("{}-{}", can_exchange, moments.size()));
          fs::copy(directory / "live", directory / moments.back(), fs::copy_options::recursive);
        }
        return action == "exchange" && !can_exchange ? EINVAL : 0;
      });
      EXPECT_EQ(content_of(update("live")), expected);
    }
    EXPECT_GE(moments.size(), 5U);
    const auto lacks_index = [&](const auto& moment) {
      return !fs::exists(directory / moment / "x");
    };
    EXPECT_EQ(std::ranges::count_if(moments, lacks_index), can_exchange ? 0 : 1);
    for (const std::string& moment : moments) {
      EXPECT_EQ(content_of(update(moment)), expected) << moment;
      EXPECT_FALSE(fs::exists(directory / moment / "x.partial")) << moment;
    }
    EXPECT_THROW(update("live"), UsageError) << "g0 is gone";
  }
}

}  // namespace
}  // namespace exsa::test
