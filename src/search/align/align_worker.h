#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "search/align/align_tally.h"
#include "search/align/direct_answers.h"
#include "search/align/insert_history.h"
#include "search/align/saved_groups.h"
#include "search/align/swept_answers.h"
#include "search/batches/results.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// What a pass over stored reads leaves for the next.
struct AlignLegacy {
  std::unique_ptr<SavedGroups> groups;
  std::unique_ptr<AnswerSorter> answers;
};

/// One for each SeedRound. A sweep takes all blocks through one round before any starts the next,
/// so a round can know only what the same round of earlier blocks has shown.
using InsertHistories = std::array<InsertHistory, 2>;

/// One pass over reads. It takes each block as far as it can without waiting for a sweep. Exactly
/// one of `keys`, `text` and `sink` is set, and says where the pass ends.
struct AlignPass {
  const AlignSetup& setup;
  IndexAccess& access;
  const AlignLegacy* before = nullptr;  ///< If it is null, the blocks start afresh.
  std::uint64_t findings_memory = 0;    ///< For each thread's share of `before->answers`.
  InsertHistories* histories = nullptr;

  Lookups* keys = nullptr;
  TextSweep* text = nullptr;
  SavedGroups* saved = nullptr;  ///< Goes with either of those.

  ResultSink<Alignment>* sink = nullptr;
  AlignTally* tally = nullptr;  ///< Goes with the sink.
};

/// One thread's part in an AlignPass.
///
/// Memory: kMemory and the pass's `findings_memory`; and that of a writer to a sweep, or an
/// encoder.
class AlignWorker final : public BatchWorker {
 public:
  static constexpr std::uint64_t kRecordsMemory = 256 * kKiB;
  /// A batch, and its results.
  static constexpr std::uint64_t kBatchMemory = 512 * kKiB + Results::kFullBytes;
  static constexpr std::uint64_t kMemory = Aligner::kMemory + DirectAnswers::kMemory +
                                           kRecordsMemory + kBatchMemory +
                                           2 * SavedGroups::kBlockBytes;

  explicit AlignWorker(const AlignPass& pass);

  bool prepare(const BatchTurn& turn) override { return findings_ && findings_->prepare(turn); }
  void process(const ReadBatch& batch, const BatchTurn& turn) override;
  void finish() override;

 private:
  /// Takes the step that waits, which must not be the last.
  void take_step(KeyAnswers& keys, TextAnswers& text, const ReadBatch& batch,
                 const BatchTurn& turn);
  InsertModel model_for(const ReadBatch& batch, const BatchTurn& turn);
  void report(TextAnswers& text, const ReadBatch& batch, const BatchTurn& turn);

  const AlignPass& pass_;
  MemoryLease lease_;
  RecordFinder records_;
  Aligner aligner_;
  DirectAnswers direct_;

  std::optional<SavedGroups::Reader> loader_;
  std::optional<BatchFindings<AnswerItem>> findings_;
  std::optional<SavedGroups::Writer> saver_;
  std::optional<Lookups::Asker> key_asker_;
  std::optional<TextSweep::Writer> text_asker_;

  std::unique_ptr<ResultEncoder<Alignment>> encoder_;
  std::string bytes_;
};

}  // namespace exsa
