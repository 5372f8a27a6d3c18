#pragma once

#include <string>
#include <string_view>

namespace exsa {

/// Appends a name for the fourth column of BED, which holds up to 255 bytes. A longer name is cut,
/// and ends in "..." and a hash of the whole, so that names with the same start still differ.
void append_bed_name(std::string_view name, std::string& line);

}  // namespace exsa
