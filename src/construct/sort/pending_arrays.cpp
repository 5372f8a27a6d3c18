#include "construct/sort/pending_arrays.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "construct/item_layout.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// A larger segment misses the processor's cache more often, so it is taken only to keep them few.
constexpr std::uint64_t kBestSegmentBytes = 32 * kMiB;
constexpr std::uint64_t kFewSegments = 16;
/// Smaller batches stay in the processor's cache, but a list should not be tiny.
constexpr std::uint64_t kBestBatchBytes = 768 * kKiB;
constexpr std::uint64_t kBestListBytes = 64 * kKiB;

/// The last item of a batch may ask each segment, whose list also has a header and is listed.
constexpr std::uint64_t kReservedForSegment = 64;
/// The items of one call, the run of the last, and the padding of the front.
constexpr std::uint64_t kReservedForItems = 8 * PendingArrays::Writer::kMostItems + 2 * kPageBytes;

}  // namespace

PendingArrays::Front::Front(const Batch& batch, const SampleTable& table)
    : routes(batch.list_count * sizeof(QuestionList)),
      packed_lcps(routes + batch.route_count * sizeof(Route)),
      followers(packed_lcps + batch.item_count),
      positions(followers + (table.has_runs() ? batch.item_count : 0)),
      end(positions + std::uint64_t{batch.item_count} * table.position_bytes) {}

PendingArrays::PendingArrays(const SampleTable& table, std::uint64_t most_segment_samples,
                             Workspace& workspace)
    : table_(table), file_(workspace.scratch()) {
  const std::uint64_t best_bytes =
      std::max(kBestSegmentBytes, table.count * table.entry_bytes() / kFewSegments);
  // A thread holds up to five batches' worth, in the last step.
  constexpr MemoryNeed kBatches{.name = "five batches", .weight = 5, .is_per_thread = true};
  const std::uint64_t for_batch = MemoryPlan(workspace, {kBatches, {"the sort", 11}}).first() / 5;
  const std::uint64_t segment_bytes =
      MemoryPlan(workspace, {{"a segment and its minima", 3, 0, best_bytes}, {"the lists", 2}})
          .first();
  const std::uint64_t most_samples =
      std::min({segment_bytes * 4 / (4 * table.entry_bytes() + 1),
                SampleQuestion::kMostSegmentSamples / 2, most_segment_samples});
  segment_samples_ =
      round_up(table.count / divide_up(table.count + 1, most_samples) + 1, ItemLayout::kLongestRun);
  const std::uint64_t wanted =
      std::min(for_batch, std::max(kBestBatchBytes, segment_count() * kBestListBytes));
  // However tight memory is, the padding takes no more than two thirds of a batch.
  const std::uint64_t padding = segment_count() * kPageBytes;
  full_bytes_ = workspace.buffer_bytes(
      std::max(kReservedForItems + padding / 2, subtract_or_zero(wanted, padding)));
}

std::uint64_t PendingArrays::content_bytes() const {
  return round_up(full_bytes_ + kReservedForItems + segment_count() * kReservedForSegment,
                  kPageBytes);
}

std::uint64_t PendingArrays::batch_bytes() const {
  return content_bytes() + segment_count() * kPageBytes;
}

std::uint64_t PendingArrays::least_memory(std::uint64_t table_bytes) {
  // With M bytes, there are at most 2 * table_bytes / M segments. In each step, a thread's buffers
  // fit beside the rest if a page for each segment takes a fifth of M.
  constexpr double kFactor = 2.0 * 5 * kPageBytes;
  return static_cast<std::uint64_t>(std::sqrt(static_cast<double>(table_bytes) * kFactor));
}

std::uint64_t PendingArrays::add(Batch batch, std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  batch.offset = std::exchange(file_bytes_, file_bytes_ + bytes);
  batches_.push_back(batch);
  return batch.offset;
}

std::span<PendingArrays::Batch> PendingArrays::sorted_batches() {
  std::ranges::sort(batches_, {}, [](const Batch& batch) { return batch.ranks.begin; });
  return batches_;
}

PendingArrays::Writer::Writer(PendingArrays& pending, Workspace& workspace)
    : pending_(pending),
      table_(pending.table_),
      item_bytes_(table_.has_runs() ? 2 + table_.position_bytes : 1),
      segments_(pending.segment_count()) {
  MemoryBudget& budget = workspace.memory();
  const std::uint64_t most_items = pending.content_bytes() / item_bytes_;
  const std::uint64_t most_questions =
      pending.content_bytes() / (sizeof(SampleQuestion) + sizeof(Route));
  packed_lcps_ = {budget, most_items, Contents::any};
  followers_ = {budget, table_.has_runs() ? most_items : 0, Contents::any};
  positions_ = {budget, most_items * table_.position_bytes + sizeof(std::uint64_t), Contents::any};
  questions_ = {budget, most_questions, Contents::any};
  routes_ = {budget, most_questions, Contents::any};
  bytes_ = {budget, pending.batch_bytes(), Contents::any};
}

