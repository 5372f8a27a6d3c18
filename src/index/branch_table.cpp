#include "index/branch_table.h"

#include <algorithm>
#include <array>

#include "extmem/memory/plan.h"
#include "index/access/text_fetcher.h"
#include "text/text_reader.h"
#include "util/pacer.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// Ranks are handled this many at a time, so that their letters can be prefetched.
constexpr std::uint64_t kBranchBlock = 256;
/// For one thread's scans of the suffix array and the LCP bytes, and its writer.
constexpr std::uint64_t kBranchScanMemory = 512 * kKiB;

/// Tells where in the text the branches of ascending ranks are.
class BranchPositions {
 public:
  BranchPositions(const StoredIndex& index, MemoryBudget& budget)
      : last_(index.shape().text_length - 1),
        suffixes_(index.suffix_array(budget, Caching::sequential())),
        lcp_(index.file(Part::lcp), budget, Caching::sequential()) {}

  /// The byte of a large LCP value is not the value, and may point past the end.
  Position operator[](Rank rank) {
    return std::min(last_, suffixes_[rank] + lcp_.get<std::uint8_t>(rank));
  }

 private:
  std::uint64_t last_;
  SuffixArrayReader suffixes_;
  PagedFile lcp_;
};

/// Calls `fetch(block, codes)` for each block of `ranks`, which begin at one, and stores the codes.
template <class Fetch>
void write_branches(const IndexShape& shape, Span ranks, const File& table, MemoryBudget& budget,
                    Fetch fetch) {
  const std::uint64_t per_byte = branches_per_byte(shape);
  IntegerWriter writer(table, 1, budget, ranks.begin / per_byte);
  for (std::uint64_t first = ranks.begin; first < ranks.end; first += kBranchBlock) {
    const Span block{first, std::min(ranks.end, first + kBranchBlock)};
    std::array<std::uint8_t, kBranchBlock> codes{};
    std::array<std::uint8_t, kBranchBlock> packed;
    fetch(block, codes);
    if (per_byte > 1) pack_dna_branches(codes, packed.data());
    writer.append_bytes(std::as_bytes(
        std::span(per_byte > 1 ? packed : codes).first(divide_up(block.size(), per_byte))));
  }
  writer.flush();
}

void derive_from_mapped_text(const StoredIndex& index, const File& table, Workspace& workspace,
                             const Progress& progress) {
  constexpr std::uint64_t kTaskRanks = 2 * kMiB;
  const std::uint64_t count = index.shape().suffix_count;
  run_tasks(workspace.threads(), divide_up(count, kTaskRanks), [&](TaskQueue& tasks) {
    BranchPositions positions(index, workspace.memory());
    TextReader text(index.text(), workspace.memory(), Caching::random(0));
    const auto fetch = [&](Span block, std::span<std::uint8_t> codes) {
      std::array<Position, kBranchBlock> wanted;
      for (std::size_t at = 0; at < block.size(); ++at) {
        wanted[at] = positions[block.begin + at];
        text.prefetch(wanted[at]);
      }
      for (std::size_t at = 0; at < block.size(); ++at) {
        codes[at] = static_cast<std::uint8_t>(text.code(wanted[at]));
      }
    };
    while (const auto task = tasks.next()) {
      const Span ranks{*task * kTaskRanks, std::min(count, (*task + 1) * kTaskRanks)};
      write_branches(index.shape(), ranks, table, workspace.memory(), fetch);
      progress(share(ranks.end, count));
    }
  });
}

/// Each chunk reads the whole text, so there are few, unless the scratch space demands more.
std::uint64_t ranks_per_chunk(std::uint64_t count, std::uint64_t segments, Workspace& workspace) {
  constexpr std::uint64_t kFewChunks = 8;
  // A question, its answer and its segment's number.
  constexpr std::uint64_t kBytesPerRank = 7;
  const std::uint64_t partial_extents =
      (segments + workspace.threads() + 2) * ScratchSpace::kExtentBytes;
  const std::uint64_t room = subtract_or_zero(workspace.scratch().room(), partial_extents);
  // Chunks smaller than this would make the work quadratic; failing is more use.
  const std::uint64_t least = count / 256 + 1;
  return round_up(std::max(least, std::min(count / kFewChunks, room / kBytesPerRank)),
                  kBranchBlock);
}

void derive_by_batched_lookup(const StoredIndex& index, const File& table, Workspace& workspace,
                              const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  const MemoryPlan plan(workspace, {{"the queues, and in turn the windows of the text", 7},
                                    {"their tables", 1},
                                    fixed_need("the scan of the arrays", kBranchScanMemory)});
  const std::uint64_t count = index.shape().suffix_count;
  BranchPositions positions(index, budget);
  for (std::uint64_t first = 0, chunk = 0; first < count; first += chunk) {
    LetterFetcher letters(index, workspace, plan.first(), plan.first());
    if (first == 0) chunk = ranks_per_chunk(count, letters.segment_count(), workspace);
    const Span ranks{first, std::min(count, first + chunk)};
    const Progress chunk_progress = part_of(progress, share(first, count), share(ranks.end, count));
    Pacer asking(part_of(chunk_progress, 0, 0.5), ranks);
    for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
      asking.reach(rank);
      letters.ask_stored_code(positions[rank]);
    }
    letters.answer(part_of(chunk_progress, 0.5, 0.8));
    write_branches(index.shape(), ranks, table, budget,
                   [&](Span block, std::span<std::uint8_t> codes) {
                     for (std::uint8_t& code : codes.first(block.size())) code = letters.next();
                   });
    chunk_progress(1);
  }
}

}  // namespace

StoredIndex with_branches(const StoredIndex& index, Workspace& workspace,
                          const Progress& progress) {
  if (index.has(Part::branches)) return index;
  const auto table = workspace.scratch().make_file(branch_bytes(index.shape()));
  if (StoredIndex mapped = index;
      mapped.try_map({Part::text}, workspace, workspace.threads() * kBranchScanMemory)) {
    derive_from_mapped_text(mapped, *table, workspace, progress);
  } else {
    derive_by_batched_lookup(index, *table, workspace, progress);
  }
  return index.with(Part::branches, DataFile(table));
}

}  // namespace exsa
