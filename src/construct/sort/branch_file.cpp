#include "construct/sort/branch_file.h"

#include <algorithm>
#include <array>

namespace exsa {

BranchFile::Writer::Writer(BranchFile& file, Rank first, Rank origin, MemoryBudget& budget)
    : file_(file), codes_(budget, kMemory) {
  entries_.begin = entries_.end = first - round_down(origin, kDnaBranchesPerByte);
}

void BranchFile::Writer::append(std::span<const std::uint8_t> codes) {
  if (entries_.size() + codes.size() + 2 * kDnaBranchesPerByte > kMemory) flush();
  std::ranges::copy(codes, &codes_[entries_.begin % kDnaBranchesPerByte + entries_.size()]);
  entries_.end += codes.size();
}

void BranchFile::Writer::flush() {
  const std::size_t count = bytes_of(entries_).size() * kDnaBranchesPerByte;
  std::array<std::uint8_t, kMemory / kDnaBranchesPerByte> packed;
  pack_dna_branches(codes_.first(count), packed.data());
  file_.write(entries_, packed.data());
  entries_.begin = entries_.end;
}

void BranchFile::write(Span entries, std::uint8_t* packed) {
  if (entries.size() == 0) return;
  const Span bytes = bytes_of(entries);
  const std::lock_guard lock(mutex_);
  const auto keep = [&](std::uint64_t offset, std::uint64_t mask) {
    std::uint8_t stored = 0;
    file_.read_some(offset, std::as_writable_bytes(std::span(&stored, 1)));
    std::uint8_t& byte = packed[offset - bytes.begin];
    byte = static_cast<std::uint8_t>((byte & ~mask) | (stored & mask));
  };
  if (const std::uint64_t before = entries.begin % kDnaBranchesPerByte; before != 0) {
    keep(bytes.begin, low_bits(before * kDnaBranchBits));
  }
  if (const std::uint64_t own = entries.end % kDnaBranchesPerByte; own != 0) {
    keep(bytes.end - 1, ~low_bits(own * kDnaBranchBits));
  }
  file_.write(bytes.begin, std::as_bytes(std::span(packed, bytes.size())));
}

}  // namespace exsa
