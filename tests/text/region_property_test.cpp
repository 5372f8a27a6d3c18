#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "exsa/error.h"
#include "text/region.h"
#include "util/units.h"

namespace exsa {
namespace {

std::string random_word(std::mt19937_64& random, std::string_view characters) {
  std::string word(1 + random() % 8, ' ');
  for (char& character : word) character = characters[random() % characters.size()];
  return word;
}

TEST(RegionProperty, EverySpellingGivesTheRegionBack) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 2000; ++round) {
    const std::string name = "c" + random_word(random, "ab12:-,|#{}");
    const std::uint64_t begin = random() >> (24 + random() % 40);
    const std::uint64_t end = begin + 1 + random() % 5000;
    const auto parse = [&](const std::string& text) {
      return parse_region(text, [&](std::string_view candidate) { return candidate == name; });
    };
    for (const std::string& written : {name, "{" + name + "}"}) {
      SCOPED_TRACE(fmt::format("{} from {} to {}", written, begin, end));
      ASSERT_EQ(parse(written), (Region{name}));
      ASSERT_EQ(parse(fmt::format("{}:{}", written, begin + 1)), (Region{name, begin}));
      ASSERT_EQ(parse(fmt::format("{}:-{}", written, end)), (Region{name, 0, end}));
      ASSERT_EQ(parse(fmt::format("{}:{}-{}", written, format_count(begin + 1), end)),
                (Region{name, begin, end}));
      ASSERT_THROW(parse(fmt::format("{}:{}-{}", written, end + 1, end)), UsageError);
    }
  }
}

TEST(RegionProperty, AnyTextGivesAnOrderedRangeOrOneLine) {
  std::mt19937_64 random(2);
  int refusals = 0;
  constexpr int kRounds = 5000;
  for (int round = 0; round < kRounds; ++round) {
    std::string text = random_word(random, "a{}::--,019 \n");
    if (round % 10 == 0) text += "99999999999999999999";
    try {
      const Region region = parse_region(text, [](std::string_view) { return false; });
      ASSERT_LT(region.begin, region.end) << text;
      ASSERT_NE(text.find(region.name), std::string::npos) << text;
    } catch (const UsageError& error) {
      ++refusals;
      ASSERT_EQ(std::string_view(error.what()).find('\n'), std::string_view::npos) << text;
    }
  }
  EXPECT_GT(refusals, kRounds / 10);
  EXPECT_LT(refusals, kRounds * 9 / 10);
}

}  // namespace
}  // namespace exsa
