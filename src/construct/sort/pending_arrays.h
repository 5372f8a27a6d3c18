#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "extmem/memory/workspace.h"
#include "extmem/scratch/transfers.h"
#include "io/file/data_file.h"
#include "util/span.h"

namespace exsa {

/// The sample in sorted order, which answers what the keys of the suffixes leave open.
struct SampleTable {
  std::uint64_t count;
  DataFile packed_lcps;
  unsigned packed_lcp_bytes;
  DataFile positions;       ///< Not open if no sample follows another.
  unsigned position_bytes;  ///< Zero then.

  bool has_runs() const { return position_bytes > 0; }
  /// Of an answer about one follower.
  std::uint64_t entry_bytes() const { return packed_lcp_bytes + position_bytes; }
};

/// A question about some consecutive samples of one segment of the table. The suffixes that it is
/// asked for lie `distance` letters before their samples.
class SampleQuestion {
 public:
  static constexpr std::uint64_t kMostSegmentSamples = std::uint64_t{1} << 28;

  enum class Kind {
    least_lcp,  ///< One packed LCP.
    followers,  ///< A position and a packed LCP for each sample.
  };

  SampleQuestion(Kind kind, Span samples, std::uint64_t distance)
      : bits_(samples.begin << 36 | samples.size() << 7 | distance << 1 |
              static_cast<std::uint64_t>(kind)) {}

  Kind kind() const { return static_cast<Kind>(bits_ & 1); }
  std::uint64_t distance() const { return bits_ >> 1 & low_bits(6); }
  Span samples() const { return {bits_ >> 36, (bits_ >> 36) + (bits_ >> 7 & low_bits(29))}; }

  std::uint64_t answer_bytes(const SampleTable& table) const {
    return kind() == Kind::followers ? samples().size() * table.entry_bytes()
                                     : table.packed_lcp_bytes;
  }

 private:
  std::uint64_t bits_;
};

/// The sorted suffixes of a pass, on the scratch disks, while they wait for answers from a table
/// that may be larger than memory.
///
/// They lie in batches of consecutive ranks. A batch starts with its Front, which has the suffixes.
/// Then comes a list of questions for each segment of the table that it asks about, each from a
/// page's start. When that segment is in memory, the answers overwrite the list, right behind the
/// answers to the list before.
class PendingArrays {
 public:
  /// Where a list lies. Each list starts with that of the batch's next list, so answering one
  /// segment after another never has to read a batch's Front.
  struct QuestionList {
    static constexpr std::uint32_t kNoSegment = ~0U;

    std::uint64_t offset;  ///< Within the batch.
    std::uint32_t segment = kNoSegment;
    std::uint32_t question_count;

    /// Before it is answered.
    std::uint64_t bytes() const {
      return round_up(sizeof(QuestionList) + question_count * sizeof(SampleQuestion), kPageBytes);
    }
  };

  /// The segment of a question. The least packed LCP of a range may take several.
  using Route = std::uint16_t;
  static constexpr Route kMoreRoutes = 0x8000;

  struct Batch {
    Span ranks;
    std::uint64_t offset;          ///< In the file.
    std::uint64_t answered_bytes;  ///< The front, and the answers so far.
    QuestionList next_list;
    std::uint32_t list_count;
    std::uint32_t route_count;
    std::uint32_t item_count;
  };

  /// Where the parts of a front begin. A QuestionList for the answers of each segment comes first,
  /// and then the routes in the order of the questions. An item has the packed LCP of its key and,
  /// if there are runs, the rest.
  struct Front {
    Front(const Batch& batch, const SampleTable& table);

    std::uint64_t routes;
    std::uint64_t packed_lcps;
    std::uint64_t followers;
    std::uint64_t positions;
    std::uint64_t end;
  };

  class Writer;

  /// Plans for all that the budget has left.
  PendingArrays(const SampleTable& table, std::uint64_t most_segment_samples, Workspace& workspace);

  /// The least budget in which a table of this size can be served. It grows as the square root.
  static std::uint64_t least_memory(std::uint64_t table_bytes);

  const SampleTable& table() const { return table_; }
  /// The samples in each segment but the last. Runs never cross segments.
  std::uint64_t segment_samples() const { return segment_samples_; }
  std::uint64_t segment_count() const { return divide_up(table_.count, segment_samples_); }
  /// No batch is larger.
  std::uint64_t batch_bytes() const;
  /// The same without the padding of its lists, in whole pages. No batch has more ranks either.
  std::uint64_t content_bytes() const;
  ScratchFile& file() { return file_; }
  /// By rank. Call this once all Writers have finished.
  std::span<Batch> sorted_batches();

 private:
  /// Gives the batch its place in the file.
  std::uint64_t add(Batch batch, std::uint64_t bytes);

  const SampleTable& table_;
  std::uint64_t segment_samples_;
  std::uint64_t full_bytes_;  ///< A batch ends once it has this much content.
  ScratchFile file_;
  std::mutex mutex_;
  std::vector<Batch> batches_;
  std::uint64_t file_bytes_ = 0;
};

/// One thread's way in. The questions for an item come before it is appended.
class PendingArrays::Writer {
 public:
  /// `append` takes no more items at once.
  static constexpr std::size_t kMostItems = 1024;

  Writer(PendingArrays& pending, Workspace& workspace);
  static std::uint64_t memory(const PendingArrays& pending) {
    return pending.batch_bytes() + 2 * pending.content_bytes() + 64 * kKiB;
  }

  /// Ends the batch, and begins one at this rank.
  void move_to(std::uint64_t rank);
  /// If so, call `flush` before the next item's questions.
  bool is_full() const { return used_ >= pending_.full_bytes_; }
  void flush() { move_to(batch_.ranks.end); }
  /// Flushes, and waits for the disks.
  void finish();

  void ask_least_lcp(Span samples, std::uint64_t distance);
  void ask_followers(Span samples, std::uint64_t distance);
  void append(std::span<const std::uint8_t> packed_lcps, const std::uint8_t* followers,
              const std::uint64_t* positions);

 private:
  void ask(SampleQuestion::Kind kind, Span samples, std::uint64_t distance, Route flags);
  std::uint64_t lay_out_lists(const Front& front);
  void write(std::uint64_t offset);

  PendingArrays& pending_;
  const SampleTable& table_;
  std::uint64_t item_bytes_;
  std::uint64_t used_ = 0;
  Batch batch_{};
  Buffer<std::uint8_t> packed_lcps_;
  Buffer<std::uint8_t> followers_;
  Buffer<std::byte> positions_;
  Buffer<SampleQuestion> questions_;
  Buffer<Route> routes_;
  struct SegmentUse {
    std::uint64_t question_count;
    std::uint64_t answer_bytes;
    std::uint64_t next_question;  ///< Its offset in the batch.
  };
  std::vector<SegmentUse> segments_;
  Buffer<std::byte> bytes_;
  Transfers transfer_;
};

}  // namespace exsa
