#pragma once

#include <string>
#include <string_view>

namespace exsa {

/// Chooses the tags that pass from a read to the output: all but those that describe an earlier
/// alignment, or that the run makes untrue. The result is packed as io/sequence/sam_tags.h says.
struct TagCarrier {
  bool keeps_read_group = true;
  bool is_trimmed = false;  ///< Tags that count along the bases then no longer fit.

  /// These two append to `kept`. They return false if they left out something that is no valid tag.
  bool take_packed(std::string_view tags, std::string& kept) const;
  /// Tags are parted by tabs, or by blanks where the next word starts as a tag does.
  bool take_from_comment(std::string_view comment, std::string& kept) const;
};

}  // namespace exsa
