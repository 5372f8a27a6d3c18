#pragma once

#include <memory>

#include "exsa/alphabet.h"
#include "io/input_options.h"
#include "io/sequence/record_reader.h"

namespace exsa {

/// Opens a file to be indexed: FASTA, FASTQ, or sequence without a header as one record.
std::unique_ptr<TextRecordReader> open_genome(InputFile file, Alphabet alphabet,
                                              InputOptions options);

}  // namespace exsa
