#include "io/sequence/per_base_tags.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "io/sequence/sam_tags.h"
#include "support/collection.h"

namespace exsa::test {
namespace {

std::string packed_tags(const std::vector<std::string>& spelled) {
  std::string tags;
  for (const std::string& tag : spelled) EXPECT_TRUE(parse_tag(tag, tags)) << tag;
  return tags;
}

std::string clipped_tags(const std::vector<std::string>& spelled, std::string_view bases,
                         Span kept) {
  std::string clipped;
  clip_tags(packed_tags(spelled), bases, kept, clipped);
  return clipped;
}

/// The tags of a read that consists of only these bases. Each base has its own likelihood, and it
/// is called as modified if that is odd.
std::vector<std::string> tags_from_scratch(std::string_view bases, std::string_view likelihoods) {
  std::string lists = "MM:Z:";
  std::string values = "ML:B:C";
  for (const auto& [head, kinds, width] :
       {std::tuple{"C+mh?", "C", 2}, {"G-m.", "G", 1}, {"U+17802", "T", 1}, {"N+n", "ACGT", 1}}) {
    lists += head;
    for (std::size_t at = 0, skipped = 0; at < bases.size(); ++at) {
      if (std::string_view(kinds).find(bases[at]) == std::string_view::npos) continue;
      if (likelihoods[at] % 2 == 0) {
        ++skipped;
        continue;
      }
      lists += fmt::format(",{}", std::exchange(skipped, 0));
      for (int code = 0; code < width; ++code) values += fmt::format(",{}", likelihoods[at] + code);
    }
    lists += ';';
  }
  return {fmt::format("OQ:Z:{}", likelihoods),
          fmt::format("E2:Z:{}", bases),
          "RX:Z:ACGT",
          lists,
          values,
          fmt::format("MN:i:{}", bases.size())};
}

TEST(ClippedTags, EqualThoseOfAReadOfOnlyTheKeptBases) {
  std::mt19937_64 random(21);
  for (int round = 0; round < 500; ++round) {
    const std::string bases = random_sequence(random, 1 + random() % 300);
    std::string likelihoods;
    while (likelihoods.size() < bases.size()) likelihoods += static_cast<char>('!' + random() % 90);
    const std::size_t begin = random() % bases.size();
    const std::size_t size = 1 + random() % (bases.size() - begin);
    ASSERT_EQ(
        clipped_tags(tags_from_scratch(bases, likelihoods), bases, {begin, begin + size}),
        packed_tags(tags_from_scratch(bases.substr(begin, size), likelihoods.substr(begin, size))));
  }
}

TEST(ClippedTags, KeepTheDraftsNamesAndNeedNoLikelihoods) {
  EXPECT_EQ(clipped_tags({"Mm:Z:C+m,0,1;", "Ml:B:C,7,9"}, "CACC", {1, 4}),
            packed_tags({"Mm:Z:C+m,1;", "Ml:B:C,9"}));
  EXPECT_EQ(clipped_tags({"MM:Z:C+m,0,1"}, "CACC", {1, 4}), packed_tags({"MM:Z:C+m,1;"}));
}

TEST(ClippedTags, LeaveOutWhatDidNotFitTheRead) {
  for (std::vector<std::string> tags :
       std::vector<std::vector<std::string>>{{"OQ:Z:III"},
                                             {"U2:i:4"},
                                             {"ML:B:C,1"},
                                             {"MM:Z:C+m,3;"},
                                             {"MM:Z:C+m,0,18446744073709551615;"},
                                             {"MM:Z:C+m,x;"},
                                             {"MM:Z:;"},
                                             {"MM:Z:C+m,0;", "MN:i:5"},
                                             {"MM:Z:C+m,0;", "ML:B:C,1,2"},
                                             {"MM:Z:C+mh,0;", "ML:B:C,1"},
                                             {"MM:Z:C+m,0;", "ML:Z:a"}}) {
    tags.emplace_back("RX:Z:A");
    EXPECT_EQ(clipped_tags(tags, "CACC", {0, 3}), packed_tags({"RX:Z:A"})) << tags[0];
  }
}

}  // namespace
}  // namespace exsa::test
