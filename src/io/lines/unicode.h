#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/compression/byte_source.h"

namespace exsa {

/// Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8, and passes anything else
/// through. `label` names the file in errors.
std::unique_ptr<ByteSource> to_utf8(std::unique_ptr<ByteSource> source, std::string label);

}  // namespace exsa
