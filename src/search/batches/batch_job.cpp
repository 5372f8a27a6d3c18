#include "search/batches/batch_job.h"

#include <algorithm>

namespace exsa {
namespace {

/// Over a batch's queries. Their look-ups and findings take several times as much as they do.
constexpr std::uint64_t kScratchPerBatch = 8;
/// A batch may have half the index's size, or this much for a small index.
constexpr std::uint64_t kLeastLargestBatch = 8 * kMiB;
/// With less, the half-empty extents of the buckets would fill it.
constexpr std::uint64_t kLeastScratch = 8 * kMiB;
/// Of a batch's time.
constexpr double kSearchShare = 0.8;

std::uint64_t batch_bytes(IndexAccess& access) {
  const std::uint64_t largest =
      std::max(access.index().manifest().total_bytes() / 2, kLeastLargestBatch);
  return std::min(largest, access.workspace().scratch().room() / kScratchPerBatch);
}

}  // namespace

/// Returns whether the search kept within the quota. One that has no way left to shrink throws.
bool BatchJob::try_search(Span units, const Progress& progress) {
  try {
    search(units, progress);
    return true;
  } catch (const ScratchQuotaError&) {
    if (units.size() == 1 && !access_.sweeps()) throw;
    forget();
    return false;
  }
}

bool BatchJob::check_room_for_sweeps() {
  ScratchSpace& scratch = access_.workspace().scratch();
  scratch.open();
  access_.allow_sweeps(scratch.room() >= kLeastScratch);
  return access_.sweeps();
}

void BatchJob::answer_in_batches() {
  const bool sweeps = access_.sweeps();
  double read_before = share_read();
  std::uint64_t most_units = kAllOnes;
  while (const std::uint64_t count = store(batch_bytes(access_))) {
    const double read = share_read();
    const Progress batch_progress = [&](double done) {
      access_.report(read < 0 ? kUnknownShare : read_before + (read - read_before) * done);
    };
    for (std::uint64_t done = 0; done < count;) {
      const Span units{done, done + std::min(most_units, count - done)};
      const Progress progress =
          part_of(batch_progress, share(units.begin, count), share(units.end, count));
      progress(0);
      if (!try_search(units, part_of(progress, 0, kSearchShare))) {
        if (units.size() == 1) access_.allow_sweeps(false);
        most_units = divide_up(units.size(), 2);
        continue;
      }
      answer(units, part_of(progress, kSearchShare, 1));
      forget();
      access_.allow_sweeps(sweeps);
      // The next queries may well find less.
      if (units.size() == most_units) most_units += divide_up(most_units, 4);
      done = units.end;
    }
    read_before = read;
  }
}

}  // namespace exsa
