#pragma once

#include <cstdint>

#include "construct/chunk_entries.h"
#include "construct/rank/names.h"
#include "construct/sample/sample.h"

namespace exsa {

/// The sample of a text, once it is ranked.
struct RankedSample : SampledText {
  /// In text order, as a NameString whose marks tell the samples that share their key with none.
  File ranks;

  unsigned entry_bytes() const { return NameCounts{.limit = sample_count}.entry_bytes(); }
};

}  // namespace exsa
