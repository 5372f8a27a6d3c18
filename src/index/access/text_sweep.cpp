#include "index/access/text_sweep.h"

#include <algorithm>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

constexpr std::size_t kPageWords = kPageBytes / sizeof(std::uint64_t);
constexpr std::size_t kErrandsInFlight = 12;

/// An errand is stored as this word, its positions and its words.
struct ErrandHead {
  std::uint32_t positions;
  std::uint32_t words;

  static ErrandHead of(std::uint64_t word) { return std::bit_cast<ErrandHead>(word); }
  std::size_t size() const { return std::size_t{1} + positions + words; }
};

bool starts_with_whole_errand(std::span<const std::uint64_t> words) {
  return !words.empty() && ErrandHead::of(words[0]).size() <= words.size();
}

}  // namespace

TextSweep::TextSweep(const StoredIndex& index, Workspace& workspace, std::uint64_t window_memory,
                     std::uint64_t writer_memory)
    : index_(index),
      workspace_(workspace),
      windows_(index, workspace.memory(), workspace.buffer_bytes(window_memory)),
      writer_memory_(writer_memory),
      windows_per_queue_(
          divide_up(windows_.count(), writer_memory / kPageBytes - BucketWriter::kSpareBlocks)),
      positions_in_window_(windows_.count()) {}

Buckets& TextSweep::add_queues() {
  const std::lock_guard lock(mutex_);
  return queues_.emplace_back(workspace_, divide_up(windows_.count(), windows_per_queue_));
}

TextSweep::Writer::Writer(TextSweep& sweep)
    : sweep_(sweep),
      writer_(sweep.add_queues(), sweep.writer_memory_),
      positions_in_window_(sweep.windows_.count()) {}

void TextSweep::Writer::push(std::span<std::uint64_t> positions,
                             std::span<const std::uint64_t> words) {
  constexpr std::size_t kFewToSort = 64;
  if (positions.size() <= kFewToSort) {
    std::ranges::sort(positions);
  } else {
    sort_in_memory(positions);
  }
  while (!positions.empty()) {
    const std::size_t window = sweep_.windows_.number_of(positions[0]);
    const Span inside = sweep_.windows_[window];
    std::uint32_t count = 1;
    while (count < positions.size() && positions[count] < inside.end) ++count;

    const std::size_t queue =
        sweep_.windows_per_queue_ == 1 ? window : window / sweep_.windows_per_queue_;
    writer_.push(queue, ErrandHead{count, static_cast<std::uint32_t>(words.size())});
    for (const std::uint64_t position : positions.first(count)) writer_.push(queue, position);
    for (const std::uint64_t word : words) writer_.push(queue, word);
    positions_in_window_[window] += count;
    positions = positions.subspan(count);
  }
}

void TextSweep::Writer::finish() {
  writer_.finish();
  const std::lock_guard lock(sweep_.mutex_);
  for (std::size_t window = 0; window < positions_in_window_.size(); ++window) {
    sweep_.positions_in_window_[window] += positions_in_window_[window];
  }
}

TextSweep::Reader::Reader(TextSweep& sweep, std::size_t window, TaskQueue& writers)
    : sweep_(sweep),
      window_(window),
      writers_(writers),
      words_(sweep.workspace_.memory(), kReaderMemory / sizeof(std::uint64_t)) {}

void TextSweep::Reader::for_each(TextReader& text,
                                 const std::function<void(const Errand&)>& visit) {
  // The buffer has room for the start of an errand that the last block cut off, then for a block,
  // and then a spare page.
  constexpr std::size_t kCarried = kMostErrandPositions + kMostErrandWords;
  const std::span block = words_.first(words_.size() - kPageWords).subspan(kCarried);
  const std::size_t queue = window_ / sweep_.windows_per_queue_;
  while (const auto writer = writers_.next()) {
    Buckets& queues = sweep_.queues_[*writer];
    const std::uint64_t bytes = queues.item_bytes(queue);
    std::span<const std::uint64_t> unread;
    for (std::uint64_t offset = 0; offset < bytes; offset += block.size_bytes()) {
      const std::uint64_t* const first = block.data() - unread.size();
      std::copy(unread.begin(), unread.end(), block.data() - unread.size());
      const std::span read = sweep_.windows_per_queue_ == 1 ? queues.take(queue, block)
                                                            : queues.read(queue, offset, block);
      const std::size_t count = std::min(read.size(), (bytes - offset) / sizeof(std::uint64_t));
      unread = visit_whole_errands({first, unread.size() + count}, text, visit);
    }
  }
}

std::span<const std::uint64_t> TextSweep::Reader::visit_whole_errands(
    std::span<const std::uint64_t> unread, TextReader& text,
    const std::function<void(const Errand&)>& visit) const {
  const Span window = sweep_.windows_[window_];
  std::span ahead = unread;
  for (std::size_t in_flight = 0; starts_with_whole_errand(unread); --in_flight) {
    for (; in_flight < kErrandsInFlight && starts_with_whole_errand(ahead); ++in_flight) {
      text.prefetch(ahead[1]);
      ahead = ahead.subspan(ErrandHead::of(ahead[0]).size());
    }
    const ErrandHead head = ErrandHead::of(unread[0]);
    if (window.contains(unread[1])) {
      visit({unread.subspan(1, head.positions), unread.subspan(1 + head.positions, head.words)});
    }
    unread = unread.subspan(head.size());
  }
  return unread;
}

void TextSweep::run(unsigned threads, const std::function<void(const StoredIndex&, Reader&)>& work,
                    const Progress& progress) {
  const Buffer<std::byte> room(workspace_.memory(), windows_.memory());
  for (std::size_t window = 0; window < windows_.count(); ++window) {
    progress(share(window, windows_.count()));
    const std::uint64_t positions = positions_in_window_[window];
    if (positions == 0) continue;
    const bool is_sparse = positions * kPageBytes * kPagedCost < windows_.memory();
    const StoredIndex loaded = is_sparse ? index_ : windows_.load(window, room.bytes());
    run_tasks(threads, queues_.size(), [&](TaskQueue& writers) {
      Reader reader(*this, window, writers);
      work(loaded, reader);
    });
  }
}

}  // namespace exsa
