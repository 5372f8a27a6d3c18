#include "search/align/short/job/align_worker.h"

#include <utility>

namespace exsa {

namespace {

constexpr std::uint64_t kRecordsMemory = 256 * kKiB;
/// A batch, and its results.
constexpr std::uint64_t kBatchMemory = 512 * kKiB + Results::kFullBytes;

}  // namespace

MemoryNeeds AlignWorker::needs() {
  return {thread_need("an aligner", Aligner::kMemory), thread_need("its batch", kBatchMemory),
          thread_need("caches of the index", DirectAnswers::kMemory),
          thread_need("a cache of the records", kRecordsMemory),
          thread_need("two streams of states", 2 * SavedStates::kBlockBytes)};
}

AlignWorker::AlignWorker(const AlignPass& pass)
    : pass_(pass),
      lease_(pass.access.workspace().memory(),
             Aligner::kMemory + kBatchMemory +
                 (pass.sink != nullptr ? pass.sink->encoder_memory() : 0)),
      records_(pass.access.index(), pass.access.workspace().memory(), kRecordsMemory),
      aligner_(pass.setup, records_),
      direct_(pass.access.index(), pass.access.workspace().memory(), aligner_) {
  if (pass.before != nullptr) {
    loader_.emplace(pass.access.workspace(), SavedStates::kBlockBytes);
    findings_.emplace(*pass.before->answers, pass.access.workspace(), pass.findings_memory);
  }
  if (pass.saved != nullptr) saver_.emplace(pass.access.workspace(), SavedStates::kBlockBytes);
  if (pass.keys != nullptr) key_asker_.emplace(*pass.keys);
  if (pass.text != nullptr) text_asker_.emplace(*pass.text);
  if (pass.sink != nullptr) {
    encoder_ = pass.sink->make_encoder(records_);
    bytes_.reserve(2 * Results::kFullBytes);
  }
}

void AlignWorker::process(const ReadBatch& batch, const BatchTurn& turn) {
  using Step = Aligner::Step;
  const std::uint32_t first_read = StoredReads::read_number(turn, 0);
  aligner_.take_block(batch);
  if (loader_) {
    loader_->seek(pass_.before->states->starts[turn.number]);
    aligner_.load([this](std::span<std::byte> bytes) { loader_->read(bytes); });
    SweptAnswers swept(aligner_, first_read, *findings_);
    if (aligner_.step() == Step::report) return report(swept, batch, turn);
    take_step(swept, swept, batch, turn);
    swept.skip_rest();
  } else {
    aligner_.seed();
  }

  while (aligner_.step() == Step::chain ? !key_asker_ : !text_asker_) {
    if (aligner_.step() == Step::report) return report(direct_.text(), batch, turn);
    take_step(direct_.keys(), direct_.text(), batch, turn);
  }
  key_asker_ ? ask_for_keys(aligner_, first_read, *key_asker_)
             : ask_for_text(aligner_, first_read, *text_asker_);
  pass_.saved->starts[turn.number] = saver_->bookmark();
  aligner_.save([this](std::span<const std::byte> bytes) { saver_->write(bytes); });
}

void AlignWorker::take_step(KeyAnswers& keys, TextAnswers& text, const ReadBatch& batch,
                            const BatchTurn& turn) {
  if (aligner_.step() == Aligner::Step::chain) return aligner_.chain(keys);
  if (aligner_.step() == Aligner::Step::rescue) return aligner_.rescue(text);
  aligner_.extend(text);
  aligner_.plan_rescues(model_for(batch, turn));
}

/// Blocks add their samples in the order of the input, so no model depends on the threads.
InsertModel AlignWorker::model_for(const ReadBatch& batch, const BatchTurn& turn) {
  const AlignOptions& options = pass_.setup.options;
  if (options.hi_c) return {};
  if (options.insert_size) {
    return InsertModel::of({.orientation = options.orientation.value_or(MateOrientation::fr),
                            .mean = options.insert_size->mean,
                            .deviation = options.insert_size->deviation});
  }
  const std::vector<MateGeometry> samples = aligner_.sample_inserts();
  const auto round = static_cast<std::size_t>(aligner_.round());
  InsertHistory history;
  const auto add_samples = [&] {
    pass_.histories->at(round).add(batch.lane(), samples);
    history = pass_.histories->at(round);
  };
  // The output takes its turns in stage 0.
  turn.queue.in_order(turn.number, add_samples, 1 + round);
  return history.estimate(options.orientation);
}

void AlignWorker::report(TextAnswers& text, const ReadBatch& batch, const BatchTurn& turn) {
  ReadCounts counts;
  bool is_whole = false;
  const auto write = [&](std::string_view bytes) {
    pass_.sink->write(bytes);
    if (is_whole) pass_.tally->add(batch.lane(), counts);
  };
  Results results([this](std::string& bytes) { encoder_->seal(bytes); }, write, turn, bytes_);
  aligner_.report(text, [&](const Alignment& alignment) {
    encoder_->append(alignment, results.next_record());
    counts.add(alignment, pass_.setup.options.scores, aligner_.inserts());
  });
  is_whole = true;
  results.finish();
}

void AlignWorker::finish() {
  if (saver_) saver_->flush();
  if (key_asker_) key_asker_->finish();
  if (text_asker_) text_asker_->finish();
}

}  // namespace exsa
