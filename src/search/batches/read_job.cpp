#include "search/batches/read_job.h"

#include <utility>

namespace exsa {
namespace {

/// While each query may cost many pages, few are taken before the cost is looked at again.
constexpr std::uint64_t kFewReadsBytes = 1 * kKiB;
/// A pipe is taken to hold this many times what it has given so far.
constexpr double kUnknownInputFactor = 4;

}  // namespace

void ReadJob::run() {
  if (access().sweeps()) {
    answer_reads([this](ReadBatch& batch) { return fill_while_pages_are_cheap(batch); });
    if (has_ended_ && !postponed_) return;
    if (check_room_for_sweeps()) {
      stored_.emplace(workspace());
      return answer_in_batches();
    }
  }
  answer_reads([this](ReadBatch& batch) { return fill_and_report(batch, ReadBatch::kFullBytes); });
}

std::uint64_t ReadJob::store(std::uint64_t bytes) {
  const double before = share_read();
  const auto source = [&](ReadBatch& batch) {
    access().report(before);
    return fill(batch, ReadBatch::kFullBytes);
  };
  return stored_->store(source, bytes);
}
void ReadJob::search(Span units, const Progress& progress) {
  stored_->select(units.size());
  if (access().sweeps()) sweep(*stored_, progress);
}
void ReadJob::answer(Span /*units*/, const Progress& progress) {
  answer_reads(stored_->read(progress));
  stored_->drop();
}

bool ReadJob::fill_while_pages_are_cheap(ReadBatch& batch) {
  if (!access().pages_are_cheap() || !fill_and_report(batch, kFewReadsBytes)) return false;
  // A closed batch may hold far more than the few reads that were asked for.
  const std::uint64_t pages =
      batch.cost() + (batch.is_closed() ? batch.size() * lookups_per_query() : 0);
  if (pages == 0 || access().pages_are_cheap(pages)) return true;
  postponed_ = std::move(batch);
  return false;
}

bool ReadJob::fill(ReadBatch& batch, std::uint64_t bytes) {
  if (postponed_) {
    batch = *std::exchange(postponed_, std::nullopt);
    return true;
  }
  batch.clear();
  bytes = workspace().buffer_bytes(bytes);
  while (!has_ended_ && !batch.is_full(bytes)) has_ended_ = !read(batch);
  return batch.size() > 0;
}

bool ReadJob::fill_and_report(ReadBatch& batch, std::uint64_t bytes) {
  const double before = share_read();
  if (!fill(batch, bytes)) return false;
  queries_ += batch.size();
  if (access().fits()) {
    const double done = share_read();
    const double factor = has_ended_ ? 1 : (done > 0 ? 1 / done : kUnknownInputFactor);
    access().expect(
        static_cast<std::uint64_t>(factor * static_cast<double>(queries_ * lookups_per_query())));
  }
  access().report(before, false);
  return true;
}

}  // namespace exsa
