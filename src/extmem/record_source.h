#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "util/bits.h"

namespace exsa {

/// The records from `low` up to, but without, `high`. No record is all ones.
struct Bounds {
  Uint128 low = 0;
  Uint128 high = ~Uint128{0};
};

/// Makes one thread's records from the text, chunk by chunk. Making them again for each pass costs
/// far less than storing them all.
class RecordScanner {
 public:
  /// No scanner holds more.
  static constexpr std::uint64_t kMemory = 1024 * kKiB;

  struct Selection {
    std::span<const Uint128> records;  ///< Valid until the next call.
    std::uint64_t below = 0;           ///< How many records were less than the bounds.
  };

  virtual ~RecordScanner() = default;

  virtual Selection scan(std::uint64_t chunk, const Bounds& bounds) = 0;
  /// The records whose position is a `probe_in` its block. They may have their low bits cleared, so
  /// that no cut falls among records that must stay together.
  virtual std::span<const Uint128> probe(std::uint64_t chunk, std::uint64_t stride) = 0;
};

/// The one probed number in the block of `stride` around `number`. A fixed place in each block
/// could fall in step with a periodic text.
constexpr std::uint64_t probe_in(std::uint64_t number, std::uint64_t stride) {
  const std::uint64_t block = number & ~(stride - 1);
  const std::uint64_t mixed = block * 0x9e3779b97f4a7c15;
  return block | ((mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9 >> 40 & (stride - 1));
}

struct RecordSource {
  std::uint64_t chunk_count;
  std::uint64_t record_count;
  std::function<std::unique_ptr<RecordScanner>()> make_scanner;
};

}  // namespace exsa
