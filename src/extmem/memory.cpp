#include "extmem/memory.h"

#include <fmt/format.h>
#include <sys/mman.h>

#include <new>
#include <utility>

#include "exsa/error.h"
#include "util/bits.h"
#include "util/setting.h"
#include "util/units.h"

namespace exsa {

MemoryLease::MemoryLease(MemoryBudget& budget, std::uint64_t bytes)
    : budget_(&budget), bytes_(bytes) {
  std::uint64_t used = budget.used_;
  do {
    if (bytes > budget.capacity_ - used) {
      throw UsageError(fmt::format(
          "this input needs more memory; try {}",
          kMemorySetting.with(format_size(round_up(2 * (used + bytes) + 16 * kMiB, kMiB)))));
    }
  } while (!budget.used_.compare_exchange_weak(used, used + bytes));
}

MemoryLease::MemoryLease(MemoryLease&& other) noexcept
    : budget_(std::exchange(other.budget_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}

MemoryLease& MemoryLease::operator=(MemoryLease&& other) noexcept {
  MemoryLease taken(std::move(other));
  std::swap(budget_, taken.budget_);
  std::swap(bytes_, taken.bytes_);
  return *this;
}

MemoryLease::~MemoryLease() {
  if (budget_ != nullptr) budget_->used_ -= bytes_;
}

void Unmap::operator()(void* address) const { ::munmap(address, bytes); }

Pages allocate_pages(std::size_t bytes) {
  if (bytes == 0) return {};
  void* address = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();
  // Sorting and scattering touch pages in no order, so large pages save many TLB misses.
  if (bytes >= 4 * kMiB) ::madvise(address, bytes, MADV_HUGEPAGE);
  return Pages(address, Unmap{bytes});
}

}  // namespace exsa
