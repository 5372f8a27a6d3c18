#include "extmem/memory/plan.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

namespace exsa {

MemoryNeeds operator+(MemoryNeeds needs, const MemoryNeeds& more) {
  needs.insert(needs.end(), more.begin(), more.end());
  return needs;
}

std::uint64_t least_memory(const MemoryNeeds& needs) {
  std::uint64_t bytes = 0;
  for (const MemoryNeed& need : needs) bytes += need.least;
  return bytes;
}

MemoryPlan::MemoryPlan(Workspace& workspace, MemoryNeeds needs, unsigned most_threads)
    : MemoryPlan(workspace.memory().available(), std::move(needs),
                 std::min(most_threads, workspace.threads())) {
  workspace.memory().expect(least_memory(needs_));
}

MemoryPlan::MemoryPlan(std::uint64_t bytes, MemoryNeeds needs, unsigned most_threads)
    : needs_(std::move(needs)), threads_(std::max(most_threads, 1U)) {
  // No machine has more, and the sums below then cannot overflow.
  bytes = std::min(bytes, low_bits(50));
  while (threads_ > 1 && !has_room_for_threads(bytes)) --threads_;
  // The total grows with the bytes for each weight, so their greatest value is found bit by bit.
  for (std::uint64_t bit = std::bit_floor(bytes); bit > 0; bit /= 2) {
    bytes_per_weight_ += bit;
    if (total() > bytes) bytes_per_weight_ -= bit;
  }
}

bool MemoryPlan::has_room_for_threads(std::uint64_t bytes) const {
  std::uint64_t unweighted = 0;
  std::uint64_t weighted_in_threads = 0;
  std::uint64_t weight = 0;
  std::uint64_t weight_of_threads = 0;
  for (const MemoryNeed& need : needs_) {
    weight += need.weight;
    if (need.weight == 0) {
      unweighted += copies_of(need) * need.least;
    } else if (need.is_per_thread) {
      weighted_in_threads += threads_ * need.least;
      weight_of_threads += need.weight;
    }
  }
  return total() <= bytes &&
         weighted_in_threads * weight <= (bytes - unweighted) * weight_of_threads;
}

std::uint64_t MemoryPlan::size_of(const MemoryNeed& need) const {
  return std::max(need.least,
                  std::min(need.most, need.weight * bytes_per_weight_ / copies_of(need)));
}

std::uint64_t MemoryPlan::total() const {
  std::uint64_t bytes = 0;
  for (const MemoryNeed& need : needs_) bytes += copies_of(need) * size_of(need);
  return bytes;
}

std::uint64_t MemoryPlan::operator[](const MemoryNeed& need) const {
  const auto listed = std::ranges::find(needs_, need.name, &MemoryNeed::name);
  if (listed == needs_.end()) throw std::logic_error("a need is missing from its plan");
  return size_of(*listed);
}

}  // namespace exsa
