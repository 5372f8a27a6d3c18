#include "construct/rank/name_picks.h"

#include <algorithm>

#include "construct/sample/chunk_marking.h"
#include "construct/sample/minimisers.h"

namespace exsa {
namespace {

/// The pick of offset i is `minima[i + 1]`. Returns the number of anchors.
EXSA_CPU_DISPATCH std::uint64_t mark_anchors(const std::uint32_t* minima, std::uint32_t count,
                                             std::uint8_t* distances) {
  std::uint32_t anchors = 0;
  for (std::uint32_t at = 0; at < count; ++at) {
    const bool is_anchor = minima[at + 1] != minima[at];
    distances[at] = static_cast<std::uint8_t>(is_anchor ? minima[at + 1] - at : 0);
    anchors += is_anchor;
  }
  return anchors;
}

class NamePicker {
 public:
  NamePicker(const NameString& names, std::uint64_t window, std::uint64_t chunk_symbols,
             MemoryBudget& budget)
      : budget_(budget),
        length_(names.length),
        window_(window),
        chunk_symbols_(chunk_symbols),
        entries_(names.file, names.entry_bytes(), budget,
                 {.bytes = 96 * kKiB, .block_bytes = 32 * kKiB}),
        hashes_(budget, 2 * (chunk_symbols + window), Contents::any) {}

  ChunkPicks make_marks() const { return {chunk_symbols_, budget_}; }

  std::uint64_t mark(std::uint64_t chunk, const ChunkPicks& picks) {
    const std::uint64_t first = chunk * chunk_symbols_;
    const std::span hashes = hashes_.first(hashes_.size() / 2);
    const std::uint64_t stored = std::min<std::uint64_t>(hashes.size(), length_ - first);
    for (std::uint64_t at = 0; at < stored; ++at) {
      hashes[at] = hash_with_offset(NameString::name_of(entries_[first + at]), at);
    }
    std::ranges::fill(hashes.subspan(stored), ~0U);
    // The string's first symbol must be sampled, though none before it picks it. So it gets the
    // least hash.
    if (chunk == 0) hashes[0] = 0;
    // The last symbol picks none.
    const std::uint64_t count = std::min(chunk_symbols_, length_ - 1 - first);
    std::fill(picks.distances() + count, picks.distances() + chunk_symbols_, 0);
    return mark_anchors(window_minima(hashes, window_, &hashes_[hashes.size()]),
                        static_cast<std::uint32_t>(count), picks.distances());
  }

 private:
  MemoryBudget& budget_;
  std::uint64_t length_;
  std::uint64_t window_;
  std::uint64_t chunk_symbols_;
  IntegerReader entries_;
  Buffer<std::uint32_t> hashes_;
};

}  // namespace

std::uint64_t pick_names(const NameString& names, std::uint64_t window, std::uint64_t chunk_symbols,
                         const File& picks, Workspace& workspace) {
  constexpr std::uint64_t kChunksInTask = 16;
  return mark_chunks(
      divide_up(names.length, chunk_symbols), kChunksInTask,
      [&] { return NamePicker(names, window, chunk_symbols, workspace.memory()); },
      [](std::uint64_t, ChunkPicks& own, Span anchors) { own.anchors_before() = anchors.begin; },
      picks, workspace, [](double) {});
}

}  // namespace exsa
