#pragma once

#include "util/option_checks.h"

namespace exsa {

// Options that several analyses have.
inline constexpr Setting kKmerLengthSetting{.field = "options.k", .flag = "-k"};
inline constexpr Setting kMatchLengthSetting{.field = "options.min_length", .flag = "--min-length"};

}  // namespace exsa
