#include "report/facts/uniqueness.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "analysis/scan/pieces.h"
#include "text/text_reader.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The values of k, and a fast way to tell how many of them a length reaches.
class Steps {
 public:
  explicit Steps(std::uint64_t longest) {
    for (std::uint64_t k = 1; k <= longest; k += std::max<std::uint64_t>(1, k / 16)) {
      values_.push_back(k);
    }
    for (std::size_t length = 0; length < reached_by_short_.size(); ++length) {
      reached_by_short_[length] = search(length);
    }
  }

  const std::vector<std::uint64_t>& values() const { return values_; }
  std::size_t reached_by(std::uint64_t length) const {
    return length < reached_by_short_.size() ? reached_by_short_[length] : search(length);
  }

 private:
  std::size_t search(std::uint64_t length) const {
    return std::ranges::upper_bound(values_, length) - values_.begin();
  }

  std::vector<std::uint64_t> values_;
  std::array<std::size_t, 4096> reached_by_short_{};
};

/// A suffix's k-mer is repeated if its LCP with either neighbour is k or more. This counts the
/// suffixes by the number of values of k for which that holds.
std::vector<std::uint64_t> count_suffixes(const StoredIndex& index, Workspace& workspace,
                                          const Steps& steps, const Progress& progress) {
  const Rank end = index.shape().suffix_count;
  const std::uint64_t piece = piece_ranks(index, workspace);
  std::vector<std::uint64_t> counts(steps.values().size() + 1);
  std::mutex mutex;
  run_tasks(workspace.threads(), divide_up(end, piece), [&](TaskQueue& tasks) {
    RankReader reader(index, workspace.memory());
    std::vector<std::uint64_t> own_counts(counts.size());
    while (const auto task = tasks.next()) {
      const Span ranks{*task * piece, std::min<std::uint64_t>(end, (*task + 1) * piece)};
      std::size_t before = steps.reached_by(reader.lcp(ranks.begin));
      for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
        const std::size_t after = rank + 1 < end ? steps.reached_by(reader.lcp(rank + 1)) : 0;
        ++own_counts[std::max(before, after)];
        before = after;
      }
      progress(share<std::uint64_t>(ranks.end, end));
    }
    const std::lock_guard lock(mutex);
    for (std::size_t at = 0; at < counts.size(); ++at) counts[at] += own_counts[at];
  });
  return counts;
}

}  // namespace

std::vector<UniquenessPoint> measure_uniqueness(const StoredIndex& index, Workspace& workspace,
                                                const Progress& progress) {
  const Steps steps(index.shape().suffix_count);
  const std::vector<std::uint64_t> suffixes = count_suffixes(index, workspace, steps, progress);

  std::vector<UniquenessPoint> points;
  std::uint64_t repeated = index.shape().suffix_count;
  for (const std::uint64_t k : steps.values()) {
    repeated -= suffixes[points.size()];
    points.push_back({.k = k, .repeated = repeated});
    if (repeated == 0) break;
  }

  TextReader text(index.text(), workspace.memory(), Caching::sequential());
  text.for_each_stretch(0, text.length(), [&](Position begin, Position end) {
    for (auto point = points.begin(); point != points.end() && point->k <= end - begin; ++point) {
      point->positions += end - begin - point->k + 1;
    }
  });
  std::erase_if(points, [](const UniquenessPoint& point) { return point.positions == 0; });
  return points;
}

}  // namespace exsa
