#pragma once

#include <cstdint>
#include <span>

#include "index/stored_index.h"

namespace exsa {

/// Two positions of the text, and the length of the common prefix of their suffixes.
struct ExtensionQuestion {
  Position first = 0;
  Position second = 0;
  std::uint64_t length = 0;
};

/// What `answer_extensions` needs for each question, beside a few MiB for its readers.
inline constexpr std::uint64_t kBytesPerExtension = 72;

/// Fills in the lengths. Short ones are read off the text. For the rest, one scan finds the ranks
/// of their suffixes and the least LCP between neighbouring ones, and a range-minimum table over
/// those answers each in constant time.
///
/// I/O: At most one sequential read of SA and LCP.
void answer_extensions(const StoredIndex& index, std::span<ExtensionQuestion> questions,
                       Workspace& workspace, const Progress& progress);

}  // namespace exsa
