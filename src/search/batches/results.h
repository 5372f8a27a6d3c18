#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "search/batches/batch_pipeline.h"

namespace exsa {

/// The output of one batch. It is written once those before it are, and in pieces if it is large.
class Results {
 public:
  static constexpr std::uint64_t kFullBytes = 512 * kKiB;

  /// `seal` gives bytes their last form, before the thread waits for its turn to `write` them.
  Results(std::function<void(std::string&)> seal, std::function<void(std::string_view)> write,
          const BatchTurn& turn, std::string& bytes)
      : seal_(std::move(seal)), write_(std::move(write)), turn_(turn), bytes_(bytes) {}

  /// Where to append the next record.
  std::string& next_record() {
    if (bytes_.size() >= kFullBytes) {
      seal_(bytes_);
      turn_.queue.wait_for_turn(turn_.number);
      write();
    }
    return bytes_;
  }

  void finish() {
    seal_(bytes_);
    turn_.queue.in_order(turn_.number, [this] { write(); });
  }

 private:
  void write() {
    write_(bytes_);
    bytes_.clear();
  }

  std::function<void(std::string&)> seal_;
  std::function<void(std::string_view)> write_;
  const BatchTurn& turn_;
  std::string& bytes_;
};

}  // namespace exsa
