#include "search/batches/batch_loop.h"

#include <algorithm>

#include "extmem/memory_share.h"

namespace exsa {
namespace {

/// Of the scratch space, for the queries. Their look-ups and findings take several times as much.
constexpr MemoryShare kQueriesShare{1, 8};
/// Of the index's size.
constexpr MemoryShare kLargestBatchShare{1, 2};
constexpr std::uint64_t kLeastLargestBatch = 8 * kMiB;
constexpr std::uint64_t kLeastScratch = 8 * kMiB;
/// Of a batch's time.
constexpr double kSearchShare = 0.8;

std::uint64_t batch_bytes(IndexAccess& access) {
  const std::uint64_t largest =
      std::max(kLargestBatchShare.of(access.index().manifest().total_bytes()), kLeastLargestBatch);
  return std::min(largest, kQueriesShare.of(access.workspace().scratch().room()));
}

/// Returns whether the search kept within the quota. One that has no way left to shrink throws.
bool try_search(IndexAccess& access, BatchJob& job, Span units, const Progress& progress) {
  try {
    job.search(units, progress);
    return true;
  } catch (const ScratchQuotaError&) {
    if (units.size() == 1 && !access.sweeps()) throw;
    job.forget();
    return false;
  }
}

}  // namespace

bool check_room_for_sweeps(IndexAccess& access) {
  ScratchSpace& scratch = access.workspace().scratch();
  scratch.open();
  access.allow_sweeps(scratch.room() >= kLeastScratch);
  return access.sweeps();
}

void answer_in_batches(IndexAccess& access, BatchJob& job) {
  const bool sweeps = access.sweeps();
  double read_before = job.share_read();
  std::uint64_t most_units = kAllOnes;
  while (const std::uint64_t count = job.store(batch_bytes(access))) {
    const double read = job.share_read();
    const Progress batch_progress = [&](double done) {
      access.report(read < 0 ? kUnknownShare : read_before + (read - read_before) * done);
    };
    for (std::uint64_t done = 0; done < count;) {
      const Span units{done, done + std::min(most_units, count - done)};
      const Progress progress =
          part_of(batch_progress, share(units.begin, count), share(units.end, count));
      progress(0);
      if (!try_search(access, job, units, part_of(progress, 0, kSearchShare))) {
        if (units.size() == 1) access.allow_sweeps(false);
        most_units = divide_up(units.size(), 2);
        continue;
      }
      job.answer(units, part_of(progress, kSearchShare, 1));
      job.forget();
      access.allow_sweeps(sweeps);
      // The next queries may well find less.
      if (units.size() == most_units) most_units += divide_up(most_units, 4);
      done = units.end;
    }
    read_before = read;
  }
}

}  // namespace exsa
