#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "index/catalog.h"
#include "text/text_reader.h"

namespace exsa {

/// What the index says about a region.
struct RegionContent {
  std::uint64_t record = 0;
  std::uint64_t record_length = 0;
  std::string one_word_name;  ///< Of the record.
  std::string letters;        ///< Up to the record's end; none if they are too many.
};

/// Reads regions through caches. If those cannot hold the records and the text, a region costs
/// several pages, unless the regions come in ascending order.
///
/// Memory: `cache_bytes`.
class RegionReader {
 public:
  RegionReader(const StoredIndex& index, MemoryBudget& budget, std::uint64_t cache_bytes,
               std::uint64_t max_letters)
      : catalog_(index, budget, cache_bytes / 4 * 3),
        text_(index.text(), budget, Caching::random(cache_bytes / 4)),
        max_letters_(max_letters) {}

  Catalog& catalog() { return catalog_; }
  std::uint64_t max_letters() const { return max_letters_; }

  RegionContent read(std::uint64_t record, Span region) {
    const Span positions = catalog_.record(record);
    const std::uint64_t count =
        subtract_or_zero(std::min(region.end, positions.size()), region.begin);
    return {.record = record,
            .record_length = positions.size(),
            .one_word_name = catalog_.one_word_name(record),
            .letters =
                count <= max_letters_ ? text_.extract(positions.begin + region.begin, count) : ""};
  }

 private:
  Catalog catalog_;
  TextReader text_;
  std::uint64_t max_letters_;
};

}  // namespace exsa
