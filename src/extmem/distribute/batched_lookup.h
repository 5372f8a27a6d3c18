#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "extmem/distribute/buckets.h"
#include "util/tasks.h"

namespace exsa {

/// Looks up a long sequence of questions in a table larger than memory, with no random I/O and no
/// sorting. Questions queue up by the table's segment, each segment is loaded once to answer its
/// queue, and the answers are taken from the queues in the order in which the questions came.
///
/// I/O:    Each question, its answer and two bytes for its segment are written and read once.
/// Memory: `memory` while asking and while taking answers, but at least a page for each segment.
template <class Question, class Answer>
class BatchedLookup {
 public:
  static constexpr std::size_t kMostSegments = 1 << 16;
  /// What each thread needs in `answer`, beside its segment.
  static constexpr std::uint64_t kAnswerMemory = 512 * kKiB;

  /// Answers a batch of questions that belong to one segment.
  using Oracle = std::function<void(std::span<const Question>, std::span<Answer>)>;

  BatchedLookup(Workspace& workspace, std::size_t segments, std::uint64_t memory)
      : workspace_(workspace),
        memory_(memory),
        queues_(workspace, segments + 1),
        answers_(workspace, segments),
        writer_(std::in_place, queues_, memory) {
    if (segments > kMostSegments) {
      // Segments grow with the budget, though by less than its share if each thread has one.
      throw UsageError(
          "this input needs more memory; " +
          advise_memory(2 * workspace.memory().capacity() * (segments / kMostSegments + 1)));
    }
  }

  void ask(std::size_t segment, const Question& question) {
    writer_->push(segment, question);
    writer_->push(route_queue(), static_cast<std::uint16_t>(segment));
  }

  /// Ends the questions. `load` is called for each segment that has any, on several threads.
  /// Whatever it holds is freed before the answers take their memory.
  void answer(std::function<Oracle(std::size_t segment)> load) {
    writer_->finish();
    writer_.reset();
    run_tasks(workspace_.threads(), answers_.count(), [&](TaskQueue& segments) {
      while (const auto segment = segments.next()) {
        if (queues_.item_bytes(*segment) > 0) answer_queue(*segment, load(*segment));
      }
    });
    load = nullptr;
    const std::uint64_t share = memory_ / queues_.count();
    route_.emplace(queues_, route_queue(), workspace_.memory(), share);
    readers_.reserve(answers_.count());
    while (readers_.size() < answers_.count()) {
      readers_.emplace_back(answers_, readers_.size(), workspace_.memory(), share);
    }
  }

  /// The answer to the next question.
  Answer next() { return readers_[route_->next()].next(); }

 private:
  std::size_t route_queue() const { return answers_.count(); }

  void answer_queue(std::size_t segment, const Oracle& oracle) {
    constexpr std::size_t kBatch = 64 * kKiB / std::max(sizeof(Question), sizeof(Answer));
    const Buffer<Question> questions(workspace_.memory(), kBatch);
    const Buffer<Answer> answers(workspace_.memory(), kBatch);
    BucketWriter writer(answers_, {segment, segment + 1}, kAnswerMemory - 128 * kKiB);
    for (std::uint64_t left = queues_.item_bytes(segment) / sizeof(Question); left > 0;) {
      const std::size_t count =
          std::min(queues_.take(segment, questions.first(kBatch)).size(), left);
      oracle(questions.first(count), answers.first(count));
      for (const Answer& answer : answers.first(count)) writer.push(0, answer);
      left -= count;
    }
    writer.finish();
  }

  Workspace& workspace_;
  std::uint64_t memory_;
  Buckets queues_;
  Buckets answers_;
  std::optional<BucketWriter> writer_;
  std::optional<BucketReader<std::uint16_t>> route_;
  std::vector<BucketReader<Answer>> readers_;
};

}  // namespace exsa
