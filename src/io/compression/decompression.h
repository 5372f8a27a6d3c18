#pragma once

#include <memory>

#include "io/compression/byte_source.h"
#include "io/file/input_file.h"
#include "io/input_options.h"

namespace exsa {

/// The content of a plain or compressed file, through all of its members, streams or frames.
/// Reading throws InputError if the data is cut short, damaged or needs too much memory.
std::unique_ptr<ByteSource> decompress(InputFile file, const InputOptions& options);

/// Whether its decoder can take up to InputOptions::decoder_memory.
constexpr bool needs_large_decoder(Container container) {
  return container != Container::plain && container != Container::gzip;
}

}  // namespace exsa
