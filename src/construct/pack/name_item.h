#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <tuple>

#include "extmem/merge/item_packer.h"
#include "io/file/data_file.h"

namespace exsa {

/// A number that is filed under a name, so that sorting brings those of one name together.
/// The name stands as a hash of 96 bits: the odds that two of 2^32 names share one are 1 in 2^33.
struct NameItem {
  std::uint64_t high_hash;
  std::uint64_t low_hash;
  std::uint64_t number;

  /// Equal names of different `scope` count as different.
  static NameItem of(std::string_view name, std::uint64_t scope, std::uint64_t number) {
    const auto bytes = std::as_bytes(std::span(name));
    return {checksum(bytes, 2 * scope), checksum(bytes, 2 * scope + 1) >> 32, number};
  }
  bool has_name_of(const NameItem& other) const {
    return high_hash == other.high_hash && low_hash == other.low_hash;
  }
  bool operator==(const NameItem&) const = default;
  bool operator<(const NameItem& other) const {
    return std::tie(high_hash, low_hash, number) <
           std::tie(other.high_hash, other.low_hash, other.number);
  }
};

inline constexpr FieldBits<NameItem> kNameItemBits{64, 32, 32};

}  // namespace exsa
