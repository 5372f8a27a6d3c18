#pragma once

#include <memory>

#include "exsa/alphabet.h"
#include "io/file/input_file.h"
#include "io/sequence/record_reader.h"

namespace exsa {

/// Reads BAM as `samtools fastq` does: each read once, turned as it was sequenced.
/// It holds one whole record at a time.
std::unique_ptr<RecordReader> make_bam_reader(InputFile file, Alphabet alphabet);

}  // namespace exsa
