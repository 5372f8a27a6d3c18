#pragma once

#include <algorithm>
#include <cstdint>

#include "index/stored_index.h"
#include "text/text_reader.h"

namespace exsa {

/// Cuts the text into segments for a BatchedLookup, so that each thread can hold one.
struct TextSegments {
  /// `cache_bytes` is what each thread may hold.
  TextSegments(const StoredIndex& index, const Workspace& workspace, std::uint64_t cache_bytes)
      : caching(Caching::window(workspace.buffer_bytes(cache_bytes))),
        bits(std::min({bits_for(TextReader::positions_in_window(index.text(), caching.bytes)) - 1,
                       bits_for(index.shape().text_length / workspace.threads() / 4), 31U})),
        count((index.shape().text_length >> bits) + 1) {}

  std::uint32_t offset_of(Position position) const {
    return static_cast<std::uint32_t>(position & low_bits(bits));
  }

  Caching caching;
  unsigned bits;  ///< Of an offset within a segment.
  std::uint64_t count;
};

}  // namespace exsa
