#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// docs/arrays.md defines them. The text, `sa` and `lcp` are read from the index. The others are
/// derived in each call, through about 8 bytes of scratch space for each entry asked for; `isa` and
/// `child` then read a whole array of the index, so ask for a long range at once.
enum class IndexArray {
  sa,     ///< For each rank, the position of that suffix.
  lcp,    ///< For each rank, the letters that its suffix shares with the one before.
  isa,    ///< For each position, the rank of its suffix; kNoRank at a break.
  bwt,    ///< For each rank, the character of the letter before its suffix; zero if there is none.
  child,  ///< For each rank, the entry of the enhanced suffix array's child table.
  text,   ///< For each position, its character; zero for a separator.
};
/// As commands and Python spell them, in that order.
inline constexpr std::array<std::string_view, 6> kIndexArrayNames{"sa",  "lcp",   "isa",
                                                                  "bwt", "child", "text"};

inline constexpr std::uint64_t kNoRank = ~std::uint64_t{0};

std::uint64_t array_size(const Index& index, IndexArray array);

/// Fills `values` with the entries from `begin` on. Throws UsageError if the array ends first.
void read_array(const Index& index, IndexArray array, std::uint64_t begin,
                std::span<std::uint64_t> values, const Resources& resources = {});
/// The same for `bwt` and `text`, at a byte an entry.
void read_array(const Index& index, IndexArray array, std::uint64_t begin,
                std::span<char> characters, const Resources& resources = {});

struct ArrayOptions {
  IndexArray array = IndexArray::sa;
  std::uint64_t begin = 0;
  std::optional<std::uint64_t> end;  ///< By default, the array's.
};

/// Consecutive entries, which are valid until the callback returns.
struct ArrayBlock {
  std::uint64_t begin = 0;
  std::span<const std::uint64_t> values;
};

/// Streams a range that need not fit in memory, in order. Calls come one at a time, from any
/// thread.
void visit_array(const Index& index, const ArrayOptions& options,
                 const std::function<void(const ArrayBlock&)>& visit,
                 const Resources& resources = {});

}  // namespace exsa
