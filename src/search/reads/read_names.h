#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace exsa {

/// The most characters that SAM allows in a read's name.
inline constexpr std::size_t kLongestReadName = 254;

/// Why SAM cannot hold this name, if it cannot.
std::optional<std::string> read_name_fault(std::string_view name);

/// Without a last "/1" or "/2".
std::string_view without_mate_number(std::string_view name);

/// Whether the names are equal, or differ only in a last mark of the mate, as S.1.1 and S.1.2,
/// x_R1 and x_R2, or x.f and x.r do.
bool are_names_of_mates(std::string_view first, std::string_view second);

}  // namespace exsa
