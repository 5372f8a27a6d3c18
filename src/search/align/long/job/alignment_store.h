#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "search/align/long/job/long_batch.h"
#include "search/align/long/pieces.h"

namespace exsa {

struct StoredAlignment {
  std::uint64_t query = 0;
  Span bases;   ///< Within the query.
  Span target;  ///< On the TargetAxis.
  Span steps;
  std::uint32_t head_trim = 0;  ///< Bases to leave out of the first step,
  std::uint32_t tail_trim = 0;  ///< and of the last.
  PathTally tally;
  std::int64_t score = 0;
  std::int64_t merit = 0;
  std::uint32_t mapping_quality = 0;
  std::uint32_t is_secondary = 0;

  void count(const CigarStep& step, const PathScores& scores) {
    tally.add(step);
    score += scores.score(step);
    merit += scores.merit(step);
  }
};

/// The alignments of a batch in the order of its queries, on the scratch disks. Pieces that meet at
/// a cut between two chunks become one alignment.
///
/// I/O: Four bytes for each step, and a record for each alignment.
class AlignmentStore {
 public:
  /// One thread's access, once the store is finished.
  class Reader {
   public:
    explicit Reader(const AlignmentStore& store);

    StoredAlignment operator[](std::uint64_t row) {
      return read_record<StoredAlignment>(rows_, row);
    }
    void visit_steps(const StoredAlignment& alignment, bool backwards,
                     const AlignmentContents::StepVisitor& visit);

   private:
    ScratchStream rows_;
    std::array<ScratchStream, 2> steps_;
  };
  using RowSink = std::function<void(const StoredAlignment&)>;

  AlignmentStore(Workspace& workspace, const PathScores& scores);

  /// Chunks must come in their order.
  void add(const QueryChunk& chunk, std::span<const AlignedPiece> pieces);
  void finish();
  /// Replaces the rows by those that `make` gives, which may read the present ones.
  void rewrite(const std::function<void(const RowSink&)>& make);

  std::uint64_t size() const { return rows_.size() / sizeof(StoredAlignment); }

 private:
  void close();

  Workspace& workspace_;
  PathScores scores_;
  ScratchStream rows_;
  /// Those of secondary alignments are apart, so that the pieces of one alignment lie together.
  std::array<ScratchStream, 2> steps_;
  std::optional<StoredAlignment> open_;
};

}  // namespace exsa
