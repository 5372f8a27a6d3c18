#include <gmock/gmock.h>

#include <functional>

#include "exsa/index.h"
#include "index/lcp_reader.h"
#include "index/seal.h"
#include "support/collection.h"
#include "support/naive_arrays.h"

namespace exsa::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

class DamageTest : public testing::Test {
 protected:
  DamageTest() {
    std::mt19937_64 random(3);
    const std::string repeat = random_sequence(random, 400);
    index =
        build_collection(directory, {{repeat + "NN" + random_sequence(random, 3000)}, {repeat}});
    arrays = stored_arrays(index);
  }

  std::vector<fs::path> files() const { return {fs::directory_iterator(index), {}}; }

  void expect_refused(Verification depth, const fs::path& file) const {
    EXPECT_THAT([&] { verify(Index(index), depth, kSmallResources); },
                ThrowsMessage<IndexError>(HasSubstr(file.string())));
  }

  /// Alters a file and renews the checksums, as a builder with a bug would have written it.
  void expect_only_full_check_finds(Part part, const std::function<void(std::string&)>& alter,
                                    Part blamed) const {
    const fs::path file = part_path(index, part);
    const std::string original = directory.read(file);
    std::string altered = original;
    alter(altered);
    ASSERT_NE(altered, original);
    reseal_with(file, altered);
    EXPECT_NO_THROW(verify(Index(index), Verification::checksums, kSmallResources));
    expect_refused(Verification::full, part_path(index, blamed));
    reseal_with(file, original);
  }

  void reseal_with(const fs::path& file, const std::string& content) const {
    Manifest manifest = StoredIndex::open(index).manifest();
    directory.write(file, content);
    Workspace workspace(kSmallResources);
    fs::remove(index / kChecksumsName);
    fs::remove(index / kBranchChecksumsName);
    complete_checksums(index, manifest, workspace, [](double) {});
    write_manifest(index, manifest);
  }

  TemporaryDirectory directory;
  fs::path index;
  Arrays arrays;
  std::mt19937_64 choice{4};
};

TEST_F(DamageTest, FullCheckFindsTwoSwappedSuffixes) {
  for (int trial = 0; trial < 20; ++trial) {
    const std::size_t rank = choice() % (arrays.suffixes.size() - 1);
    const std::size_t other = trial % 2 == 0 ? rank + 1 : (rank + 1000) % arrays.suffixes.size();
    expect_only_full_check_finds(
        Part::sa,
        [&](std::string& sa) {
          std::swap_ranges(&sa[2 * rank], &sa[2 * rank + 2], &sa[2 * other]);
        },
        Part::sa);
  }
}

TEST_F(DamageTest, FullCheckFindsARepeatedOrImpossibleSuffix) {
  expect_only_full_check_finds(
      Part::sa, [](std::string& sa) { sa.replace(100, 2, sa, 102, 2); }, Part::sa);
  expect_only_full_check_finds(
      Part::sa, [](std::string& sa) { sa.replace(100, 2, "\xff\xff"); }, Part::sa);
}

TEST_F(DamageTest, FullCheckFindsOneWrongLcpValue) {
  const std::size_t longest = std::ranges::max_element(arrays.lcp) - arrays.lcp.begin();
  ASSERT_GE(arrays.lcp[longest], kLargeLcp);
  std::vector<std::size_t> ranks{0, longest, arrays.lcp.size() - 1};
  while (ranks.size() < 20) ranks.push_back(choice() % arrays.lcp.size());
  for (const std::size_t rank : ranks) {
    expect_only_full_check_finds(
        Part::lcp, [&](std::string& lcp) { lcp[rank] ^= 1; }, Part::lcp);
  }
  expect_only_full_check_finds(
      Part::lcp_large, [](std::string& digits) { ++digits[0]; }, Part::lcp);
}

TEST_F(DamageTest, FullCheckFindsOneWrongBranch) {
  const std::size_t longest = std::ranges::max_element(arrays.lcp) - arrays.lcp.begin();
  std::vector<std::size_t> ranks{0, longest, arrays.lcp.size() - 1};
  while (ranks.size() < 20) ranks.push_back(choice() % arrays.lcp.size());
  for (const std::size_t rank : ranks) {
    expect_only_full_check_finds(
        Part::branches,
        [&](std::string& table) {
          table[rank / 4] = static_cast<char>(table[rank / 4] ^ 1 << rank % 4 * 2);
        },
        Part::branches);
  }
}

TEST_F(DamageTest, FullCheckFindsAWrongPrefixEntry) {
  for (const std::size_t slot : {0, 1, 100, 256}) {
    expect_only_full_check_finds(
        Part::prefixes, [&](std::string& table) { table[2 * slot] ^= 1; }, Part::prefixes);
  }
}

TEST_F(DamageTest, AnyFlippedBitIsFoundAndNamed) {
  for (const fs::path& file : files()) {
    const std::string original = directory.read(file);
    std::vector<std::size_t> bits{0, 8 * original.size() - 1};
    while (bits.size() < 25) bits.push_back(choice() % (8 * original.size()));
    for (const std::size_t bit : bits) {
      std::string flipped = original;
      flipped[bit / 8] = static_cast<char>(flipped[bit / 8] ^ 1 << bit % 8);
      expect_refused(Verification::checksums, directory.write(file, flipped));
    }
    directory.write(file, original);
  }
}

TEST_F(DamageTest, QueryStopsAtAnAlteredPage) {
  std::string text = directory.read(part_path(index, Part::text));
  text[20] ^= 4;
  const fs::path file = directory.write(part_path(index, Part::text), text);
  EXPECT_THAT([&] { Index(index).extract(0, 0, 10); },
              ThrowsMessage<IndexError>(HasSubstr(file.string())));
  Workspace workspace(kSmallResources);
  EXPECT_THROW(StoredIndex::open(index).try_map({Part::text}, workspace, 0), IndexError);
}

TEST_F(DamageTest, MissingCutOrGrownFileIsNamedOnOpening) {
  for (const fs::path& file : files()) {
    const std::string original = directory.read(file);
    const auto expect_named = [&] {
      EXPECT_THAT([&] { Index{index}; }, ThrowsMessage<IndexError>(HasSubstr(file.string())));
    };
    for (const std::string& content : {original.substr(0, original.size() / 2), original + ' '}) {
      directory.write(file, content);
      expect_named();
    }
    fs::remove(file);
    expect_named();
    directory.write(file, original);
  }
}

TEST_F(DamageTest, NewerVersionIsToldFromDamage) {
  std::string manifest = directory.read(index / kManifestName);
  const std::string field = "\"format_version\": 1";
  directory.write(index / kManifestName, manifest.insert(manifest.find(field) + field.size(), "7"));
  EXPECT_THAT(
      [&] { Index{index}; },
      ThrowsMessage<IndexError>(HasSubstr("format version 17, and this exsa reads up to 1")));
}

}  // namespace
}  // namespace exsa::test
