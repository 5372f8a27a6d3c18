#include "analysis/spectrum.h"

#include <mutex>

#include "analysis/scan/pieces.h"
#include "analysis/scan/strands.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// The positions, on all strands, at which k letters start.
std::uint64_t count_windows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t k) {
  TextReader text(index.text(), budget, Caching::sequential());
  std::uint64_t windows = 0;
  text.for_each_stretch(0, text.length(), [&](Position begin, Position end) {
    windows += subtract_or_zero(end - begin, k - 1);
  });
  return windows;
}

bool is_palindrome(const IndexShape& shape, RankReader& reader, Span cluster, std::uint64_t k) {
  if (!shape.both_strands || k % 2 != 0 || cluster.size() % 2 != 0) return false;
  Extremes extremes;
  for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
    const Position position = reader.position(rank);
    extremes.include({position, position});
  }
  return extremes.is_palindrome(shape, k);
}

}  // namespace

void kmer_spectrum(const StoredIndex& index, const SpectrumQuery& query, Workspace& workspace,
                   const std::function<void(const SpectrumPoint&)>& visit) {
  const IndexShape& shape = index.shape();
  const std::uint64_t pooled = std::min(query.highest, shape.suffix_count) + 1;
  const auto add = [&](const Buffer<std::uint64_t>& bins, std::uint64_t count, std::uint64_t n) {
    if (query.counts.contains(count)) bins[std::min(count, pooled)] += n;
  };

  // The bins count a k-mer once for each strand. A palindrome has both strands in one cluster.
  const Buffer<std::uint64_t> bins(workspace.memory(), pooled + 1);
  std::uint64_t singles = count_windows(index, workspace.memory(), query.k);
  std::mutex mutex;
  const unsigned threads =
      threads_within(workspace, workspace.memory().available() / 2, bins.bytes().size());
  scan_pieces(index, workspace, {.ranks = all_ranks(index), .depth = query.k, .threads = threads},
              [&](RankReader& reader, const NextPiece& next_piece) {
                const Buffer<std::uint64_t> own_bins(workspace.memory(), bins.size());
                std::uint64_t repeated = 0;
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, query.k, 2, [&](Span cluster) {
                    const bool palindrome = is_palindrome(shape, reader, cluster, query.k);
                    add(own_bins, cluster.size() >> palindrome, 1 + palindrome);
                    repeated += cluster.size();
                  });
                }
                const std::lock_guard lock(mutex);
                singles -= repeated;
                for (std::size_t at = 0; at < bins.size(); ++at) bins[at] += own_bins[at];
              });
  add(bins, 1, singles);

  for (std::uint64_t count = 1; count <= pooled; ++count) {
    if (bins[count] > 0) visit({count, bins[count] / (shape.both_strands ? 2 : 1)});
  }
}

}  // namespace exsa
