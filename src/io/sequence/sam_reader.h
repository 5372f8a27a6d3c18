#pragma once

#include <memory>

#include "exsa/alphabet.h"
#include "io/lines/text_input.h"
#include "io/sequence/record_reader.h"

namespace exsa {

/// Whether the text ahead starts with a header line of SAM, or else with an alignment.
bool starts_as_sam(TextInput& input);

/// Reads SAM as `make_bam_reader` reads BAM. It holds one whole read, of up to a million bases.
std::unique_ptr<RecordReader> make_sam_reader(TextInput input, Alphabet alphabet);

}  // namespace exsa
