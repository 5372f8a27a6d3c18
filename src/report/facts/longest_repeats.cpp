#include "report/facts/longest_repeats.h"

#include <algorithm>
#include <array>

#include "analysis/repeats/repeats.h"

namespace exsa {
namespace {

struct Found {
  std::uint64_t copies = 0;
  std::array<MatchRow, 2> first_copies{};

  std::uint64_t length() const { return first_copies[0].length; }
};

/// A length that about so many copies of repeats reach. A copy of L letters holds L - k + 1
/// repeated k-mers, so when k grows by one, the repeated positions fall by the number of copies
/// that long.
std::uint64_t promising_length(std::span<const UniquenessPoint> points, std::uint64_t copies) {
  for (std::size_t at = points.size(); at > 1; --at) {
    const UniquenessPoint& shorter = points[at - 2];
    const UniquenessPoint& longer = points[at - 1];
    if ((shorter.repeated - longer.repeated) / (longer.k - shorter.k) >= copies) return shorter.k;
  }
  return 1;
}

std::vector<Found> longest_above(const StoredIndex& index, std::size_t count,
                                 std::uint64_t least_length, Workspace& workspace,
                                 const Progress& progress) {
  std::vector<Found> longest;
  Found latest;
  const auto end_repeat = [&] {
    if (latest.copies == 0) return;
    longest.insert(
        std::ranges::upper_bound(longest, latest.length(), std::greater(), &Found::length), latest);
    longest.resize(std::min(longest.size(), count));
    latest = {};
  };
  find_repeats(index, {.min_length = least_length, .supermaximal = true}, workspace, progress,
               [&](const MatchRow& copy) {
                 if (copy.match != latest.first_copies[0].match) end_repeat();
                 if (latest.copies < latest.first_copies.size()) {
                   latest.first_copies[latest.copies] = copy;
                 }
                 ++latest.copies;
               });
  end_repeat();
  return longest;
}

Repeat describe(const Found& found, Catalog& catalog) {
  Repeat repeat{.length = found.length(), .copies = found.copies};
  for (const MatchRow& copy : found.first_copies) {
    const Locus locus = catalog.locate(copy.start, copy.length);
    repeat.first_copies.push_back({.genome = catalog.genome_name(catalog.genome_of(locus.record)),
                                   .record = catalog.record_name(locus.record),
                                   .start = locus.start,
                                   .reverse = copy.reverse});
  }
  return repeat;
}

}  // namespace

std::vector<Repeat> find_longest_repeats(const StoredIndex& index, std::size_t count,
                                         std::span<const UniquenessPoint> uniqueness,
                                         Workspace& workspace, const Progress& progress) {
  // Two copies on two strands, and a margin for repeats that have more or that lie inside others.
  constexpr std::uint64_t kCopiesForEach = 32;
  std::uint64_t least_length = promising_length(uniqueness, count * kCopiesForEach);
  std::vector<Found> longest = longest_above(index, count, least_length, workspace, progress);
  while (longest.size() < count && least_length > 1) {
    least_length = divide_up(least_length, 4);
    longest = longest_above(index, count, least_length, workspace, progress);
  }

  Catalog catalog(index, workspace.memory());
  std::vector<Repeat> repeats;
  repeats.reserve(longest.size());
  for (const Found& found : longest) repeats.push_back(describe(found, catalog));
  return repeats;
}

}  // namespace exsa
