#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "util/bits.h"

namespace exsa {

/// Part of a record, 0-based and half-open. The end may lie beyond the record's.
struct Region {
  std::string name;
  std::uint64_t begin = 0;
  std::uint64_t end = kAllOnes;

  bool operator==(const Region&) const = default;
};

/// Reads NAME, NAME:FROM, NAME:FROM-TO or NAME:-TO as samtools does: 1-based and inclusive, with
/// commas allowed, and with {NAME} for a name that holds a colon. Without braces, a text that is a
/// record's whole name means that record. Throws UsageError.
Region parse_region(std::string_view text, const std::function<bool(std::string_view)>& is_record);

}  // namespace exsa
