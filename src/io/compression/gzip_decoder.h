#pragma once

#include <memory>

#include "io/compression/byte_source.h"
#include "io/file/input_file.h"

namespace exsa {

/// Inflates any mix of plain gzip members, BGZF blocks and RAZF, the format of old samtools.
std::unique_ptr<ByteSource> make_gzip_decoder(InputFile file);

}  // namespace exsa
