#include "analysis/kmers/copy_groups.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace exsa {
namespace {

constexpr std::uint64_t kPositionBlockBytes = 32 * kKiB;

}  // namespace

CopyGroups::CopyGroups(const FlankShape& shape, Workspace& workspace, std::uint64_t memory,
                       Receiver receive)
    : shape_(shape),
      receive_(std::move(receive)),
      positions_(workspace, kPositionBlockBytes),
      order_(workspace.memory(),
             (memory - kPositionBlockBytes) /
                 (shape.copy_words() * sizeof(std::uint64_t) + sizeof(std::uint32_t))),
      copies_(workspace.memory(), order_.size() * shape.copy_words()) {}

void CopyGroups::add(std::span<const std::uint64_t> copy) {
  if (count_ == order_.size()) flush();
  std::ranges::copy(copy, copy_at(count_++).begin());
}

void CopyGroups::flush() {
  if (count_ == 0) return;
  const std::size_t count = std::exchange(count_, 0);
  for (std::size_t number = 0; number < count; ++number) clear_beyond_flanks(copy_at(number));
  const auto flanks_of = [this](std::uint32_t number) { return copy_at(number).subspan(1); };
  std::span order = order_.first(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::ranges::lexicographical_compare, flanks_of);
  while (!order.empty()) {
    std::size_t size = 1;
    while (size < order.size() && std::ranges::equal(flanks_of(order[0]), flanks_of(order[size]))) {
      ++size;
    }
    merge(order.first(size));
    order = order.subspan(size);
  }
}

void CopyGroups::clear() {
  if (positions_.size() > 0) positions_.clear();
}

/// The letters there belong to no k-mer around the seed, and must not tell copies apart.
void CopyGroups::clear_beyond_flanks(std::span<std::uint64_t> copy) const {
  for (std::size_t flank = 0; flank < 2; ++flank) {
    const std::uint64_t length = FlankShape::length_of(copy.data(), flank);
    for (std::size_t word = length / 32; word < shape_.flank_words(); ++word) {
      copy[FlankShape::kHeadWords + 2 * word + flank] &=
          low_bits(2 * subtract_or_zero(length, 32 * word));
    }
  }
}

void CopyGroups::merge(std::span<const std::uint32_t> equal_copies) {
  const std::span group = copy_at(equal_copies[0]);
  if (equal_copies.size() > 1) {
    const std::uint64_t place = positions_.size() / sizeof(std::uint64_t);
    for (const std::uint32_t number : equal_copies) {
      positions_.write(std::as_bytes(copy_at(number).first(1)));
    }
    group[0] = (equal_copies.size() - 1) << kPlaceBits | place;
  }
  receive_(group);
}

}  // namespace exsa
