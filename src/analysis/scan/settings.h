#pragma once

#include <cstdint>

#include "util/setting.h"

namespace exsa {

// Options that several analyses have.
inline constexpr Setting kKmerLengthSetting{.field = "options.k", .flag = "-k"};
inline constexpr Setting kMatchLengthSetting{.field = "options.min_length", .flag = "--min-length"};

/// Throws UsageError if the value is less.
void require_at_least(const Setting& setting, std::uint64_t value, std::uint64_t least);

}  // namespace exsa
