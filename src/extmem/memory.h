#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <type_traits>

namespace exsa {

/// The bytes that all buffers of one call may hold together. Threads can share it.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::uint64_t capacity) : capacity_(capacity) {}

  std::uint64_t capacity() const { return capacity_; }
  std::uint64_t available() const { return capacity_ - used_; }

 private:
  friend class MemoryLease;

  std::uint64_t capacity_;
  std::atomic<std::uint64_t> used_ = 0;
};

/// Holds part of a budget, for a Buffer or for memory that is allocated in another way.
class MemoryLease {
 public:
  MemoryLease() = default;
  /// Throws UsageError, with a memory limit that goes further, if the budget has less left.
  MemoryLease(MemoryBudget& budget, std::uint64_t bytes);
  MemoryLease(MemoryLease&& other) noexcept;
  MemoryLease& operator=(MemoryLease&& other) noexcept;
  ~MemoryLease();

  std::uint64_t bytes() const { return bytes_; }

 private:
  MemoryBudget* budget_ = nullptr;
  std::uint64_t bytes_ = 0;
};

/// Unmaps pages, for std::unique_ptr.
struct Unmap {
  std::size_t bytes;
  void operator()(void* address) const;
};
using Pages = std::unique_ptr<void, Unmap>;

/// Zeroed pages straight from the kernel: they become resident when touched, and leave the process
/// when freed, which `malloc` does not promise.
Pages allocate_pages(std::size_t bytes);

/// A fixed, zeroed, page-aligned array that is charged to a budget.
template <class Item>
class Buffer {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  Buffer() = default;
  Buffer(MemoryBudget& budget, std::size_t size)
      : lease_(budget, size * sizeof(Item)), pages_(allocate_pages(size * sizeof(Item))) {}

  Item* data() const { return static_cast<Item*>(pages_.get()); }
  std::size_t size() const { return lease_.bytes() / sizeof(Item); }
  Item& operator[](std::size_t at) const { return data()[at]; }
  Item* begin() const { return data(); }
  Item* end() const { return data() + size(); }
  std::span<Item> first(std::size_t count) const { return {data(), count}; }
  std::span<std::byte> bytes() const { return std::as_writable_bytes(first(size())); }

 private:
  MemoryLease lease_;
  Pages pages_;
};

}  // namespace exsa
