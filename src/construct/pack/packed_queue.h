#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "extmem/memory/budget.h"
#include "text/letter_packing.h"
#include "util/bits.h"

namespace exsa {

/// The start of a record of an input file.
struct RecordStart {
  std::size_t file;
  std::uint64_t line;
  std::string_view genome;
  std::string_view name;
};

/// Takes the content of all input files, in their order.
class InputSink : public PackedSink {
 public:
  virtual void begin_record(const RecordStart& record) = 0;
  virtual void warn(const std::string& message) = 0;
};

/// Lets threads read several files at once, while a sink hears of them as if one thread had read
/// them in turn; that goes for warnings and errors too. What is read ahead of its turn waits here,
/// at two bits a base, and whichever thread finds work whose turn has come passes it on.
class PackedQueue {
 public:
  static constexpr std::uint64_t kBlockBytes = 128 * kKiB;

  class Feeder;

  /// Beside `memory`, each thread holds two blocks.
  PackedQueue(InputSink& sink, unsigned letter_bits, std::uint64_t memory, MemoryBudget& budget)
      : sink_(sink), letter_bits_(letter_bits), memory_(memory), budget_(budget) {}

 private:
  struct Block {
    Buffer<std::uint64_t> words;
    std::size_t filled = 0;
    std::vector<std::string> warnings;
    std::exception_ptr error;
    bool is_last = false;
  };

  void push(std::size_t file, Block block);
  void pass_on(const Block& block, std::size_t file);

  InputSink& sink_;
  unsigned letter_bits_;
  std::uint64_t memory_;
  MemoryBudget& budget_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::map<std::size_t, std::deque<Block>> waiting_;
  std::uint64_t waiting_bytes_ = 0;
  std::size_t turn_ = 0;
  bool is_passing_ = false;
  std::exception_ptr failure_;
};

/// One file's way in. Each file needs one, and they must be begun in order. Any call throws once
/// the turn of an error has come.
class PackedQueue::Feeder final : public InputSink {
 public:
  Feeder(PackedQueue& queue, std::size_t file) : queue_(queue), file_(file) {}

  void begin_record(const RecordStart& record) override;
  void add_letters(const std::uint64_t* words, std::uint64_t count) override;
  void add_breaks(char character, std::uint64_t count) override;
  /// Any thread may call this one.
  void warn(const std::string& message) override;
  /// `error` may be null.
  void finish(std::exception_ptr error);

 private:
  std::uint64_t* room_for(std::size_t words);
  void send();

  PackedQueue& queue_;
  std::size_t file_;
  Block block_;
  std::mutex warnings_mutex_;
  std::vector<std::string> warnings_;
};

}  // namespace exsa
