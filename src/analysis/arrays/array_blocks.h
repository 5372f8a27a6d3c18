#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "exsa/arrays.h"
#include "extmem/containers/paged_file.h"
#include "util/pacer.h"

namespace exsa {

using ArrayVisitor = std::function<void(const ArrayBlock&)>;

/// For one pass over `range` of an array. A short one should not cost a long read.
inline Caching caching_for_pass(Span range) {
  return range.size() < kPageBytes ? Caching::random(0) : Caching::sequential();
}

/// Shows `range` a block at a time. `fill(begin, values)` supplies each, in order.
template <class Filler>
void visit_in_blocks(Span range, const Progress& progress, Filler&& fill,
                     const ArrayVisitor& visit) {
  std::array<std::uint64_t, 2048> room;
  Pacer pacer(progress, range);
  for (std::uint64_t begin = range.begin; begin < range.end; begin += room.size()) {
    pacer.reach(begin);
    const std::span values(room.data(), std::min(room.size(), range.end - begin));
    fill(begin, values);
    visit({.begin = begin, .values = values});
  }
  pacer.finish();
}

}  // namespace exsa
