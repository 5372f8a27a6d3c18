#include "construct/lcp/irreducible_lcp.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "construct/sort/branch_file.h"
#include "extmem/memory_share.h"
#include "extmem/sorter.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// Two positions to compare. The lesser, "near", lies in a window of the text that is held in
/// memory. Within a window, the greater, "far", only moves forward.
struct Comparison {
  std::uint64_t window;
  Position far;
  std::uint64_t near_offset;    ///< The lesser position, within its window.
  std::uint64_t near_is_asked;  ///< Whether the LCP value belongs to the lesser position.
};

// Of the budget that these two leave, the window of the text and the sorter take their shares.
constexpr std::uint64_t kSweepCache = 1024 * kKiB;
/// The readers and the writer beside the sorter, the window and the sweep.
constexpr std::uint64_t kSmallBuffers = 512 * kKiB;
constexpr MemoryShare kWindowShare{2, 3};
constexpr MemoryShare kComparisonSorterShare{1, 3};

/// Beyond this, a larger window saves less I/O than it costs in cache misses.
constexpr std::uint64_t kFewWindows = 4;

/// Looks up the first suffix of each sorted range, whose neighbour the sort did not see. There is
/// one for each few megabytes, so they are read at random.
class RangeSeams {
 public:
  RangeSeams(const StoredIndex& draft, const std::filesystem::path& arrays, Rank first_rank,
             MemoryBudget& budget)
      : first_rank_(first_rank),
        suffixes_(DataFile(part_path(arrays, Part::sa)), draft.shape().position_bytes(), budget,
                  Caching::random(0)),
        text_(draft.text(), budget, Caching::random(0)) {
    if (built_branch_bits(draft.shape()) > 0) branches_.emplace(part_path(arrays, Part::branches));
  }

  /// Returns the positions of the suffix and of its neighbour, and stores the branch if they part
  /// within a key. `fill` would find that too, but once it has written such a short LCP value, it
  /// does not come back for a branch that a kill has lost.
  std::pair<Position, Position> resolve(Rank rank) {
    const Position position = suffixes_[rank - first_rank_];
    const Position neighbour = suffixes_[rank - first_rank_ - 1];
    if (branches_) {
      const std::uint64_t common =
          text_.common_prefix(position, text_, neighbour, text_.codes().letters_per_word());
      const std::uint64_t entry = rank - round_down(first_rank_, kDnaBranchesPerByte);
      std::uint8_t byte = 0;
      set_dna_branch(&byte, entry % kDnaBranchesPerByte, text_.code(position + common));
      branches_->write({entry, entry + 1}, &byte);
    }
    return {position, neighbour};
  }

  void close() {
    if (branches_) branches_->close();
  }

 private:
  Rank first_rank_;
  IntegerReader suffixes_;
  TextReader text_;
  std::optional<BranchFile> branches_;
};

}  // namespace

unsigned match_end_bytes(const IndexShape& shape) {
  return bytes_for(shape.text_length << built_branch_bits(shape));
}

void compare_neighbours(const StoredIndex& draft, const std::filesystem::path& arrays,
                        Rank first_rank, const PairFile& neighbours, PairFile& match_ends,
                        Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  const IndexShape& shape = draft.shape();
  const std::uint64_t memory = budget.available() - kSweepCache - kSmallBuffers;
  const std::uint64_t window_cache = workspace.buffer_bytes(kWindowShare.of(memory));
  const unsigned window_bits = std::min(bits_for(window_cache * 6 / draft.codes().bits()) - 1,
                                        bits_for(shape.text_length / kFewWindows));

  Sorter<Comparison> comparisons(
      workspace, kComparisonSorterShare.of(memory),
      {bits_for(shape.text_length >> window_bits), shape.position_bits(), window_bits, 1});
  RangeSeams seams(draft, arrays, first_rank, budget);
  // Each pair is met twice: when it is read, and when it is compared.
  Pacer pacer(progress, {0, 2 * neighbours.size()});
  std::uint64_t met = 0;
  neighbours.for_each(budget, [&](Position asked, Position neighbour) {
    pacer.reach(++met);
    if (const Rank rank = std::uint64_t{asked}; neighbour == asked) {
      if (rank == first_rank) return;
      std::tie(asked, neighbour) = seams.resolve(rank);
    }
    const Position near = std::min(asked, neighbour);
    comparisons.push({.window = near >> window_bits,
                      .far = std::max(asked, neighbour),
                      .near_offset = near & low_bits(window_bits),
                      .near_is_asked = near == asked});
  });
  seams.close();

  TextReader window(draft.text(), budget, Caching::window(window_cache));
  TextReader sweep(draft.text(), budget, Caching::window(kSweepCache));
  PairFile::Writer writer(match_ends, budget);
  const unsigned branch_bits = built_branch_bits(shape);
  for (comparisons.sort(); !comparisons.empty(); ++comparisons) {
    const Position near = comparisons->window << window_bits | comparisons->near_offset;
    const Position asked = comparisons->near_is_asked != 0 ? near : comparisons->far;
    const Position end = asked + window.common_prefix(near, sweep, comparisons->far);
    const unsigned branch = branch_bits == 0 ? 0 : (asked == near ? window : sweep).code(end);
    writer.push(asked, end << branch_bits | branch);
    pacer.reach(++met);
  }
  writer.flush();
}

}  // namespace exsa
