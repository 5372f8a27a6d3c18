#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "search/batches/read_batch.h"

namespace exsa {

inline constexpr int kBasesPerWord = 32;
inline constexpr std::uint64_t kLowBitOfEachCode = 0x5555555555555555;
/// What an N in a read or in the text costs. It is little, as N says nothing against a place.
inline constexpr int kUnknownBasePenalty = 1;

constexpr bool is_base(char letter) {
  constexpr std::uint32_t kBases = 1 | 1 << ('C' - 'A') | 1 << ('G' - 'A') | 1 << ('T' - 'A');
  const auto place = static_cast<unsigned>(letter - 'A');
  return place < 32 && (kBases >> place & 1) != 0;
}

/// A read or its reverse complement, to be compared with the forward strand of the text.
struct OrientedRead {
  std::string_view letters;
  const std::uint64_t* words;  ///< Packed as the text is, and followed by a spare word.
  /// Laid out like `words`, with code 1 for each letter that is no base. Null if there is none.
  const std::uint64_t* unknown;

  int length() const { return static_cast<int>(letters.size()); }
};

/// Both orientations of some reads, which must outlive their use.
///
/// Memory: two bytes for each base.
class OrientedReads {
 public:
  void assign(std::span<const QueryView> reads);

  const OrientedRead& operator()(std::size_t read, bool reverse) const {
    return reads_[read][reverse];
  }

 private:
  std::string turned_letters_;
  std::vector<std::uint64_t> words_;
  std::vector<std::array<OrientedRead, 2>> reads_;
};

}  // namespace exsa
