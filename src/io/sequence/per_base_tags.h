#pragma once

#include <span>
#include <string>
#include <string_view>

#include "util/span.h"

// The standard tags that run along a read's bases. OQ, E2 and U2 have a letter for each base, in
// the order of the line's SEQ. MM, ML and MN list modified bases, such as methylated C, in the
// order of sequencing. All tags are packed as io/sequence/sam_tags.h says.

namespace exsa {

bool is_per_base_tag(std::string_view name);

/// Turns OQ, E2 and U2 to the read's other strand.
void turn_tags(std::span<char> tags);

/// Appends the tags of a read to `clipped`, as they must be for a line that has only the bases in
/// `kept`. `bases` and `tags` are in the order of sequencing. A tag that runs along the bases but
/// does not fit them is left out, as no part of it can be trusted.
void clip_tags(std::string_view tags, std::string_view bases, Span kept, std::string& clipped);

}  // namespace exsa
