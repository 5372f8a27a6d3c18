#include "io/sequence/query_reader.h"

#include <fmt/format.h>

#include <utility>

#include "exsa/error.h"
#include "io/sequence/bam_reader.h"
#include "io/sequence/fasta_reader.h"
#include "io/sequence/fastq_reader.h"
#include "io/sequence/pattern_reader.h"

namespace exsa {

QueryReader::QueryReader(InputFile file, Alphabet alphabet, InputOptions options,
                         std::uint64_t longest_sequence, Headerless headerless)
    : longest_sequence_(longest_sequence) {
  if (file.container() == Container::bam) {
    records_ = make_bam_reader(std::move(file), alphabet);
    return;
  }
  if (file.container() != Container::plain && file.container() != Container::gzip) {
    decoder_memory_ = options.decoder_memory;
  }
  TextInput input(std::move(file), std::move(options));
  const SequenceFormat format = find_first_record(input, alphabet, headerless);
  if (format == SequenceFormat::fastq) {
    records_ = std::make_unique<FastqReader>(std::move(input), alphabet);
  } else if (format == SequenceFormat::bare && headerless == Headerless::one_per_line) {
    records_ = std::make_unique<PatternReader>(std::move(input), alphabet, longest_sequence);
  } else {
    records_ =
        std::make_unique<FastaReader>(std::move(input), alphabet, format == SequenceFormat::fasta);
  }
}

bool QueryReader::next(Query& query) {
  if (!next_record()) return false;
  query.name = name();
  query.mate = records_->mate();
  query.sequence.clear();
  for (std::string_view piece = next_letters(); !piece.empty(); piece = next_letters()) {
    if (query.sequence.size() + piece.size() > longest_sequence_) {
      throw InputError(fmt::format("{}: it is longer than {} letters; split it, or use exsa mems",
                                   place(), longest_sequence_));
    }
    query.sequence += piece;
  }
  query.qualities.clear();
  records_->read_qualities(query.qualities);
  return true;
}

}  // namespace exsa
