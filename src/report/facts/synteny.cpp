#include "report/facts/synteny.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/common/blocks.h"

namespace exsa {
namespace {

// These bound the size of the page.
constexpr std::size_t kMostBlocks = 400;
constexpr std::size_t kMostBlockCopies = 40'000;

/// The gap that is bridged is a round number, and at most this part of the reference.
constexpr std::uint64_t kGapsPerReference = 500;

}  // namespace

Synteny::Synteny(const StoredIndex& index, std::span<const GenomeFacts> genomes,
                 std::vector<std::size_t> rows, std::size_t reference, std::uint64_t least_length,
                 Workspace& workspace, const Progress& progress)
    : rows_(std::move(rows)),
      reference_row_(std::ranges::find(rows_, reference) - rows_.begin()),
      copies_(workspace.memory(),
              (std::min(kMostBlocks, kMostBlockCopies / rows_.size()) + 1) * rows_.size()) {
  BlockOptions options{.min_length = least_length};
  options.max_gap = max_gap_ =
      std::max(options.max_gap,
               round_down(genomes[reference].length() / kGapsPerReference, options.max_gap));
  for (const std::size_t genome : rows_) options.genomes.push_back(genomes[genome].name);

  // A block's copies come in the order of the index.
  std::vector<std::size_t> arrivals(rows_.size());
  std::iota(arrivals.begin(), arrivals.end(), 0);
  std::ranges::sort(arrivals, {}, [&](std::size_t row) { return rows_[row]; });
  std::size_t arrived = 0;
  std::size_t spare = 0;
  find_blocks(index, options, workspace, progress, [&](const MatchRow& copy) {
    const std::size_t row = arrivals[arrived];
    const std::uint64_t start = copy.start - genomes[rows_[row]].positions.begin;
    slot(spare)[row] = {.letters = {start, start + copy.length}, .inverted = copy.reverse};
    arrived = (arrived + 1) % rows_.size();
    if (arrived == 0) spare = keep(spare);
  });
}

std::size_t Synteny::keep(std::size_t spare) {
  ++found_;
  const bool is_turned = slot(spare)[reference_row_].inverted;
  for (Copy& copy : slot(spare)) copy.inverted = copy.inverted != is_turned;

  const auto length = [&](std::size_t number) {
    return slot(number)[reference_row_].letters.size();
  };
  kept_.insert(std::ranges::upper_bound(kept_, length(spare), std::greater(), length), spare);
  if (kept_.size() * rows_.size() < copies_.size()) return kept_.size();
  spare = kept_.back();
  kept_.pop_back();
  return spare;
}

}  // namespace exsa
