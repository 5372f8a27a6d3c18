#include "search/align/align_worker.h"

#include <utility>

namespace exsa {

AlignWorker::AlignWorker(const AlignPass& pass)
    : pass_(pass),
      lease_(pass.access.workspace().memory(),
             Aligner::kMemory + kBatchMemory +
                 (pass.sink != nullptr ? pass.sink->encoder_memory() : 0)),
      records_(pass.access.index(), pass.access.workspace().memory(), kRecordsMemory),
      aligner_(pass.setup, records_),
      direct_(pass.access.index(), pass.access.workspace().memory(), aligner_) {
  if (pass.before != nullptr) {
    loader_.emplace(*pass.before->groups);
    findings_.emplace(*pass.before->answers, pass.access.workspace(), pass.findings_memory);
  }
  if (pass.saved != nullptr) saver_.emplace(*pass.saved);
  if (pass.keys != nullptr) key_asker_.emplace(*pass.keys);
  if (pass.text != nullptr) text_asker_.emplace(*pass.text);
  if (pass.sink != nullptr) {
    encoder_ = pass.sink->make_encoder(records_);
    bytes_.reserve(2 * Results::kFullBytes);
  }
}

void AlignWorker::process(const ReadBatch& batch, const BatchTurn& turn) {
  if (loader_) loader_->start_batch(turn.number);
  if (saver_) saver_->start_batch(turn.number);
  const auto write = [this](std::string_view bytes) {
    pass_.sink->write(bytes);
    for (const auto field :
         {&AlignSummary::reads, &AlignSummary::aligned, &AlignSummary::tied, &AlignSummary::split,
          &AlignSummary::pairs, &AlignSummary::proper_pairs}) {
      pass_.summary->*field += std::exchange(counts_.*field, 0);
    }
  };
  Results results([this](std::string& bytes) { encoder_->seal(bytes); }, write, turn, bytes_);
  const AlignReporter::Visitor visit = [&](const Alignment& alignment) {
    encoder_->append(alignment, results.next_record());
    count(alignment);
  };
  for (std::size_t first = 0; first < batch.size();) {
    const std::uint32_t first_read = StoredReads::read_number(turn, first);
    first += aligner_.take_group(batch, first);
    work_on_group(first_read, visit);
  }
  if (encoder_) results.finish();
}

void AlignWorker::work_on_group(std::uint32_t first_read, const AlignReporter::Visitor& visit) {
  using Step = Aligner::Step;
  if (loader_) {
    aligner_.load([this](std::span<std::byte> bytes) { loader_->read(bytes); });
    SweptAnswers swept(aligner_, first_read, *findings_);
    if (aligner_.step() == Step::report) return aligner_.report(swept, visit);
    aligner_.step() == Step::chain ? aligner_.chain(swept) : aligner_.advance(swept);
    swept.skip_rest();
  } else {
    aligner_.seed();
  }

  while (aligner_.step() == Step::chain ? !key_asker_ : !text_asker_) {
    if (aligner_.step() == Step::report) return aligner_.report(direct_.text(), visit);
    aligner_.step() == Step::chain ? aligner_.chain(direct_.keys())
                                   : aligner_.advance(direct_.text());
  }
  key_asker_ ? ask_for_keys(aligner_, first_read, *key_asker_)
             : ask_for_text(aligner_, first_read, *text_asker_);
  aligner_.save([this](std::span<const std::byte> bytes) { saver_->write(bytes); });
}

void AlignWorker::count(const Alignment& alignment) {
  const auto has = [&](unsigned flags) { return (alignment.flags & flags) != 0; };
  const bool is_primary = !has(kSamSecondary | kSamSupplementary);
  counts_.split += std::exchange(follows_primary_, is_primary) && has(kSamSupplementary);
  if (!is_primary) return;
  ++counts_.reads;
  counts_.aligned += !has(kSamUnmapped);
  counts_.tied += !has(kSamUnmapped) && alignment.mapping_quality == 0;
  counts_.pairs += has(kSamFirstMate);
  counts_.proper_pairs += has(kSamFirstMate) && has(kSamProperPair);
}

void AlignWorker::finish() {
  if (saver_) saver_->finish();
  if (key_asker_) key_asker_->finish();
  if (text_asker_) text_asker_->finish();
}

}  // namespace exsa
