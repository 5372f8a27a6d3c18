#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/byte_source.h"

namespace exsa {

/// The byte-order mark in UTF-8.
inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

/// Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8, and passes anything else
/// through. `label` names the file in errors.
std::unique_ptr<ByteSource> to_utf8(std::unique_ptr<ByteSource> source, std::string label);

bool is_utf8(std::string_view text);

}  // namespace exsa
