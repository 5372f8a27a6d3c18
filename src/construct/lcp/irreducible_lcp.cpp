#include "construct/lcp/irreducible_lcp.h"

#include <algorithm>

#include "extmem/sorter.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

struct Comparison {
  std::uint64_t window;
  Position far;
  std::uint64_t near_offset;  ///< The lesser position, within its window.
  std::uint64_t near_is_asked;
};

constexpr std::uint64_t kSweepCache = 1024 * kKiB;
/// The readers and the writer beside the sorter, the window and the sweep.
constexpr std::uint64_t kSmallBuffers = 512 * kKiB;
/// Beyond this, a larger window saves less I/O than it costs in cache misses.
constexpr std::uint64_t kFewWindows = 4;

}  // namespace

void compare_neighbours(const StoredIndex& draft, const std::filesystem::path& suffixes,
                        Rank first_rank, const PairFile& neighbours, PairFile& match_ends,
                        Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  const IndexShape& shape = draft.shape();
  const std::uint64_t memory = budget.available() - kSweepCache - kSmallBuffers;
  const std::uint64_t window_cache = workspace.buffer_bytes(memory / 3 * 2);
  const unsigned window_bits =
      std::min(bits_for(TextReader::positions_in_window(draft.text(), window_cache)) - 1,
               bits_for(shape.text_length / kFewWindows));

  Sorter<Comparison> comparisons(
      workspace, memory / 3,
      {bits_for(shape.text_length >> window_bits), shape.position_bits(), window_bits, 1});
  IntegerReader suffix_array(DataFile(suffixes), shape.position_bytes(), budget,
                             Caching::random(0));
  neighbours.for_each(budget, [&](Position asked, Position neighbour) {
    if (const Rank rank = std::uint64_t{asked}; neighbour == asked) {
      if (rank == first_rank) return;
      asked = suffix_array[rank - first_rank];
      neighbour = suffix_array[rank - first_rank - 1];
    }
    const Position near = std::min(asked, neighbour);
    comparisons.push({.window = near >> window_bits,
                      .far = std::max(asked, neighbour),
                      .near_offset = near & low_bits(window_bits),
                      .near_is_asked = near == asked});
  });

  TextReader window(draft.text(), budget, Caching::window(window_cache));
  TextReader sweep(draft.text(), budget, Caching::window(kSweepCache));
  PairFile::Writer writer(match_ends, budget);
  std::uint64_t done = 0;
  for (comparisons.sort(); !comparisons.empty(); ++comparisons) {
    const Position near = comparisons->window << window_bits | comparisons->near_offset;
    const Position asked = comparisons->near_is_asked != 0 ? near : comparisons->far;
    writer.push(asked, asked + window.common_prefix(near, sweep, comparisons->far));
    if (++done % kMiB == 0) progress(share(done, comparisons.size()));
  }
  writer.flush();
}

}  // namespace exsa
