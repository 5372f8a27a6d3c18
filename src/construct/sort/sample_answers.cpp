#include "construct/sort/sample_answers.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "extmem/containers/range_minimum.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// Holds one file's entries for a segment.
class SegmentColumn {
 public:
  SegmentColumn(const DataFile& file, unsigned width, std::uint64_t samples, MemoryBudget& budget)
      : file_(file),
        width_(width),
        bytes_(budget, round_up(samples * width, kPageBytes) + 2 * kPageBytes, Contents::any) {}

  RangeMinimum::Values load(Span samples, unsigned threads) {
    constexpr std::uint64_t kTaskBytes = 2 * kMiB;
    const Span bytes{round_down(samples.begin * width_, kPageBytes),
                     round_up(samples.end * width_, kPageBytes)};
    run_tasks(threads, divide_up(bytes.size(), kTaskBytes), [&](TaskQueue& tasks) {
      while (const auto task = tasks.next()) {
        const std::uint64_t done = *task * kTaskBytes;
        file_.read_pages(bytes.begin + done,
                         bytes_.bytes().subspan(done, std::min(kTaskBytes, bytes.size() - done)));
      }
    });
    return {&bytes_[samples.begin * width_ - bytes.begin], samples.size(), width_};
  }

 private:
  const DataFile& file_;
  unsigned width_;
  Buffer<std::byte> bytes_;
};

struct LoadedSegment {
  RangeMinimum::Values packed_lcps;
  RangeMinimum::Values positions;
  const RangeMinimum& least_lcp;
  LcpPacking coding;
};

/// Returns the end of the answers, beyond which it writes up to eight bytes.
std::byte* answer_list(const LoadedSegment segment, std::span<const SampleQuestion> questions,
                       std::byte* answers) {
  constexpr std::size_t kAhead = 12;  // Enough prefetches to hide a miss.
  const auto put = [&](std::uint64_t value, unsigned width) {
    std::memcpy(answers, &value, sizeof value);
    answers += width;
  };
  for (std::size_t at = 0; at < questions.size(); ++at) {
    const Span coming = questions[std::min(at + kAhead, questions.size() - 1)].samples();
    for (const std::uint64_t sample : {coming.begin, coming.end}) {
      __builtin_prefetch(segment.packed_lcps.bytes + sample * segment.packed_lcps.width);
      __builtin_prefetch(segment.positions.bytes + sample * segment.positions.width);
    }
    const SampleQuestion question = questions[at];
    const Span samples = question.samples();
    const std::uint64_t growth = segment.coding.of_letters(question.distance());
    if (question.kind() == SampleQuestion::Kind::least_lcp) {
      put(segment.least_lcp(samples.begin, samples.end) + growth, segment.packed_lcps.width);
      continue;
    }
    for (std::uint64_t sample = samples.begin; sample < samples.end; ++sample) {
      put(segment.positions[sample] - question.distance(), segment.positions.width);
      put(segment.packed_lcps[sample] + growth, segment.packed_lcps.width);
    }
  }
  return answers;
}

void answer_batches(const LoadedSegment& segment, std::span<PendingArrays::Batch* const> batches,
                    PendingArrays& pending, Workspace& workspace, const Progress& progress) {
  using QuestionList = PendingArrays::QuestionList;
  const std::uint64_t room = pending.content_bytes();
  const MemoryPlan plan(workspace, {thread_need("two lists, and their answers", 4 * room)});
  run_tasks(plan.threads(), batches.size(), [&](TaskQueue& tasks) {
    const Buffer<std::byte> lists(workspace.memory(), 2 * room, Contents::any);
    const Buffer<std::byte> answers(workspace.memory(), 2 * room, Contents::any);
    std::array<Transfers, 2> writes;
    std::size_t turn = 0;
    const auto bytes_of = [&](std::uint64_t task) {
      const PendingArrays::Batch& batch = *batches[task];
      const std::uint64_t offset = batch.offset + batch.next_list.offset;
      return Span{offset, offset + batch.next_list.bytes()};
    };
    work_on_reads(
        tasks, pending.file(), lists.bytes(), bytes_of,
        [&](std::uint64_t task, const std::byte* list) {
          PendingArrays::Batch& batch = *batches[task];
          const std::span questions(
              reinterpret_cast<const SampleQuestion*>(list + sizeof(QuestionList)),
              batch.next_list.question_count);
          std::byte* const first = &answers[turn * room];
          writes[turn].wait();
          const std::size_t size =
              round_up(answer_list(segment, questions, first) - first, kPageBytes);
          writes[turn].write(pending.file(), batch.offset + batch.answered_bytes, {first, size});
          if (!writes[turn].is_idle()) turn = 1 - turn;
          batch.answered_bytes += size;
          batch.next_list = load<QuestionList>(list);
          progress(share(task + 1, batches.size()));
        });
    for (Transfers& write : writes) write.wait();
  });
}

}  // namespace

void answer_questions(PendingArrays& pending, const LcpPacking& coding, Workspace& workspace,
                      const Progress& progress) {
  const SampleTable& table = pending.table();
  const std::uint64_t size = pending.segment_samples();
  SegmentColumn packed_lcps(table.packed_lcps, table.packed_lcp_bytes, size, workspace.memory());
  SegmentColumn positions(table.positions, table.position_bytes, size, workspace.memory());
  const std::span batches = pending.sorted_batches();
  for (std::uint64_t segment = 0; segment < pending.segment_count(); ++segment) {
    std::vector<PendingArrays::Batch*> asking;
    for (PendingArrays::Batch& batch : batches) {
      if (batch.next_list.segment == segment) asking.push_back(&batch);
    }
    if (asking.empty()) continue;
    const Span samples{segment * size, std::min(table.count, (segment + 1) * size)};
    const RangeMinimum::Values values = packed_lcps.load(samples, workspace.threads());
    const RangeMinimum least_lcp(values, workspace.memory(), workspace.threads());
    answer_batches({values, positions.load(samples, workspace.threads()), least_lcp, coding},
                   asking, pending, workspace,
                   part_of(progress, share(segment, pending.segment_count()),
                           share(segment + 1, pending.segment_count())));
  }
}

}  // namespace exsa
