#include "analysis/kmers/spectrum.h"

#include <mutex>

#include "analysis/kmers/windows.h"
#include "analysis/scan/count_range.h"
#include "analysis/scan/pieces.h"
#include "analysis/scan/strands.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

std::uint64_t count_all_windows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t k) {
  TextReader text(index.text(), budget, Caching::sequential());
  return count_windows(text, {0, text.length()}, k);
}

bool is_palindrome(const IndexShape& shape, RankReader& reader, Span cluster, std::uint64_t k) {
  if (!shape.both_strands || k % 2 != 0 || cluster.size() % 2 != 0) return false;
  return extremes_of(reader, cluster).is_palindrome(shape, k);
}

}  // namespace

void kmer_spectrum(const StoredIndex& index, const SpectrumOptions& options, Workspace& workspace,
                   const Progress& progress,
                   const std::function<void(const SpectrumPoint&)>& visit) {
  require_at_least(kKmerLengthSetting, options.k, 1);
  const CountRange counts = checked_counts(1, options.min_count, options.max_count);
  const IndexShape& shape = index.shape();
  const std::uint64_t pooled = std::min(options.highest, shape.suffix_count) + 1;
  const auto add = [&](const Buffer<std::uint64_t>& bins, std::uint64_t count, std::uint64_t n) {
    if (counts.contains(count)) bins[std::min(count, pooled)] += n;
  };

  // The bins count a k-mer once for each strand. A palindrome has both strands in one cluster.
  const Buffer<std::uint64_t> bins(workspace.memory(), pooled + 1);
  std::uint64_t singles = count_all_windows(index, workspace.memory(), options.k);
  std::mutex mutex;
  const unsigned threads =
      MemoryPlan(workspace, {kRankReaderNeed, thread_need("its bins", bins.bytes().size())})
          .threads();
  scan_pieces(index, workspace, {.ranks = all_ranks(index), .depth = options.k, .threads = threads},
              progress, [&](RankReader& reader, const NextPiece& next_piece) {
                const Buffer<std::uint64_t> own_bins(workspace.memory(), bins.size());
                std::uint64_t repeated = 0;
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, options.k, 2, [&](Span cluster) {
                    const bool palindrome = is_palindrome(shape, reader, cluster, options.k);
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

void kmer_spectrum(const Index& index, const SpectrumOptions& options,
                   const std::function<void(const SpectrumPoint&)>& visit,
                   const Resources& resources) {
  Workspace workspace(resources);
  kmer_spectrum(index.stored(), options, workspace, workspace.monitor().phase("spectrum"), visit);
}

}  // namespace exsa
