#include "extmem/memory/budget.h"

#include <fmt/format.h>
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <algorithm>

#include <new>
#include <utility>

#include "exsa/error.h"
#include "util/bits.h"
#include "util/setting.h"
#include "util/units.h"

namespace exsa {

namespace {

#ifdef __SANITIZE_ADDRESS__
/// AddressSanitizer knows no bounds within a mapping, so a poisoned zone follows each buffer.
constexpr std::size_t kRedZoneBytes = kPageBytes;
#else
constexpr std::size_t kRedZoneBytes = 0;
#endif

}  // namespace

void MemoryBudget::expect(std::uint64_t bytes) {
  bytes += used_;
  for (std::uint64_t known = expected_; known < bytes;)
    expected_.compare_exchange_weak(known, bytes);
}

std::string advise_memory(std::uint64_t bytes) {
  // A Workspace takes under 10 MiB and a ninth of the limit for itself.
  const std::uint64_t limit = round_up(bytes / 8 * 9 + 10 * kMiB, kMiB);
  return fmt::format("use {} or more", kMemorySetting.with(format_size(limit)));
}

MemoryLease::MemoryLease(MemoryBudget& budget, std::uint64_t bytes)
    : budget_(&budget), bytes_(bytes) {
  std::uint64_t used = budget.used_;
  do {
    if (bytes > budget.capacity_ - used) {
      // Twice the present need leaves room for the buffers that grow with the budget.
      throw UsageError(
          "this input needs more memory; " +
          advise_memory(std::max<std::uint64_t>(2 * (used + bytes), budget.expected_)));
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
  PagePool* const pool =
      contents == Contents::any && budget.pool_ && kRedZoneBytes == 0 ? &*budget.pool_ : nullptr;
  // This comes first, as the lease might otherwise push the same pages out of the pool.
  address_ = {pool == nullptr ? nullptr : pool->take(bytes), Release{bytes, pool}};
  lease_ = MemoryLease(budget, bytes);
  if (address_) return;

  void* const address = ::mmap(nullptr, bytes + kRedZoneBytes, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) throw std::bad_alloc();
  // Sorting and scattering touch pages in no order, so large pages save many TLB misses. Not
  // so in the pool, whose buffers are often used only in part, and would be cleared whole.
  if (bytes >= 4 * kMiB && pool == nullptr) ::madvise(address, bytes, MADV_HUGEPAGE);
  ASAN_POISON_MEMORY_REGION(static_cast<std::byte*>(address) + bytes, kRedZoneBytes);
  address_.reset(address);
}

void Pages::Release::operator()(void* address) const {
  if (pool != nullptr) return pool->give(address, bytes);
  ASAN_UNPOISON_MEMORY_REGION(static_cast<std::byte*>(address) + bytes, kRedZoneBytes);
  ::munmap(address, bytes + kRedZoneBytes);
}

}  // namespace exsa
