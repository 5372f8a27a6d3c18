#include "search/reads/text_windows.h"

#include <algorithm>

namespace exsa {
namespace {

constexpr std::uint64_t kCell = std::uint64_t{1} << kBreakCellBits;

}  // namespace

TextWindows::TextWindows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory)
    : index_(index),
      break_directory_(index.file(Part::break_directory), budget, Caching::random(0)) {
  const std::uint64_t length = index.shape().text_length;
  for (Position begin = 0; begin < length; begin = windows_.back().end) {
    const auto window_of = [&](std::uint64_t cells) {
      return Span{begin, std::min(length, begin + cells * kCell)};
    };
    std::uint64_t fitting = 1;
    for (std::uint64_t most = divide_up(length - begin, kCell); fitting < most;) {
      const std::uint64_t cells = divide_up(fitting + most, 2);
      if (bytes_of(window_of(cells)) <= memory) {
        fitting = cells;
      } else {
        most = cells - 1;
      }
    }
    windows_.push_back(window_of(fitting));
    memory_ = std::max(memory_, bytes_of(windows_.back()));
  }
}

std::array<TextWindows::Stretch, 3> TextWindows::stretches_of(Span window) {
  const Span cells{window.begin / kCell, divide_up(window.end, kCell)};
  const std::uint64_t cell_bytes = kCell * index_.codes().bits() / 8;
  const auto first_run = break_directory_.get<std::uint64_t>(cells.begin);
  const auto last_run = break_directory_.get<std::uint64_t>(cells.end);
  if (last_run < first_run) break_directory_.file().throw_damaged(cells.end * 8);
  return {{{Part::text, {cells.begin * cell_bytes, cells.end * cell_bytes}},
           {Part::break_directory, {cells.begin * 8, cells.end * 8}},
           {Part::breaks, {first_run * sizeof(BreakRun), (last_run + 1) * sizeof(BreakRun)}}}};
}

std::uint64_t TextWindows::bytes_of(Span window) {
  std::uint64_t total = 0;
  for (const auto& [part, bytes] : stretches_of(window)) {
    total += DataFile::bytes_to_hold(bytes.begin, bytes.end);
  }
  return total;
}

StoredIndex TextWindows::load(Span window, std::span<std::byte> room) {
  StoredIndex loaded = index_;
  for (const auto& [part, bytes] : stretches_of(window)) {
    loaded.hold(part, bytes.begin, bytes.end, room);
    room = room.subspan(DataFile::bytes_to_hold(bytes.begin, bytes.end));
  }
  return loaded;
}

}  // namespace exsa
