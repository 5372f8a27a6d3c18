#include "index/access/text_sweep.h"

#include <malloc.h>

#include <algorithm>

#include "extmem/merge/memory_sort.h"

namespace exsa {
namespace {

constexpr std::size_t kPageWords = kPageBytes / sizeof(std::uint64_t);
constexpr std::size_t kRequestsInFlight = 12;  ///< Enough prefetches to hide a miss.
/// A window, unlike most buffers, fills all that it takes. So it leaves this much for the heap.
constexpr std::uint64_t kHeapMargin = 1 * kMiB;

/// A request is stored as this word, its positions and its words. Most have one position, which
/// then takes no word of its own.
struct RequestHead {
  std::uint64_t first_position : 40;
  std::uint64_t other_positions : 14;
  std::uint64_t words : 10;

  static RequestHead of(std::uint64_t word) { return std::bit_cast<RequestHead>(word); }
  std::size_t stored_positions() const { return other_positions == 0 ? 0 : other_positions + 1UL; }
  std::size_t size() const { return 1 + stored_positions() + words; }
};

bool starts_with_whole_request(std::span<const std::uint64_t> words) {
  return !words.empty() && RequestHead::of(words[0]).size() <= words.size();
}

}  // namespace

TextSweep::TextSweep(const StoredIndex& index, Workspace& workspace, std::uint64_t window_memory,
                     std::uint64_t writer_memory)
    : index_(index),
      workspace_(workspace),
      windows_(index, workspace.memory(),
               workspace.buffer_bytes(subtract_or_zero(window_memory, kHeapMargin))),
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
  constexpr std::size_t kFewToSort = 64;  // Vector code pays only for more.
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
    const RequestHead head{positions[0] & low_bits(40), (count - 1) & low_bits(14),
                           words.size() & low_bits(10)};
    writer_.push(queue, head);
    for (const std::uint64_t position : positions.first(head.stored_positions())) {
      writer_.push(queue, position);
    }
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
      words_(sweep.workspace_.memory(), kReaderNeed.least / sizeof(std::uint64_t)) {}

void TextSweep::Reader::for_each(TextReader& text,
                                 const std::function<void(const Request&)>& visit) {
  // The buffer has room for the start of a request that the last block cut off, then for a block,
  // and then a spare page.
  constexpr std::size_t kCarried = round_up(kMostRequestPositions + kMostRequestWords, kPageWords);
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
      unread = visit_whole_requests({first, unread.size() + count}, text, visit);
    }
  }
}

std::span<const std::uint64_t> TextSweep::Reader::visit_whole_requests(
    std::span<const std::uint64_t> unread, TextReader& text,
    const std::function<void(const Request&)>& visit) const {
  const Span window = sweep_.windows_[window_];
  std::span ahead = unread;
  for (std::size_t in_flight = 0; starts_with_whole_request(unread); --in_flight) {
    for (; in_flight < kRequestsInFlight && starts_with_whole_request(ahead); ++in_flight) {
      const RequestHead later = RequestHead::of(ahead[0]);
      text.prefetch(std::uint64_t{later.first_position});
      ahead = ahead.subspan(later.size());
    }
    const RequestHead head = RequestHead::of(unread[0]);
    if (const std::uint64_t first = head.first_position; window.contains(first)) {
      const std::span positions = unread.subspan(1, head.stored_positions());
      visit({positions.empty() ? std::span(&first, 1) : positions,
             unread.subspan(1 + positions.size(), head.words)});
    }
    unread = unread.subspan(head.size());
  }
  return unread;
}

void TextSweep::run(unsigned threads, const std::function<void(const StoredIndex&, Reader&)>& work,
                    const Progress& progress) {
  // The writers' threads have freed their lists, but `malloc` keeps those pages until it is asked.
  ::malloc_trim(0);
  const Buffer<std::byte> room(workspace_.memory(), windows_.memory());
  for (std::size_t window = 0; window < windows_.count(); ++window) {
    progress(share(window, windows_.count()));
    const std::uint64_t positions = positions_in_window_[window];
    if (positions == 0) continue;
    const StoredIndex loaded =
        windows_.pays_for(positions) ? windows_.load(window, room.bytes()) : index_;
    run_tasks(threads, queues_.size(), [&](TaskQueue& writers) {
      Reader reader(*this, window, writers);
      work(loaded, reader);
    });
  }
}

}  // namespace exsa
