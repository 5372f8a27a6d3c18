#include "analysis/arrays/derived_arrays.h"

#include <algorithm>

#include "extmem/distribute/scatter.h"
#include "extmem/memory/plan.h"
#include "index/access/text_fetcher.h"
#include "search/child_table.h"

namespace exsa {
namespace {

/// Larger blocks for the queues would only miss the processor's caches.
constexpr MemoryNeed kBwtQueues{"the queues of the letters", 1, 0, 32 * kMiB};

static_assert(Scatter::kUnset == kNoRank);

/// Hands on the segments of a Scatter that holds `range`.
Scatter::Visitor segments_to(const ArrayVisitor& visit, Span range, Progress progress) {
  return [&visit, range, progress = std::move(progress)](std::uint64_t first,
                                                         std::span<const std::uint64_t> values) {
    visit({.begin = range.begin + first, .values = values});
    progress(share(first + values.size(), range.size()));
  };
}

}  // namespace

void derive_isa(const StoredIndex& index, Span range, Workspace& workspace,
                const Progress& progress, const ArrayVisitor& visit) {
  constexpr double kDealt = 0.3;
  constexpr std::uint64_t kSlice = std::uint64_t{1} << 20;
  const std::uint64_t count = index.shape().suffix_count;
  Scatter ranks(workspace, range.size());
  const MemoryPlan plan(workspace, {thread_need("a writer", ranks.writer_memory()),
                                    thread_need("a reader of the suffix array", kMiB)});
  run_tasks(plan.threads(), divide_up(count, kSlice), [&](TaskQueue& slices) {
    SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
    Scatter::Writer inverse(ranks, ranks.writer_memory());
    while (const auto slice = slices.next()) {
      const std::uint64_t end = std::min(count, (*slice + 1) * kSlice);
      for (Rank rank = *slice * kSlice; rank < end; ++rank) {
        const Position position = suffixes[rank];
        if (range.contains(position)) inverse.assign(position - range.begin, rank);
      }
      progress(kDealt * share(end, count));
    }
    inverse.finish();
  });
  ranks.drain(Scatter::Order::ascending, segments_to(visit, range, part_of(progress, kDealt, 1)));
}

void derive_bwt(const StoredIndex& index, Span range, Workspace& workspace,
                const Progress& progress, const ArrayVisitor& visit) {
  constexpr double kAsked = 0.3;
  constexpr double kAnswered = 0.6;
  SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), caching_for_pass(range));
  LetterFetcher letters(index, workspace,
                        MemoryPlan(workspace, {kBwtQueues, {"the rest", 1}}).first());
  Pacer pacer(part_of(progress, 0, kAsked), range);
  for (Rank rank = range.begin; rank < range.end; ++rank) {
    pacer.reach(rank);
    letters.ask_before(suffixes[rank]);
  }
  letters.answer(part_of(progress, kAsked, kAnswered));
  const LetterCodes& codes = index.codes();
  const auto fill = [&](std::uint64_t /*begin*/, std::span<std::uint64_t> values) {
    for (std::uint64_t& value : values) {
      const std::uint8_t code = letters.next();
      value = LetterCodes::is_letter(code) ? static_cast<unsigned char>(codes.letter(code)) : 0;
    }
  };
  visit_in_blocks(range, part_of(progress, kAnswered, 1), fill, visit);
}

void derive_child(const StoredIndex& index, Span range, Workspace& workspace,
                  const Progress& progress, const ArrayVisitor& visit) {
  constexpr double kDealt = 0.6;
  compute_child_table(index, range, workspace,
                      segments_to(visit, range, part_of(progress, kDealt, 1)),
                      part_of(progress, 0, kDealt));
}

}  // namespace exsa
