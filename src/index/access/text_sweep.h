#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "extmem/distribute/buckets.h"
#include "extmem/memory/plan.h"
#include "index/access/text_windows.h"
#include "text/text_reader.h"
#include "util/progress.h"
#include "util/tasks.h"

namespace exsa {

/// Brings work to the text, when the text does not fit in memory. A *request* is some positions and
/// some words that say what to do there. Requests queue on the scratch disks by window of the text,
/// and then each window is loaded once.
///
/// I/O:    The requests written and read once. The text once, or single pages where requests are
/// few. Memory: What each Writer is given. Then one window, and kReaderNeed for each thread.
class TextSweep {
 public:
  static constexpr std::size_t kMostRequestPositions = 16 * kKiB;
  static constexpr std::size_t kMostRequestWords = 1023;
  /// A block, and before it room for the largest request that the last block may have cut off.
  static constexpr MemoryNeed kReaderNeed = thread_need("a reader of requests", 272 * kKiB);

  struct Request {
    std::span<const std::uint64_t> positions;  ///< Ascending, and at least one.
    std::span<const std::uint64_t> words;      ///< One more can be read.
  };

  /// One thread's way in.
  class Writer {
   public:
    explicit Writer(TextSweep& sweep);

    /// Sorts the positions. Those of each window become a request, with a copy of the words.
    void push(std::span<std::uint64_t> positions, std::span<const std::uint64_t> words);
    void finish();

   private:
    TextSweep& sweep_;
    BucketWriter writer_;
    std::vector<std::uint64_t> positions_in_window_;
  };

  /// One thread's share of the requests of one window.
  class Reader {
   public:
    /// Prefetches the text of the requests to come.
    void for_each(TextReader& text, const std::function<void(const Request&)>& visit);

   private:
    friend class TextSweep;
    Reader(TextSweep& sweep, std::size_t window, TaskQueue& writers);
    std::span<const std::uint64_t> visit_whole_requests(
        std::span<const std::uint64_t> unread, TextReader& text,
        const std::function<void(const Request&)>& visit) const;

    TextSweep& sweep_;
    std::size_t window_;
    TaskQueue& writers_;
    Buffer<std::uint64_t> words_;
  };

  /// A window takes up to `window_memory`, and each Writer `writer_memory`.
  TextSweep(const StoredIndex& index, Workspace& workspace, std::uint64_t window_memory,
            std::uint64_t writer_memory);

  /// For each window that has requests, calls `work` on up to `threads` threads, with a copy of the
  /// index whose readers find that window in memory. Text outside it is read by single pages.
  void run(unsigned threads, const std::function<void(const StoredIndex&, Reader&)>& work,
           const Progress& progress);

 private:
  Buckets& add_queues();

  const StoredIndex& index_;
  Workspace& workspace_;
  TextWindows windows_;
  std::uint64_t writer_memory_;
  /// More than one only if a writer has no page for each window. Such a queue is read repeatedly.
  std::uint64_t windows_per_queue_;
  std::mutex mutex_;
  std::deque<Buckets> queues_;  ///< Each writer has its own, so a request can span blocks.
  std::vector<std::uint64_t> positions_in_window_;
};

}  // namespace exsa
