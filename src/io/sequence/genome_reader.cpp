#include "io/sequence/genome_reader.h"

#include <utility>

#include "io/sequence/fasta_reader.h"
#include "io/sequence/fastq_reader.h"
#include "io/sequence/file_kind.h"

namespace exsa {

std::unique_ptr<TextRecordReader> open_genome(InputFile file, Alphabet alphabet,
                                              InputOptions options) {
  options.content = Content::genomes;
  TextInput input(std::move(file), std::move(options));
  const SequenceFormat format = find_first_record(input, alphabet, Headerless::one_record);
  if (format == SequenceFormat::fastq) {
    return std::make_unique<FastqReader>(std::move(input), alphabet);
  }
  return std::make_unique<FastaReader>(std::move(input), alphabet, format == SequenceFormat::fasta);
}

}  // namespace exsa
