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
/// The tallies of a block of groups, which meet all other groups before they go to the Scatter.
constexpr std::uint64_t kTalliesBytes = 256 * kKiB;
constexpr std::uint64_t kLeastTalliedGroups = 8;
constexpr std::uint64_t kWordsPerPulse = 4 * kKiB;

// In a list, the flank of that list's side comes first. It is the near one, and the other the far.
constexpr std::size_t kNear = 0;
constexpr std::size_t kFar = 1;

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
        end_(std::min(FlankShape::length_of(one, flank), FlankShape::length_of(other, flank))),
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
    // Shifted by one letter, the k-mers take in the next near mismatch. That ends the run if they
    // already have all that are `allowed`, and no far mismatch drops out with the shift.
    const bool is_full = allowed == 0 || far_mismatches[allowed - 1] + 1 < far_reach;
    if (far_mismatches[allowed] >= far_reach && (is_at_break || is_full)) visit(reach);
    if (is_at_break || allowed == 0) return;
    run_start = reach + 1;
  }
}

/// Adds the steps of one group against others to its tally, by reach. `tallied` lists the reaches
/// that have any, and the result is their new number.
///
/// A k-mer has at least half of its spare letters on one side of the seed. So most pairs are ruled
/// out by the first word of each flank, in a loop without branches.
EXSA_CPU_DISPATCH std::size_t tally_steps(const FlankShape& given_shape, const std::uint64_t* copy,
                                          std::span<const std::uint64_t> others,
                                          std::uint64_t* tally, std::uint32_t* tallied,
                                          std::size_t listed) {
  const FlankShape shape = given_shape;
  const std::size_t stride = shape.copy_words();
  const std::uint64_t half = low_bits(2 * divide_up(shape.spare, 2));
  const std::uint64_t near = copy[FlankShape::kHeadWords + kNear];
  const std::uint64_t far = copy[FlankShape::kHeadWords + kFar];
  std::array<const std::uint64_t*, 256> promising;
  while (!others.empty()) {
    const std::span part = others.first(std::min(others.size(), promising.size() * stride));
    others = others.subspan(part.size());
    std::size_t count = 0;
    for (const std::uint64_t* other = part.data(); other != others.data(); other += stride) {
      const int fewer = std::min(
          std::popcount(mark_differences(near, other[FlankShape::kHeadWords + kNear]) & half),
          std::popcount(mark_differences(far, other[FlankShape::kHeadWords + kFar]) & half));
      promising[count] = other;
      count += static_cast<unsigned>(fewer) <= shape.mismatches;
    }
    for (const std::uint64_t* other : std::span(promising).first(count)) {
      // No copy is compared with itself.
      const std::uint64_t weight = CopyGroups::size_of(other[0]) - (other[0] == copy[0] ? 1 : 0);
      if (weight == 0) continue;
      for_each_step(shape, copy, other, [&](std::uint64_t reach) {
        if (tally[reach] == 0) tallied[listed++] = static_cast<std::uint32_t>(reach);
        tally[reach] += weight;
      });
    }
  }
  return listed;
}

std::size_t joined_block_words(const FlankShape& shape, const Workspace& workspace) {
  const std::uint64_t words = workspace.buffer_bytes(kJoinedBlockBytes) / sizeof(std::uint64_t);
  return std::max(round_down(words, shape.copy_words()), shape.copy_words());
}

std::uint64_t bytes_per_tallied_group(const FlankShape& shape) {
  return (shape.copy_words() + shape.flank()) * sizeof(std::uint64_t) +
         (shape.flank() + 1) * sizeof(std::uint32_t);
}

std::uint64_t tallied_groups(const FlankShape& shape, std::uint64_t bytes) {
  return std::max(bytes / bytes_per_tallied_group(shape), kLeastTalliedGroups);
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
                     Scatter& steps, std::uint64_t group_memory, std::function<void()> pulse)
    : shape_(shape),
      index_(index),
      steps_(steps, steps.writer_memory()),
      pulse_(std::move(pulse)),
      groups_(shape, workspace, group_memory,
              [this](std::span<std::uint64_t> group) { add_group(group); }),
      other_block_(workspace.memory(), joined_block_words(shape, workspace)) {
  const std::uint64_t rows = tallied_groups(shape, workspace.buffer_bytes(kTalliesBytes));
  own_block_ = {workspace.memory(), rows * shape.copy_words()};
  tallies_ = {workspace.memory(), rows * shape.flank()};
  tallied_ = {workspace.memory(), rows * shape.flank()};
  tallied_counts_ = {workspace.memory(), rows};
  while (lists_.size() < kListsPerSide * (index.both_strands ? 1 : 2)) {
    lists_.emplace_back(workspace, kListBlockBytes);
  }
}

