#pragma once

#include <memory>

#include "io/compression/byte_source.h"

namespace exsa {

/// Runs `source` on a thread of its own, up to 384 KiB ahead of the reader.
/// An error reaches the reader after the blocks that came before it.
std::unique_ptr<ByteSource> read_ahead(std::unique_ptr<ByteSource> source);

}  // namespace exsa
