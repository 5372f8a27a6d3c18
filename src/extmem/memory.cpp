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
  if (budget.pool_) budget.pool_->shrink_to(budget.available());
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

Pages::Pages(MemoryBudget& budget, std::size_t bytes, Contents contents) {
  if (bytes == 0) return;
  PagePool* const pool = contents == Contents::any && budget.pool_ ? &*budget.pool_ : nullptr;
  // This comes first, as the lease might otherwise push the same pages out of the pool.
  address_ = {pool == nullptr ? nullptr : pool->take(bytes), Release{bytes, pool}};
  lease_ = MemoryLease(budget, bytes);
  if (address_) return;

  void* const address = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();
  // Sorting and scattering touch pages in no order, so large pages save many TLB misses. Not
  // so in the pool, whose buffers are often used only in part, and would be cleared whole.
  if (bytes >= 4 * kMiB && pool == nullptr) ::madvise(address, bytes, MADV_HUGEPAGE);
  address_.reset(address);
}

void Pages::Release::operator()(void* address) const {
  if (pool != nullptr) return pool->give(address, bytes);
  ::munmap(address, bytes);
}

}  // namespace exsa
