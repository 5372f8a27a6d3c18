#include "analysis/kmers/flank_join.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "exsa/mappability.h"

namespace exsa {
namespace {

constexpr std::uint64_t kListBlockBytes = 32 * kKiB;
/// One such block is gone through for each copy of another, so it should stay in the cache.
constexpr std::uint64_t kJoinedBlockBytes = 256 * kKiB;
constexpr std::uint64_t kWordsPerPulse = 4 * kKiB;

// In a list, the flank of that list's side comes first. It is the near one, and the other the far.
constexpr std::size_t kNear = 0;
constexpr std::size_t kFar = 1;

std::uint64_t flank_length(const std::uint64_t* copy, std::size_t flank) {
  return copy[1] >> 32 * flank & low_bits(32);
}

/// Sets the low bit of each base that differs.
std::uint64_t mark_differences(std::uint64_t one, std::uint64_t other) {
  return ((one ^ other) | (one ^ other) >> 1) & 0x5555555555555555;
}

/// The mismatches between the same flank of two copies, from the seed outwards.
class MismatchWalk {
 public:
  MismatchWalk(const std::uint64_t* one, const std::uint64_t* other, std::size_t flank)
      : one_(one + FlankShape::kHeadWords + flank),
        other_(other + FlankShape::kHeadWords + flank),
        end_(std::min(flank_length(one, flank), flank_length(other, flank))),
        marks_(mark_differences(*one_, *other_)) {}

  /// Where the shorter flank ends.
  std::uint64_t end() const { return end_; }
  /// How many letters lie before the next mismatch, or else `end()`.
  std::uint64_t next() {
    while (marks_ == 0) {
      if (32 * ++word_ >= end_) return end_;
      marks_ = mark_differences(one_[2 * word_], other_[2 * word_]);
    }
    const std::uint64_t offset = 32 * word_ + std::countr_zero(marks_) / 2;
    marks_ &= marks_ - 1;
    return std::min(offset, end_);
  }

