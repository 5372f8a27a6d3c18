#include "search/align/long/job/one_to_one.h"

#include <algorithm>
#include <vector>

#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"

namespace exsa {
namespace {

// Both have positions on the forward strand.
struct Claim {
  std::uint64_t begin;
  std::uint64_t end;
  std::uint64_t merit;
  std::uint64_t row;

  bool beats(const Claim& other) const {
    return merit != other.merit ? merit > other.merit : row < other.row;
  }
};
struct Grant {
  std::uint64_t row;
  std::uint64_t begin;
  std::uint64_t end;
};

/// A sweep along the reference.
void settle_claims(Sorter<Claim>& claims, Sorter<Grant>& grants) {
  // The best is first. Each outlasts all that beat it, or it could never win.
  std::vector<Claim> open;
  Grant latest{};
  std::uint64_t position = 0;
  const auto grant_until = [&](std::uint64_t stop) {
    while (!open.empty() && position < stop) {
      const Claim& best = open.front();
      if (best.row != latest.row || latest.end != position) {
        if (latest.end > latest.begin) grants.push(latest);
        latest = {best.row, position};
      }
      position = latest.end = std::min(best.end, stop);
      if (position == best.end) open.erase(open.begin());
    }
    position = stop;
  };
  for (claims.sort(); !claims.empty(); ++claims) {
    const Claim& claim = *claims;
    grant_until(claim.begin);
    const auto outlasts = [](const Claim& one, const Claim& other) {
      return one.beats(other) && one.end >= other.end;
    };
    if (std::ranges::any_of(open, [&](const Claim& other) { return outlasts(other, claim); })) {
      continue;
    }
    std::erase_if(open, [&](const Claim& other) { return outlasts(claim, other); });
    open.insert(std::ranges::lower_bound(open, claim, &Claim::beats), claim);
  }
  grant_until(kAllOnes);
  if (latest.end > latest.begin) grants.push(latest);
}

/// The part from the first to the last match within `kept` of the target.
StoredAlignment trimmed(const StoredAlignment& whole, Span kept, AlignmentStore::Reader& reader,
                        const PathScores& scores) {
  StoredAlignment part{.query = whole.query, .mapping_quality = whole.mapping_quality};
  StoredAlignment growing = part;
  GridPoint point;
  std::uint64_t number = whole.steps.begin;
  reader.visit_steps(whole, false, [&](std::span<const CigarStep> steps) {
    for (const CigarStep& step : steps) {
      const std::uint64_t base = whole.bases.begin + point.query;
      const std::uint64_t position = whole.target.begin + point.target;
      const std::uint64_t from = std::max(position, kept.begin);
      const std::uint64_t to = std::min(position + step.length, kept.end);
      point.advance(step);
      ++number;
      if (step.operation != CigarOperation::equal || from >= to) {
        if (growing.tally.matches > 0) growing.count(step, scores);
        continue;
      }
      if (growing.tally.matches == 0) {
        growing.head_trim = static_cast<std::uint32_t>(from - position);
        growing.bases.begin = base + growing.head_trim;
        growing.target.begin = from;
        growing.steps.begin = number - 1;
      }
      growing.count({step.operation, static_cast<std::uint32_t>(to - from)}, scores);
      growing.tail_trim = static_cast<std::uint32_t>(position + step.length - to);
      growing.bases.end = base + (to - position);
      growing.target.end = to;
      growing.steps.end = number;
      part = growing;
    }
  });
  return part;
}

}  // namespace

void keep_one_to_one(AlignmentStore& store, const TargetAxis& axis, const LongPreset& preset,
                     Workspace& workspace) {
  constexpr MemoryNeed kSorters{"two sorts of alignments", 1, 0, 64 * kMiB};
  constexpr unsigned kMeritBits = 48;
  AlignmentStore::Reader reader(store);
  const std::uint64_t memory =
      MemoryPlan(workspace, {kSorters, fixed_need("the new rows", kMiB)}).first() / 2;
  const unsigned position_bits = bits_for(axis.length());
  const unsigned row_bits = bits_for(store.size());
  Sorter<Claim> claims(workspace, memory, {position_bits, position_bits, kMeritBits, row_bits});
  for (std::uint64_t row = 0; row < store.size(); ++row) {
    const StoredAlignment alignment = reader[row];
    const auto [begin, end] = axis.forward(alignment.target);
    claims.push({begin, end, static_cast<std::uint64_t>(alignment.merit), row});
  }
  Sorter<Grant> grants(workspace, memory, {row_bits, position_bits, position_bits});
  settle_claims(claims, grants);
  store.rewrite([&](const AlignmentStore::RowSink& keep) {
    for (grants.sort(); !grants.empty(); ++grants) {
      const StoredAlignment whole = reader[grants->row];
      Span kept{grants->begin, grants->end};
      if (axis.is_reverse(whole.target.begin)) kept = axis.mirror(kept);
      if (kept == whole.target) {
        keep(whole);
        continue;
      }
      const StoredAlignment part = trimmed(whole, kept, reader, preset.scores);
      if (part.merit > 0 && part.merit >= preset.least_merit) keep(part);
    }
  });
}

}  // namespace exsa
