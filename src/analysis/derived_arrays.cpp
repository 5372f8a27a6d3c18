#include "analysis/derived_arrays.h"

#include <algorithm>

#include "extmem/scatter.h"
#include "index/preceding_letters.h"

namespace exsa {

void dump_isa(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer) {
  constexpr std::uint64_t kSlice = std::uint64_t{1} << 20;
  const std::uint64_t count = index.shape().suffix_count;
  Scatter ranks(workspace, range.size(), workspace.memory().available() / 8 * 7);
  // With very many segments, the budget has room for the blocks of fewer writers.
  const auto writers = static_cast<unsigned>(std::clamp<std::uint64_t>(
      workspace.memory().available() / (ranks.writer_memory() + kMiB), 1, workspace.threads()));
  run_tasks(writers, divide_up(count, kSlice), [&](TaskQueue& slices) {
    SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
    Scatter::Writer inverse(ranks, ranks.writer_memory());
    while (const auto slice = slices.next()) {
      for (Rank rank = *slice * kSlice; rank < std::min(count, (*slice + 1) * kSlice); ++rank) {
        const Position position = suffixes[rank];
        if (range.contains(position)) inverse.assign(position - range.begin, rank);
      }
    }
    inverse.finish();
  });
  ranks.drain(Scatter::Order::ascending,
              [&](std::uint64_t, std::span<const std::uint64_t> segment) {
                for (const Rank rank : segment)
                  rank == Scatter::kUnset ? writer.none() : writer.number(rank);
              });
}

void dump_bwt(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer) {
  SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
  const std::uint64_t memory = workspace.memory().available();
  PrecedingLetters letters(index, workspace, std::min(memory / 2, 32 * kMiB), memory / 8 * 7);
  for (Rank rank = range.begin; rank < range.end; ++rank) letters.ask(suffixes[rank]);
  letters.answer();
  const LetterCodes& codes = index.codes();
  for (Rank rank = range.begin; rank < range.end; ++rank) {
    const std::uint8_t code = letters.next();
    writer.character(LetterCodes::is_letter(code) ? codes.letter(code) : kSeparator);
  }
}

}  // namespace exsa
