#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "extmem/buckets.h"
#include "index/access/text_windows.h"
#include "text/text_reader.h"
#include "util/progress.h"
#include "util/tasks.h"

namespace exsa {

/// Brings work to the text, when the text does not fit in memory. An *errand* is some positions and
/// some words that say what to do there. Errands queue on the scratch disks by window of the text,
/// and then each window is loaded once.
///
/// I/O:    The errands written and read once. The text once, or single pages where errands are few.
/// Memory: What each Writer is given. Then one window, and kReaderMemory for each thread.
class TextSweep {
 public:
  static constexpr std::size_t kMostErrandPositions = 16 * kKiB;
  static constexpr std::size_t kMostErrandWords = 1023;
  static constexpr std::uint64_t kReaderMemory = 272 * kKiB;

  struct Errand {
    std::span<const std::uint64_t> positions;  ///< Ascending, and at least one.
    std::span<const std::uint64_t> words;      ///< One more can be read.
  };

  /// One thread's way in.
  class Writer {
   public:
    explicit Writer(TextSweep& sweep);

    /// Sorts the positions. Those of each window become an errand, with a copy of the words.
    void push(std::span<std::uint64_t> positions, std::span<const std::uint64_t> words);
    void finish();

   private:
    TextSweep& sweep_;
    BucketWriter writer_;
    std::vector<std::uint64_t> positions_in_window_;
  };

  /// One thread's share of the errands of one window.
  class Reader {
   public:
    /// Prefetches the text of the errands to come.
    void for_each(TextReader& text, const std::function<void(const Errand&)>& visit);

   private:
    friend class TextSweep;
    Reader(TextSweep& sweep, std::size_t window, TaskQueue& writers);
    std::span<const std::uint64_t> visit_whole_errands(
        std::span<const std::uint64_t> unread, TextReader& text,
        const std::function<void(const Errand&)>& visit) const;

    TextSweep& sweep_;
    std::size_t window_;
    TaskQueue& writers_;
    Buffer<std::uint64_t> words_;
  };

  /// A window takes up to `window_memory`, and each Writer `writer_memory`.
  TextSweep(const StoredIndex& index, Workspace& workspace, std::uint64_t window_memory,
            std::uint64_t writer_memory);

  /// For each window that has errands, calls `work` on up to `threads` threads, with a copy of the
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
  std::deque<Buckets> queues_;  ///< Each writer has its own, so an errand can span blocks.
  std::vector<std::uint64_t> positions_in_window_;
};

}  // namespace exsa