void PendingArrays::Writer::ask(SampleQuestion::Kind kind, Span samples, std::uint64_t distance,
                                Route flags) {
  const std::uint64_t segment = samples.begin / pending_.segment_samples_;
  const std::uint64_t first = segment * pending_.segment_samples_;
  const SampleQuestion question(kind, {samples.begin - first, samples.end - first}, distance);
  questions_[batch_.route_count] = question;
  routes_[batch_.route_count++] = static_cast<Route>(segment | flags);
  const std::uint64_t answer_bytes = question.answer_bytes(table_);
  ++segments_[segment].question_count;
  segments_[segment].answer_bytes += answer_bytes;
  used_ += sizeof(Route) + std::max(sizeof question, answer_bytes);
}

void PendingArrays::Writer::ask_least_lcp(Span samples, std::uint64_t distance) {
  for (std::uint64_t end;
       (end = round_up(samples.begin + 1, pending_.segment_samples_)) < samples.end;
       samples.begin = end) {
    ask(SampleQuestion::Kind::least_lcp, {samples.begin, end}, distance, kMoreRoutes);
  }
  ask(SampleQuestion::Kind::least_lcp, samples, distance, 0);
}

void PendingArrays::Writer::ask_followers(Span samples, std::uint64_t distance) {
  ask(SampleQuestion::Kind::followers, samples, distance, 0);
  batch_.ranks.end += samples.size();
}

void PendingArrays::Writer::append(std::span<const std::uint8_t> packed_lcps,
                                   const std::uint8_t* followers, const std::uint64_t* positions) {
  std::ranges::copy(packed_lcps, &packed_lcps_[batch_.item_count]);
  if (table_.has_runs()) {
    std::copy_n(followers, packed_lcps.size(), &followers_[batch_.item_count]);
    std::byte* next = &positions_[std::size_t{batch_.item_count} * table_.position_bytes];
    for (std::size_t at = 0; at < packed_lcps.size(); ++at, next += table_.position_bytes) {
      std::memcpy(next, &positions[at], sizeof *positions);
    }
  }
  batch_.item_count += static_cast<std::uint32_t>(packed_lcps.size());
  batch_.ranks.end += packed_lcps.size();
  used_ += packed_lcps.size() * item_bytes_;
}

/// Returns where the last ends.
std::uint64_t PendingArrays::Writer::lay_out_lists(const Front& front) {
  std::uint64_t offset = batch_.answered_bytes = round_up(front.end, kPageBytes);
  QuestionList answered{.offset = offset};
  std::byte* listed = bytes_.data();
  // The lists are linked: the batch holds the QuestionList of the first, and each starts with that
  // of the next.
  void* announcement = &batch_.next_list;
  for (std::uint32_t segment = 0; segment < segments_.size(); ++segment) {
    SegmentUse& use = segments_[segment];
    if (use.question_count == 0) continue;
    const QuestionList list{offset, segment, static_cast<std::uint32_t>(use.question_count)};
    std::memcpy(std::exchange(announcement, &bytes_[offset]), &list, sizeof list);
    answered.segment = segment;
    std::memcpy(std::exchange(listed, listed + sizeof list), &answered, sizeof list);
    answered.offset += round_up(use.answer_bytes, kPageBytes);
    const std::uint64_t size = std::max(list.bytes(), round_up(use.answer_bytes, kPageBytes));
    use = {.next_question = offset + sizeof list};
    offset += size;
  }
  const QuestionList none{};
  std::memcpy(announcement, &none, sizeof none);
  return offset;
}

void PendingArrays::Writer::move_to(std::uint64_t rank) {
  if (batch_.item_count > 0) {
    transfer_.wait();
    for (const SegmentUse& use : segments_) batch_.list_count += use.question_count > 0;
    const Front front(batch_, table_);
    const std::uint64_t size = lay_out_lists(front);
    std::memcpy(&bytes_[front.routes], routes_.data(), front.packed_lcps - front.routes);
    std::memcpy(&bytes_[front.packed_lcps], packed_lcps_.data(), batch_.item_count);
    if (table_.has_runs()) {
      std::memcpy(&bytes_[front.followers], followers_.data(), batch_.item_count);
      std::memcpy(&bytes_[front.positions], positions_.data(), front.end - front.positions);
    }
    for (std::size_t at = 0; at < batch_.route_count; ++at) {
      std::uint64_t& next = segments_[routes_[at] & ~kMoreRoutes].next_question;
      std::memcpy(&bytes_[next], &questions_[at], sizeof(SampleQuestion));
      next += sizeof(SampleQuestion);
    }
    write(pending_.add(batch_, size));
  }
  batch_ = {.ranks = {rank, rank}};
  used_ = 0;
}

/// The room that a list keeps for longer answers is not written.
void PendingArrays::Writer::write(std::uint64_t offset) {
  Span unwritten{0, batch_.answered_bytes};
  const auto write_all = [&] {
    transfer_.write(pending_.file_, offset + unwritten.begin,
                    bytes_.bytes().subspan(unwritten.begin, unwritten.size()));
  };
  for (QuestionList list = batch_.next_list; list.segment != QuestionList::kNoSegment;
       list = load<QuestionList>(&bytes_[list.offset])) {
    if (list.offset != unwritten.end) {
      write_all();
      unwritten.begin = list.offset;
    }
    unwritten.end = list.offset + list.bytes();
  }
  write_all();
}

void PendingArrays::Writer::finish() {
  flush();
  transfer_.wait();
}

}  // namespace exsa
