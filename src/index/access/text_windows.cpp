#include "index/access/text_windows.h"

#include <algorithm>

namespace exsa {
namespace {

constexpr std::uint64_t kTile = std::uint64_t{1} << kBreakTileBits;

}  // namespace

TextWindows::TextWindows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory)
    : index_(index),
      budget_(budget),
      text_length_(index.shape().text_length),
      length_(round_up(std::min(text_length_, memory * 8 / index.codes().bits()) + 1, kTile)) {
  while ((memory_ = largest_window_bytes()) > memory && length_ > kTile) {
    length_ = std::max(kTile, round_down(length_ / 16 * 15, kTile));
  }
}

PagedFile TextWindows::open_break_directory() const {
  return {index_.file(Part::break_directory), budget_, Caching::random(0)};
}

std::array<TextWindows::FileRange, 3> TextWindows::file_ranges_of(
    Span window, PagedFile& break_directory) const {
  const Span tiles{window.begin / kTile, divide_up(window.end, kTile)};
  const std::uint64_t tile_bytes = kTile * index_.codes().bits() / 8;
  const auto first_run = break_directory.get<std::uint64_t>(tiles.begin);
  const auto last_run = break_directory.get<std::uint64_t>(tiles.end);
  if (last_run < first_run) break_directory.file().throw_damaged(tiles.end * 8);
  return {{{Part::text, {tiles.begin * tile_bytes, tiles.end * tile_bytes}},
           {Part::break_directory, {tiles.begin * 8, tiles.end * 8}},
           {Part::breaks, {first_run * sizeof(BreakRun), (last_run + 1) * sizeof(BreakRun)}}}};
}

std::uint64_t TextWindows::largest_window_bytes() const {
  PagedFile directory = open_break_directory();
  std::uint64_t largest = 0;
  for (std::size_t window = 0; window < count(); ++window) {
    std::uint64_t total = 0;
    for (const auto& [part, bytes] : file_ranges_of((*this)[window], directory)) {
      total += DataFile::bytes_to_hold(bytes.begin, bytes.end);
    }
    largest = std::max(largest, total);
  }
  return largest;
}

StoredIndex TextWindows::load(std::size_t window, std::span<std::byte> room) const {
  PagedFile directory = open_break_directory();
  StoredIndex loaded = index_;
  for (const auto& [part, bytes] : file_ranges_of((*this)[window], directory)) {
    loaded.hold(part, bytes.begin, bytes.end, room);
    room = room.subspan(DataFile::bytes_to_hold(bytes.begin, bytes.end));
  }
  return loaded;
}

}  // namespace exsa