std::uint64_t FlankJoin::memory(const FlankShape& shape) {
  return 2 * kListsPerSide * kListBlockBytes + kJoinedBlockBytes +
         tallied_groups(shape, kTalliesBytes) * bytes_per_tallied_group(shape);
}

void FlankJoin::add_group(std::span<std::uint64_t> group) {
  add_to_side(0, group);
  if (index_.both_strands) return;
  group[1] = std::rotl(group[1], 32);
  for (std::size_t word = FlankShape::kHeadWords; word < group.size(); word += 2) {
    std::swap(group[word], group[word + 1]);
  }
  add_to_side(1, group);
}

void FlankJoin::add_to_side(unsigned side, std::span<const std::uint64_t> group) {
  const bool is_at_break = FlankShape::length_of(group.data(), kNear) == 0;
  const std::size_t list = is_at_break ? kListsPerSide - 1 : group[FlankShape::kHeadWords] & 3;
  lists_[side * kListsPerSide + list].write(std::as_bytes(group));
}

/// Calls `visit(side, own, differing)` for each list, with the lists whose groups differ from its
/// own beside the seed, if there are any. Then it forgets all copies.
template <class Visitor>
void FlankJoin::drain_lists(Visitor&& visit) {
  groups_.flush();
  for (unsigned side = 0; side < lists_.size() / kListsPerSide; ++side) {
    const std::span lists = std::span(lists_).subspan(side * kListsPerSide, kListsPerSide);
    for (ScratchStream& own : lists) {
      if (own.size() == 0) continue;
      std::array<ScratchStream*, kListsPerSide> differing;
      std::size_t count = 0;
      for (ScratchStream& others : lists) {
        // A break differs from another break too.
        const bool differ = &others != &own || &own == &lists.back();
        if (differ && others.size() > 0) differing[count++] = &others;
      }
      if (count > 0) visit(side, own, std::span(differing).first(count));
    }
    for (ScratchStream& list : lists) {
      if (list.size() > 0) list.clear();
    }
  }
  groups_.clear();
}

void FlankJoin::join() { drain_lists(std::bind_front(&FlankJoin::join_lists, this)); }

double FlankJoin::count_comparisons() {
  const auto groups_in = [this](const ScratchStream& list) {
    return share(list.size(), shape_.copy_words() * sizeof(std::uint64_t));
  };
  double comparisons = 0;
  drain_lists([&](unsigned, const ScratchStream& own, std::span<ScratchStream* const> differing) {
    for (const ScratchStream* others : differing)
      comparisons += groups_in(own) * groups_in(*others);
  });
  return comparisons;
}

void FlankJoin::join_lists(unsigned side, ScratchStream& own,
                           std::span<ScratchStream* const> differing) {
  const std::size_t stride = shape_.copy_words();
  for (std::uint64_t own_offset = 0; own_offset < own.size();
       own_offset += own_block_.bytes().size()) {
    const std::span own_groups = read_copies(own, own_offset, own_block_);
    for (ScratchStream* others : differing) {
      for (std::uint64_t offset = 0; offset < others->size();
           offset += other_block_.bytes().size()) {
        const std::span other_groups = read_copies(*others, offset, other_block_);
        for (std::size_t row = 0; row * stride < own_groups.size(); ++row) {
          const std::size_t first = row * shape_.flank();
          tallied_counts_[row] = static_cast<std::uint32_t>(
              tally_steps(shape_, &own_groups[row * stride], other_groups, &tallies_[first],
                          &tallied_[first], tallied_counts_[row]));
        }
        if (own_groups.size() + other_groups.size() >= kWordsPerPulse) pulse_();
      }
    }
    for (std::size_t row = 0; row * stride < own_groups.size(); ++row) {
      if (tallied_counts_[row] > 0) hand_over(side, own_groups[row * stride], row);
    }
  }
}

/// Gives the Scatter a row of the tallies for each copy of its group, and clears the row.
void FlankJoin::hand_over(unsigned side, std::uint64_t handle, std::size_t row) {
  std::uint64_t* const tally = &tallies_[row * shape_.flank()];
  const std::span reaches(&tallied_[row * shape_.flank()], std::exchange(tallied_counts_[row], 0));
  groups_.for_each_position(handle, [&](Position position) {
    for (const std::uint32_t reach : reaches) {
      const Position start = position - (side == 0 ? reach : shape_.spare - reach);
      if (side == 0 && start < index_.forward_length()) {
        steps_.assign(start, tally[reach]);
      } else {
        steps_.assign(index_.forward_start(start, shape_.k) + 1,
                      -tally[reach] & Scatter::kValueMask);
      }
    }
  });
  for (const std::uint32_t reach : reaches) tally[reach] = 0;
  if (CopyGroups::size_of(handle) * reaches.size() >= kWordsPerPulse) pulse_();
}

}  // namespace exsa
