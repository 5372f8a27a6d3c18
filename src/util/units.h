#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace exsa {

/// Reads decimal digits and nothing else. Empty if there is anything else, or on overflow.
std::optional<std::uint64_t> parse_number(std::string_view text);

/// "64M" or "1.4G", rounded up, so that the result is a value that would work as an option.
std::string format_size(std::uint64_t bytes);
/// "1,234,567".
std::string format_count(std::uint64_t count);
/// "12 s", "3 min 05 s" or "2 h 10 min".
std::string format_duration(double seconds);

}  // namespace exsa
