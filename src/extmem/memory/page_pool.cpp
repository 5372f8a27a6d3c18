#include "extmem/memory/page_pool.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include "util/bits.h"

namespace exsa {
namespace {

std::size_t in_whole_pages(std::size_t bytes) {
  static const auto page_bytes = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  return round_up(bytes, page_bytes);
}

}  // namespace

void* PagePool::take(std::size_t bytes) {
  bytes = in_whole_pages(bytes);
  const std::lock_guard lock(mutex_);
  // The shortest run that will do, which leaves the long ones for large buffers.
  const auto run = std::ranges::min_element(
      runs_, {}, [&](const auto& any) { return any.second < bytes ? kAllOnes : any.second; });
  if (run == runs_.end() || run->second < bytes) return nullptr;
  bytes_ -= bytes;
  std::byte* const taken = run->first + (run->second -= bytes);
  if (run->second == 0) runs_.erase(run);
  return taken;
}

void PagePool::give(void* address, std::size_t bytes) {
  bytes = in_whole_pages(bytes);
  const std::lock_guard lock(mutex_);
  auto run = runs_.emplace(static_cast<std::byte*>(address), bytes).first;
  bytes_ += bytes;
  const auto join_next = [&](auto front) {
    const auto back = std::next(front);
    if (back == runs_.end() || front->first + front->second != back->first) return;
    front->second += back->second;
    runs_.erase(back);
  };
  join_next(run);
  if (run != runs_.begin()) join_next(std::prev(run));
}

void PagePool::shrink_to(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  while (bytes_ > bytes) {
    const auto run =
        std::ranges::min_element(runs_, {}, [](const auto& any) { return any.second; });
    const std::size_t dropped = std::min(run->second, in_whole_pages(bytes_ - bytes));
    bytes_ -= dropped;
    ::munmap(run->first + (run->second -= dropped), dropped);
    if (run->second == 0) runs_.erase(run);
  }
}

}  // namespace exsa
