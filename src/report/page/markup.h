#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace exsa {

/// Users' text as the content of an HTML or SVG element. Control characters, and bytes that are not
/// UTF-8, are spelled out.
std::string markup(std::string_view text);

/// The same for a name. One that is wider than `room` loses its middle, as names that are alike
/// tend to differ at an end. Widths are estimates, in units of a digit or a small letter.
std::string shortened(std::string_view name, double room);

/// The width of what `shortened` shows.
double shown_width(std::string_view name, double room);

/// "1 genome" or "1,200 genomes".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace exsa
