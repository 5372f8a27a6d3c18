#include "search/batches/read_job.h"

#include <optional>
#include <utility>

#include "search/batches/batch_loop.h"

namespace exsa {
namespace {

/// While each query may cost many pages, few are taken before the cost is looked at again.
constexpr std::uint64_t kFewReadsBytes = 1 * kKiB;
/// A pipe is taken to hold this many times what it has given so far.
constexpr double kUnknownInputFactor = 4;

class ReadRun final : public BatchJob {
 public:
  ReadRun(IndexAccess& access, ReadJob& job) : access_(access), job_(job) {}

  void run() {
    if (access_.sweeps()) {
      job_.answer([this](ReadBatch& batch) { return read_while_pages_are_cheap(batch); });
      if (has_ended_ && !postponed_) return;
      if (check_room_for_sweeps(access_)) {
        stored_.emplace(access_.workspace());
        return answer_in_batches(access_, *this);
      }
    }
    job_.answer([this](ReadBatch& batch) { return read_and_report(batch, ReadBatch::kFullBytes); });
  }

  std::uint64_t store(std::uint64_t bytes) override {
    const double before = share_read();
    const auto source = [&](ReadBatch& batch) {
      access_.report(before);
      return read(batch, ReadBatch::kFullBytes);
    };
    return stored_->store(source, bytes);
  }
  double share_read() const override { return job_.share_read(); }
  void search(Span units, const Progress& progress) override {
    stored_->select(units.size());
    if (access_.sweeps()) job_.sweep(*stored_, progress);
  }
  void answer(Span /*units*/, const Progress& progress) override {
    job_.answer(stored_->read(progress));
    stored_->drop();
  }
  void forget() override { job_.forget(); }

 private:
  bool read_while_pages_are_cheap(ReadBatch& batch) {
    if (!access_.pages_are_cheap() || !read_and_report(batch, kFewReadsBytes)) return false;
    // A closed batch may hold far more than the few reads that were asked for.
    const std::uint64_t pages =
        batch.cost() + (batch.is_closed() ? batch.size() * job_.lookups_per_query() : 0);
    if (pages == 0 || access_.pages_are_cheap(pages)) return true;
    postponed_ = std::move(batch);
    return false;
  }

  bool read(ReadBatch& batch, std::uint64_t bytes) {
    if (postponed_) {
      batch = *std::exchange(postponed_, std::nullopt);
      return true;
    }
    batch.clear();
    bytes = access_.workspace().buffer_bytes(bytes);
    while (!has_ended_ && !batch.is_full(bytes)) has_ended_ = !job_.read(batch);
    return batch.size() > 0;
  }

  bool read_and_report(ReadBatch& batch, std::uint64_t bytes) {
    const double before = share_read();
    if (!read(batch, bytes)) return false;
    queries_ += batch.size();
    if (access_.fits()) {
      const double read = share_read();
      const double factor = has_ended_ ? 1 : (read > 0 ? 1 / read : kUnknownInputFactor);
      access_.expect(static_cast<std::uint64_t>(
          factor * static_cast<double>(queries_ * job_.lookups_per_query())));
    }
    access_.report(before, false);
    return true;
  }

  IndexAccess& access_;
  ReadJob& job_;
  std::optional<StoredReads> stored_;
  std::optional<ReadBatch> postponed_;  ///< Read, but too costly for single pages.
  std::uint64_t queries_ = 0;
  bool has_ended_ = false;
};

}  // namespace

void answer_reads(IndexAccess& access, ReadJob& job) { ReadRun(access, job).run(); }

}  // namespace exsa
