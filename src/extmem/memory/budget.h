#pragma once

#include <atomic>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>

#include "extmem/memory/page_pool.h"

namespace exsa {

/// The bytes that all buffers of one call may hold together. Threads can share it.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::uint64_t capacity) : capacity_(capacity) {}

  std::uint64_t capacity() const { return capacity_; }
  std::uint64_t available() const { return capacity_ - used_; }
  /// Notes that the call may come to need so many more bytes, for the advice of a refusal.
  void expect(std::uint64_t bytes);

  /// From now on, buffers for any contents use each other's pages. Those stay resident as far as
  /// the budget is not leased, so the process then keeps closer to its limit.
  void recycle_pages() {
    if (!pool_) pool_.emplace();
  }

 private:
  friend class MemoryLease;
  friend class Pages;

  std::uint64_t capacity_;
  std::atomic<std::uint64_t> used_ = 0;
  std::atomic<std::uint64_t> expected_ = 0;
  std::optional<PagePool> pool_;
};

/// "use --memory 48M or more", with a limit on the process that leaves a budget of `bytes`.
std::string advise_memory(std::uint64_t bytes);

/// Holds part of a budget, for a Buffer or for memory that is allocated in another way.
class MemoryLease {
 public:
  MemoryLease() = default;
  /// Throws UsageError, with a memory limit that works, if the budget has less left.
  MemoryLease(MemoryBudget& budget, std::uint64_t bytes);
  MemoryLease(MemoryLease&& other) noexcept;
  MemoryLease& operator=(MemoryLease&& other) noexcept;
  ~MemoryLease();

  std::uint64_t bytes() const { return bytes_; }

 private:
  MemoryBudget* budget_ = nullptr;
  std::uint64_t bytes_ = 0;
};

/// What a new buffer holds.
enum class Contents { zeros, any };

/// Pages that are charged to a budget. They come straight from the kernel, so they become resident
/// when touched, and leave the process when freed, which `malloc` does not promise.
class Pages {
 public:
  Pages() = default;
  Pages(MemoryBudget& budget, std::size_t bytes, Contents contents);

  void* data() const { return address_.get(); }
  std::size_t bytes() const { return lease_.bytes(); }

 private:
  struct Release {
    std::size_t bytes;
    PagePool* pool;  ///< Null for the kernel.
    void operator()(void* address) const;
  };

  MemoryLease lease_;
  std::unique_ptr<void, Release> address_;
};

/// A fixed, page-aligned array that is charged to a budget.
template <class Item>
class Buffer {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  Buffer() = default;
  Buffer(MemoryBudget& budget, std::size_t size, Contents contents = Contents::zeros)
      : pages_(budget, size * sizeof(Item), contents) {}

  Item* data() const { return static_cast<Item*>(pages_.data()); }
  std::size_t size() const { return pages_.bytes() / sizeof(Item); }
  /// The address of the end may be taken.
  Item& operator[](std::size_t at) const {
    assert(at <= size());
    return data()[at];
  }
  Item* begin() const { return data(); }
  Item* end() const { return data() + size(); }
  std::span<Item> first(std::size_t count) const {
    assert(count <= size());
    return {data(), count};
  }
  std::span<std::byte> bytes() const { return std::as_writable_bytes(first(size())); }

 private:
  Pages pages_;
};

}  // namespace exsa
