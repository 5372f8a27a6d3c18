#include "io/compression/read_ahead.h"

#include <algorithm>
#include <array>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace exsa {
namespace {

class ReadAhead final : public ByteSource {
 public:
  explicit ReadAhead(std::unique_ptr<ByteSource> source)
      : source_(std::move(source)), thread_([this] { produce(); }) {}

  ~ReadAhead() override {
    publish([&] { stopping_ = true; });
    thread_.join();
  }

  std::size_t read(std::span<char> bytes) override {
    std::size_t done = 0;
    while (done < bytes.size()) {
      wait_until([&] { return drained_ < filled_; });
      const Block& block = blocks_[drained_ % blocks_.size()];
      if (block.error) std::rethrow_exception(block.error);
      const std::size_t count = std::min(bytes.size() - done, block.size - offset_);
      if (count == 0) break;
      std::copy_n(&block.bytes[offset_], count, &bytes[done]);
      done += count;
      offset_ += count;
      if (offset_ == kBlockSize) {
        offset_ = 0;
        publish([&] { ++drained_; });
      }
    }
    return done;
  }

 private:
  static constexpr std::size_t kBlockSize = std::size_t{128} << 10;

  /// The last block is the one that is not full.
  struct Block {
    std::array<char, kBlockSize> bytes;
    std::size_t size = 0;
    std::exception_ptr error;
  };

  void produce() {
    while (wait_until([&] { return filled_ - drained_ < blocks_.size(); })) {
      Block& block = blocks_[filled_ % blocks_.size()];
      try {
        block.size = source_->read(block.bytes);
      } catch (...) {
        block.error = std::current_exception();
      }
      const bool is_last = block.error || block.size < kBlockSize;
      publish([&] { ++filled_; });
      if (is_last) return;
    }
  }

  /// Returns false if the reader is being destroyed.
  template <class Condition>
  bool wait_until(Condition condition) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopping_ || condition(); });
    return !stopping_;
  }

  template <class Change>
  void publish(Change change) {
    {
      const std::lock_guard lock(mutex_);
      change();
    }
    changed_.notify_all();
  }

  std::unique_ptr<ByteSource> source_;
  std::array<Block, 3> blocks_;
  std::size_t offset_ = 0;  ///< Within the block that is being drained.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t filled_ = 0;
  std::uint64_t drained_ = 0;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<ByteSource> read_ahead(std::unique_ptr<ByteSource> source) {
  return std::make_unique<ReadAhead>(std::move(source));
}

}  // namespace exsa
