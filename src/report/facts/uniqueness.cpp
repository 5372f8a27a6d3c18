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
      reached_by_short_[length] = static_cast<std::uint8_t>(search(length));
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
  std::array<std::uint8_t, 64 * kKiB> reached_by_short_{};  ///< There are under 200 such steps.
};

/// A suffix's k-mer is repeated if its LCP with either neighbour is k or more. This counts the
/// suffixes by the number of values of k for which that holds.
std::vector<std::uint64_t> count_suffixes(const StoredIndex& index, Workspace& workspace,
                                          const Steps& steps, const Progress& progress) {
  const Rank end = index.shape().suffix_count;
  const std::uint64_t piece = round_up(piece_ranks(index, workspace), kLcpBlock);
  std::vector<std::uint64_t> counts(steps.values().size() + 1);
  std::mutex mutex;
  run_tasks(workspace.threads(), divide_up(end, piece), [&](TaskQueue& tasks) {
    LcpReader lcp(index, workspace.memory(), Caching::sequential());
    std::array<std::uint64_t, kLcpBlock> room;
    std::vector<std::uint64_t> own_counts(counts.size());
    while (const auto task = tasks.next()) {
      const Span ranks{*task * piece, std::min<std::uint64_t>(end, (*task + 1) * piece)};
      // A suffix's longest match is the greater of the LCP values before and after it.
      std::size_t before = ranks.begin > 0 ? steps.reached_by(lcp[ranks.begin - 1]) : 0;
      for (Rank block = ranks.begin; block < ranks.end; block += kLcpBlock) {
        for (const std::uint64_t value : lcp.read_block(block, room).subspan(block == 0)) {
          const std::size_t after = steps.reached_by(value);
          ++own_counts[std::max(before, after)];
          before = after;
        }
      }
      if (ranks.end == end) ++own_counts[before];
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
