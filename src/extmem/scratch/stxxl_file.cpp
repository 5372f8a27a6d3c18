#include "extmem/scratch/stxxl_file.h"

#include <stxxl/bits/common/aligned_alloc.h>
#include <stxxl/bits/common/settings.h>
#include <stxxl/bits/io/disk_queues.h>
#include <stxxl/bits/io/request_queue_impl_qwqr.h>
#include <stxxl/bits/io/serving_request.h>
#include <stxxl/bits/mng/block_manager.h>
#include <stxxl/bits/verbose.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <iostream>
#include <thread>
#include <vector>

// STXXL prints to stdout through this function. A definition here takes the place of its own,
// except inside a libstxxl that was linked with -Bsymbolic-functions, as on Ubuntu: see MutedCout.
void stxxl::print_msg(const char* /*label*/, const std::string& /*msg*/, unsigned /*flags*/) {}

namespace exsa {
namespace {

/// STXXL's I/O threads, each with its queue. They are never stopped, so the child of a `fork`,
/// which has none of its parent's threads, can leave those alone and start its own.
class RequestQueues {
 public:
  /// The first space to come decides their number.
  static stxxl::request_queue& next_for(const ScratchSpace& space) {
    static std::atomic<RequestQueues*> shared = nullptr;
    RequestQueues* queues = shared;
    if (queues == nullptr || queues->process_ != ::getpid()) {
      static std::mutex starting;
      const std::lock_guard lock(starting);
      if (shared == queues) shared = new RequestQueues(space.threads());
      queues = shared;
    }
    return queues->queues_[queues->turn_++ % queues->queues_.size()];
  }

 private:
  /// Each queue has one request in flight, and it takes several to keep a fast disk busy.
  static constexpr unsigned kLeastQueues = 4;

  explicit RequestQueues(unsigned threads) : queues_(std::max(kLeastQueues, threads)) {}

  pid_t process_ = ::getpid();
  std::vector<stxxl::request_queue_impl_qwqr> queues_;
  std::atomic<std::size_t> turn_ = 0;
};

/// While it lives, drops what this thread writes to std::cout, and passes on what others write.
/// libstxxl itself prints there only as it starts; later messages come from its templates, which
/// are compiled into exsa and call the `print_msg` above.
class MutedCout {
 public:
  MutedCout() {
    // Another thread may still be inside the filter afterwards, so it is never destroyed.
    static auto* const filter = new Filter(original_);
    replace_buffer(filter);
  }
  MutedCout(const MutedCout&) = delete;
  MutedCout& operator=(const MutedCout&) = delete;
  ~MutedCout() { replace_buffer(original_); }

 private:
  class Filter final : public std::streambuf {
   public:
    explicit Filter(std::streambuf* next) : next_(next) {}

   private:
    bool passes() const { return next_ != nullptr && std::this_thread::get_id() != muted_; }
    int_type overflow(int_type character) override {
      if (!passes() || character == traits_type::eof()) return traits_type::not_eof(character);
      return next_->sputc(traits_type::to_char_type(character));
    }
    int sync() override { return passes() ? next_->pubsync() : 0; }

    std::streambuf* next_;
    std::thread::id muted_ = std::this_thread::get_id();
  };

  static void replace_buffer(std::streambuf* buffer) {
    const std::ios::iostate state = std::cout.rdstate();
    std::cout.rdbuf(buffer);
    std::cout.clear(state);
  }

  std::streambuf* original_ = std::cout.rdbuf();
};

void configure_stxxl() {
  const MutedCout muted;
  ::setenv("STXXLLOGFILE", "/dev/null", 1);
  ::setenv("STXXLERRLOGFILE", "/dev/null", 1);
  // The parallel merge spins, and is many times slower when cores are shared.
  stxxl::SETTINGS::native_merge = true;
  // STXXL would otherwise clear this flag, without a lock, on whichever thread first meets a
  // `realloc` that moves.
  stxxl::aligned_alloc_settings<int>::may_use_realloc = false;
  // No block is ever taken from this disk, but without one STXXL would create /var/tmp/stxxl.
  stxxl::config::get_instance()->add_disk(stxxl::disk_config("unused", 0, "memory"));
  // Two threads must not make a singleton at once, as STXXL tests for it without a lock.
  stxxl::stats::get_instance();
  stxxl::block_manager::get_instance();
  stxxl::disk_queues::get_instance();
}

}  // namespace

void start_stxxl() {
  static std::once_flag started;
  std::call_once(started, configure_stxxl);
}

StxxlFile::StxxlFile(ScratchSpace& space)
    : own_scratch_(space), scratch_(*own_scratch_), queue_(RequestQueues::next_for(space)) {}

StxxlFile::StxxlFile(ScratchFile& target)
    : scratch_(target), queue_(RequestQueues::next_for(target.space())) {}

stxxl::request_ptr StxxlFile::aread(void* buffer, offset_type offset, size_type bytes,
                                    const stxxl::completion_handler& on_completion) {
  return submit(
      new stxxl::serving_request(on_completion, this, buffer, offset, bytes, stxxl::request::READ));
}

stxxl::request_ptr StxxlFile::awrite(void* buffer, offset_type offset, size_type bytes,
                                     const stxxl::completion_handler& on_completion) {
  return submit(new stxxl::serving_request(on_completion, this, buffer, offset, bytes,
                                           stxxl::request::WRITE));
}

stxxl::request_ptr StxxlFile::submit(stxxl::request_ptr request) {
  queue_.add_request(request);
  return request;
}

void StxxlFile::read_as_run(std::uint64_t bytes) {
  size_ = bytes;
  is_run_ = true;
}

void StxxlFile::check() const {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void StxxlFile::serve(void* buffer, offset_type offset, size_type bytes,
                      stxxl::request::request_type type) {
  const std::span data(static_cast<std::byte*>(buffer), bytes);
  try {
    if (type == stxxl::request::WRITE) {
      scratch_.write(offset, data, ScratchFile::Mover::stxxl);
    } else {
      read(offset, data);
    }
  } catch (...) {
    if (type == stxxl::request::READ) std::ranges::fill(data, std::byte{0xff});
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
}

void StxxlFile::read(std::uint64_t offset, std::span<std::byte> bytes) {
  if (!is_run_) return scratch_.read(offset, bytes, ScratchFile::Mover::stxxl);

  const std::size_t stored = std::min(bytes.size(), subtract_or_zero(size_, offset));
  scratch_.read(offset, bytes.first(round_up(stored, kPageBytes)), ScratchFile::Mover::stxxl);
  std::ranges::fill(bytes.subspan(stored), std::byte{0xff});
  if (offset == read_end_) {
    read_end_ += bytes.size();
    scratch_.release_before(read_end_);
  }
}

}  // namespace exsa