 private:
  const std::uint64_t* one_;
  const std::uint64_t* other_;
  std::uint64_t end_;
  std::uint64_t marks_;
  std::uint64_t word_ = 0;
};

/// Calls `visit(reach)` for the k-mers around the seed of two copies that are alike, but would not
/// be one letter further to the near side. They have `reach` letters on that side. Only k-mers in
/// which no other seed lies nearer count, so that none is met twice.
template <class Visitor>
void for_each_step(const FlankShape& shape, const std::uint64_t* one, const std::uint64_t* other,
                   Visitor&& visit) {
  std::array<std::uint64_t, kMostKmerMismatches + 1> far_mismatches;
  MismatchWalk far(one, other, kFar);
  for (unsigned number = 0; number <= shape.mismatches; ++number) {
    far_mismatches[number] = far.next();
  }
  MismatchWalk near(one, other, kNear);
  for (std::uint64_t allowed = shape.mismatches, run_start = 0;; --allowed) {
    const std::uint64_t reach = near.next();
    if (reach > shape.spare || reach - run_start >= shape.seed) return;
    const std::uint64_t far_reach = shape.spare - reach;
    const bool is_at_break = reach == near.end();
    // The k-mers one letter on gain a mismatch. That is one too many only if these have as many as
    // they may, and do not lose one at their far end.
    const bool is_full = allowed == 0 || far_mismatches[allowed - 1] + 1 < far_reach;
    if (far_mismatches[allowed] >= far_reach && (is_at_break || is_full)) visit(reach);
    if (is_at_break || allowed == 0) return;
    run_start = reach + 1;
  }
}

/// Tallies the steps of one copy against others, by reach. Returns how many reaches it has listed.
///
/// A k-mer has at least half of its spare letters on one side of the seed. So most pairs are ruled
/// out by the first word of each flank, in a loop without branches.
EXSA_CPU_DISPATCH std::size_t tally_steps(const FlankShape& given_shape, const std::uint64_t* copy,
                                          std::span<const std::uint64_t> others,
                                          std::uint32_t* tally, std::uint32_t* tallied) {
  const FlankShape shape = given_shape;
  const std::size_t stride = shape.copy_words();
  const std::uint64_t half = low_bits(2 * divide_up(shape.spare, 2));
  const std::uint64_t near = copy[FlankShape::kHeadWords + kNear];
  const std::uint64_t far = copy[FlankShape::kHeadWords + kFar];
  std::array<const std::uint64_t*, 256> promising;
  std::size_t listed = 0;
  while (!others.empty()) {
    const std::span group = others.first(std::min(others.size(), promising.size() * stride));
    others = others.subspan(group.size());
    std::size_t count = 0;
    for (const std::uint64_t* other = group.data(); other != others.data(); other += stride) {
      const int fewer = std::min(
          std::popcount(mark_differences(near, other[FlankShape::kHeadWords + kNear]) & half),
          std::popcount(mark_differences(far, other[FlankShape::kHeadWords + kFar]) & half));
      promising[count] = other;
      count += static_cast<unsigned>(fewer) <= shape.mismatches;
    }
    for (const std::uint64_t* other : std::span(promising).first(count)) {
      if (other[0] == copy[0]) continue;
      for_each_step(shape, copy, other, [&](std::uint64_t reach) {
        if (tally[reach]++ == 0) tallied[listed++] = static_cast<std::uint32_t>(reach);
      });
    }
  }
  return listed;
}

std::size_t joined_block_words(const FlankShape& shape, const Workspace& workspace) {
  const std::uint64_t words = workspace.buffer_bytes(kJoinedBlockBytes) / sizeof(std::uint64_t);
  return std::max(round_down(words, shape.copy_words()), shape.copy_words());
}

/// The copies of a list from byte `offset` on, as far as the block holds them.
std::span<const std::uint64_t> read_copies(ScratchStream& list, std::uint64_t offset,
                                           const Buffer<std::uint64_t>& block) {
  const std::span words =
      block.first(std::min(block.size(), (list.size() - offset) / sizeof(std::uint64_t)));
  list.seek(offset);
  list.read(std::as_writable_bytes(words));
  return words;
}

}  // namespace

FlankJoin::FlankJoin(const FlankShape& shape, const IndexShape& index, Workspace& workspace,
                     Scatter& steps, std::function<void()> pulse)
    : shape_(shape),
      index_(index),
      steps_(steps, steps.writer_memory()),
      pulse_(std::move(pulse)),
      own_block_(workspace.memory(), joined_block_words(shape, workspace)),
      other_block_(workspace.memory(), own_block_.size()),
      tally_(workspace.memory(), shape.flank()),
      tallied_(workspace.memory(), shape.flank()) {
  while (lists_.size() < kListsPerSide * (index.both_strands ? 1 : 2)) {
    lists_.emplace_back(workspace, kListBlockBytes);
  }
}

std::uint64_t FlankJoin::memory(const FlankShape& shape) {
  return 2 * (kListsPerSide * kListBlockBytes + kJoinedBlockBytes +
              shape.flank() * sizeof(std::uint32_t));
}

void FlankJoin::add(std::span<std::uint64_t> copy) {
  add_to_side(0, copy);
  if (index_.both_strands) return;
  copy[1] = std::rotl(copy[1], 32);
  for (std::size_t word = FlankShape::kHeadWords; word < copy.size(); word += 2) {
    std::swap(copy[word], copy[word + 1]);
  }
  add_to_side(1, copy);
}

void FlankJoin::add_to_side(unsigned side, std::span<const std::uint64_t> copy) {
  const std::size_t list =
      flank_length(copy.data(), kNear) == 0 ? kListsPerSide - 1 : copy[FlankShape::kHeadWords] & 3;
  lists_[side * kListsPerSide + list].write(std::as_bytes(copy));
}

void FlankJoin::join() {
  for (unsigned side = 0; side < lists_.size() / kListsPerSide; ++side) {
    const std::span lists = std::span(lists_).subspan(side * kListsPerSide, kListsPerSide);
    for (ScratchStream& own : lists) {
      if (own.size() == 0) continue;
      for (ScratchStream& others : lists) {
        // A break differs from another break too.
        const bool differ = &others != &own || &own == &lists.back();
        if (differ && others.size() > 0) join_lists(side, own, others);
      }
    }
    for (ScratchStream& list : lists) {
      if (list.size() > 0) list.clear();
    }
  }
}

void FlankJoin::join_lists(unsigned side, ScratchStream& own, ScratchStream& others) {
  const std::uint64_t block_bytes = own_block_.bytes().size();
  for (std::uint64_t own_offset = 0; own_offset < own.size(); own_offset += block_bytes) {
    const std::span own_copies = read_copies(own, own_offset, own_block_);
    for (std::uint64_t offset = 0; offset < others.size(); offset += block_bytes) {
      const std::span other_copies = read_copies(others, offset, other_block_);
      for (std::size_t word = 0; word < own_copies.size(); word += shape_.copy_words()) {
        const std::uint64_t* copy = &own_copies[word];
        hand_over(side, copy[0],
                  tally_steps(shape_, copy, other_copies, tally_.data(), tallied_.data()));
      }
      if (own_copies.size() + other_copies.size() >= kWordsPerPulse) pulse_();
    }
  }
}

/// Gives the Scatter the first `count` listed entries of the tally, for the seed at `position`.
void FlankJoin::hand_over(unsigned side, Position position, std::size_t count) {
  for (const std::uint32_t reach : tallied_.first(count)) {
    const std::uint64_t steps = std::exchange(tally_[reach], 0);
    const Position start = position - (side == 0 ? reach : shape_.spare - reach);
    if (side == 0 && start < index_.forward_length()) {
      steps_.assign(start, steps);
    } else {
      steps_.assign(index_.forward_start(start, shape_.k) + 1, -steps & Scatter::kValueMask);
    }
  }
}

}  // namespace exsa
