#include "io/sequence/fasta_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/sequence/file_kind.h"
#include "io/sequence/fold_letters.h"

namespace exsa {
namespace {

constexpr std::string_view kSkippedLayout = "skipped numbers or spaces within the sequence";

}  // namespace

FastaReader::FastaReader(const std::filesystem::path& path, Alphabet alphabet, InputOptions options)
    : TextRecordReader(TextInput(InputFile(path), std::move(options)), alphabet) {
  const SequenceFormat format = find_first_record(input_, alphabet, Headerless::one_record);
  if (format == SequenceFormat::fastq) {
    input_.refuse("this looks like FASTQ, not FASTA; convert it with seqtk seq -A");
  }
  has_headers_ = format == SequenceFormat::fasta;
}

FastaReader::FastaReader(TextInput input, Alphabet alphabet, bool has_headers)
    : TextRecordReader(std::move(input), alphabet), has_headers_(has_headers) {}

bool FastaReader::next_record() {
  while (in_record_) next_letters();
  if (input_.peek().empty()) return false;
  ++records_;
  if (has_headers_) {
    read_header();
    if (name_.empty()) input_.warn_once(line_, "the header has no name, so the file's is used");
  } else {
    line_ = input_.line();
  }
  if (name_.empty()) name_after_file();
  in_record_ = at_line_start_ = true;
  return true;
}

void FastaReader::name_after_file() {
  name_ = sequence_file_stem(input_.path());
  // A name is one word in every output format.
  std::replace_if(
      name_.begin(), name_.end(), [](char byte) { return byte == ' ' || is_control(byte); }, '_');
  if (records_ > 1) name_ += fmt::format("_{}", records_);
}

std::string_view FastaReader::next_letters() {
  std::size_t filled = 0;
  while (in_record_ && filled < letters_.size()) {
    const std::string_view text = input_.peek();
    if (text.empty()) {
      in_record_ = false;
    } else if (text.front() == '>' && (at_line_start_ || codes_.fold('>') == 0)) {
      if (!has_headers_) refuse_sequence_before_header(input_, line_);
      if (!at_line_start_) input_.warn_once("'>' within a line starts a new record");
      in_record_ = false;
    } else if (text.front() == '\n' || codes_.fold(text.front()) != 0) {
      filled = join_lines(filled);
    } else {
      pass_oddity();
    }
  }
  return {letters_.data(), filled};
}

/// The fast path: appends letters until anything but a line end interrupts them.
std::size_t FastaReader::join_lines(std::size_t filled) {
  const std::string_view whole = input_.peek().substr(0, letters_.size() - filled);
  std::string_view text = whole;
  std::uint64_t line_ends = 0;
  do {
    const std::size_t count = fold_letters(codes_, text, letters_.data() + filled);
    filled += count;
    text.remove_prefix(count);
    if (!text.starts_with('\n')) break;
    text.remove_prefix(1);
    ++line_ends;
  } while (!text.starts_with('>'));
  const std::size_t used = whole.size() - text.size();
  at_line_start_ = whole[used - 1] == '\n';
  input_.skip(used, line_ends);
  return filled;
}

/// Moves past blanks, a comment or GenBank's layout, and refuses anything else.
void FastaReader::pass_oddity() {
  const std::string_view text = input_.peek(2);
  if (at_line_start_ && (text.starts_with(';') || text.starts_with("//"))) {
    input_.skip_line();
  } else if (text.front() >= '0' && text.front() <= '9') {
    input_.warn_once(kSkippedLayout);
    input_.skip(1);
  } else if (!input_.skip_blanks()) {
    refuse_letter();
  } else if (!at_line_start_ && codes_.fold(input_.peek().front()) != 0) {
    input_.warn_once(kSkippedLayout);
  }
}

}  // namespace exsa
