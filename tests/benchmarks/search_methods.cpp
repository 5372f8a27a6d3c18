// Times binary search and top-down search on a million patterns of 30 to 40 letters, drawn from the
// index that is named. Prints each method and its seconds, after checking that all agree.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "exsa/error.h"
#include "exsa/index.h"
#include "search/lookup/binary_search.h"
#include "support/top_down.h"

namespace exsa {
namespace {

constexpr std::size_t kPatterns = 1'000'000;
constexpr std::size_t kShortest = 30;
constexpr std::size_t kLongest = 40;

std::vector<std::string> draw_patterns(BinarySearch& search) {
  std::mt19937_64 random(1);
  std::vector<std::string> patterns;
  for (std::size_t tries = 0; patterns.size() < kPatterns; ++tries) {
    if (tries == 100 * kPatterns) throw UsageError("the index has too few long stretches");
    const Position start = random() % search.text().length();
    const std::uint64_t length = kShortest + random() % (kLongest - kShortest + 1);
    if (search.text().next_break(start) < start + length) continue;
    patterns.push_back(search.text().extract(start, length));
  }
  return patterns;
}

/// Packs the patterns, and searches for `together` of them at a time.
std::vector<Span> bisect(BinarySearch& search, const std::vector<std::string>& patterns,
                         std::size_t together) {
  const LetterCodes& codes = search.text().codes();
  const std::size_t stride = packed_words(codes, kLongest);
  std::vector<std::uint64_t> words(together * stride);
  std::vector<PackedPattern> packed(together);
  std::vector<Span> ranges(patterns.size());
  for (std::size_t first = 0; first < patterns.size(); first += together) {
    for (std::size_t at = 0; at < together; ++at) {
      pack_letters(codes, patterns[first + at], &words[at * stride]);
      packed[at] = {.words = &words[at * stride], .length = patterns[first + at].size()};
    }
    search.find<PackedPattern>(packed, std::span(ranges).subspan(first, together));
  }
  return ranges;
}

std::vector<Span> descend(TopDownSearch& search, const std::vector<std::string>& patterns) {
  std::vector<Span> ranges(patterns.size());
  std::ranges::transform(patterns, ranges.begin(),
                         [&](const std::string& pattern) { return search.find(pattern); });
  return ranges;
}

void compare_methods(const Index& opened) {
  Workspace workspace({});
  StoredIndex index = opened.stored();
  if (!index.try_map({Part::text, Part::breaks, Part::break_directory, Part::sa, Part::prefixes,
                      Part::lcp, Part::lcp_large, Part::lcp_directory},
                     workspace, 0)) {
    throw UsageError("the index does not fit in memory; give a smaller one");
  }
  BinarySearch binary(index, workspace.memory(), Caching::random(0), Caching::random(0));
  TopDownSearch top_down(index, workspace);
  const std::vector patterns = draw_patterns(binary);
  const std::vector expected = bisect(binary, patterns, 1000);

  const auto time = [&](const char* method, const std::function<std::vector<Span>()>& search) {
    const auto start = std::chrono::steady_clock::now();
    const std::vector ranges = search();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    if (ranges != expected) throw Error(fmt::format("{} gives other ranges", method));
    fmt::print("{}\t{:.3f}\n", method, seconds.count());
  };
  time("batched binary", [&] { return bisect(binary, patterns, 1000); });
  time("binary", [&] { return bisect(binary, patterns, 1); });
  time("top-down", [&] { return descend(top_down, patterns); });
}

}  // namespace
}  // namespace exsa

int main(int count, char** arguments) try {
  if (count != 2) throw exsa::UsageError("give one index");
  exsa::compare_methods(exsa::Index(arguments[1]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "search_methods: %s\n", error.what());
  return 1;
}
