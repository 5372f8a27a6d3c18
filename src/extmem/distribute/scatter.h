#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "extmem/distribute/buckets.h"
#include "util/tasks.h"

namespace exsa {

/// Carries out `array[index] = value` for an array larger than memory, without comparing anything:
/// assignments are dealt to a bucket for each segment of the array, and then applied in memory.
///
/// I/O:    Each assignment is written and read once, as 8 bytes.
/// Memory: Writers hold a block for each segment of the array; `drain` holds a segment a thread.
class Scatter {
 public:
  static constexpr unsigned kValueBits = 41;
  static constexpr std::uint64_t kValueMask = low_bits(kValueBits);
  /// Stands for an entry that was never assigned.
  static constexpr std::uint64_t kUnset = kAllOnes;

  class Writer {
   public:
    Writer(Scatter& scatter, std::uint64_t memory)
        : segment_bits_(scatter.segment_bits_), writer_(scatter.segments_, memory) {}

    void assign(std::uint64_t index, std::uint64_t value) {
      writer_.push(index >> segment_bits_, (index & low_bits(segment_bits_)) << kValueBits | value);
    }
    void finish() { writer_.finish(); }

   private:
    unsigned segment_bits_;
    BucketWriter writer_;
  };

  /// `drain` takes up to three quarters of the memory that is free now.
  Scatter(Workspace& workspace, std::uint64_t size);

  /// With less memory for each thread, segments would be so many that Writers took a quarter of it.
  static std::uint64_t least_thread_memory(std::uint64_t size);

  /// The least memory in which a Writer makes good use of a disk.
  std::uint64_t writer_memory() const;

  enum class Order { any, ascending };
  /// With `add`, an entry is the sum of the values that were given to it, and zero without any.
  enum class Combine { assign, add };
  using Visitor = std::function<void(std::uint64_t first, std::span<const std::uint64_t> values)>;
  /// Shows the array segment by segment: from several threads at once, or one at a time in order.
  void drain(Order order, const Visitor& visit, Combine combine = Combine::assign);

 private:
  Workspace& workspace_;
  std::uint64_t size_;
  unsigned segment_bits_;
  Buckets segments_;
};

}  // namespace exsa
