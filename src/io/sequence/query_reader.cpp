#include "io/sequence/query_reader.h"

#include <fmt/format.h>

#include <utility>

#include "exsa/error.h"
#include "io/compression/decompression.h"
#include "io/lines/foreign_file.h"
#include "io/sequence/bam_reader.h"
#include "io/sequence/fasta_reader.h"
#include "io/sequence/fastq_reader.h"
#include "io/sequence/pattern_reader.h"
#include "io/sequence/preview_reader.h"
#include "io/sequence/sam_reader.h"

namespace exsa {

QueryReader::QueryReader(InputFile file, Alphabet alphabet, InputOptions options,
                         std::uint64_t longest_sequence, Headerless headerless)
    : longest_sequence_(longest_sequence), advise_for_length_(options.advise_for_length) {
  share_read_ = file.gauge();
  const bool may_be_empty = options.may_be_empty;
  if (may_be_empty && options.warn) {
    warn_of_no_records_ = [warn = options.warn, label = file.label()] {
      warn(label + ": the file is empty; check the step that made it");
    };
  }
  if (file.container() == Container::bam) {
    records_ = make_bam_reader(std::move(file), alphabet);
    return;
  }
  if (needs_large_decoder(file.container())) decoder_memory_ = options.decoder_memory;
  TextInput input(std::move(file), std::move(options));
  if (may_be_empty && is_empty_file(input)) {
    while (!input.peek().empty()) input.skip_line();
    records_ = std::make_unique<FastqReader>(std::move(input), alphabet);
    return;
  }
  if (alphabet != Alphabet::text && starts_as_sam(input)) {
    records_ = make_sam_reader(std::move(input), alphabet);
    return;
  }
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

std::vector<std::string_view> QueryReader::preview() {
  auto reader = std::make_unique<PreviewReader>(std::move(records_));
  std::vector<std::string_view> letters = reader->leading_letters();
  records_ = std::move(reader);
  return letters;
}

bool QueryReader::next_record() {
  const bool has_record = records_->next_record();
  if (warn_of_no_records_) {
    if (!has_record) warn_of_no_records_();
    warn_of_no_records_ = nullptr;
  }
  return has_record;
}

bool QueryReader::next(Query& query) {
  if (!next_record()) return false;
  query.name = name();
  query.mate = records_->mate();
  query.sequence.clear();
  for (std::string_view piece = next_letters(); !piece.empty(); piece = next_letters()) {
    if (query.sequence.size() + piece.size() > longest_sequence_) {
      const std::string start = place();
      std::uint64_t letters = query.sequence.size();
      for (; advise_for_length_ && !piece.empty(); piece = next_letters()) letters += piece.size();
      throw InputError(fmt::format("{}: it is longer than {} letters; {}split it, or use exsa mems",
                                   start, longest_sequence_,
                                   advise_for_length_ ? advise_for_length_(letters) + ", " : ""));
    }
    query.sequence += piece;
  }
  query.qualities.clear();
  records_->read_qualities([&](std::string_view piece) { query.qualities += piece; });
  return true;
}

}  // namespace exsa
