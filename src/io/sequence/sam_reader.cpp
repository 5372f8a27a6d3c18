#include "io/sequence/sam_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/sequence/sam_flags.h"
#include "io/sequence/sam_tags.h"
#include "util/units.h"

// htslib's parser is not used, as it needs the header's references in memory, takes only LF and
// CRLF, and does not say what is wrong with a line.

namespace exsa {
namespace {

/// The most bytes of a read's bases, of its qualities, and of all its tags.
constexpr std::size_t kLongestSamField = 1'000'000;
/// RNAME, POS, MAPQ, CIGAR, RNEXT, PNEXT and TLEN, which stand between the flags and the bases.
constexpr unsigned kAlignmentColumns = 7;

bool is_sam_header_line(std::string_view line) {
  constexpr std::array<std::string_view, 4> kKinds{"@HD\t", "@SQ\t", "@RG\t", "@PG\t"};
  return line.starts_with("@CO\t") ||
         (std::ranges::count(kKinds, line.substr(0, 4)) > 0 && line.find(':') == 6);
}

/// Judges by the first six columns: a name, flags, a name, two numbers and a CIGAR string.
bool is_sam_alignment_line(std::string_view line) {
  std::array<std::string_view, 6> columns;
  for (std::string_view& column : columns) {
    column = line.substr(0, line.find('\t'));
    line.remove_prefix(std::min(column.size() + 1, line.size()));
  }
  const std::string_view cigar = columns[5];
  const bool is_cigar = cigar.find_first_not_of("0123456789MIDNSHP=X") == cigar.npos &&
                        cigar.find_first_of("MIDNSHP=X") != cigar.npos && cigar[0] <= '9';
  return parse_number(columns[1]) && parse_number(columns[3]) && parse_number(columns[4]) &&
         (cigar == "*" || is_cigar);
}

class SamReader final : public RecordReader {
 public:
  explicit SamReader(TextInput input) : input_(std::move(input)) {
    while (skip_blank_lines() && input_.peek().starts_with('@')) {
      if (read_until("\n", field_, kLongestSamField)) header_.add_lines(trimmed(field_));
      input_.skip_line();
    }
  }

  bool next_record() override {
    do {
      if (!skip_blank_lines()) return false;
      read_line();
    } while ((flags_ & (kSamSecondary | kSamSupplementary)) != 0);
    if (has_reference_bases_) refuse(kBasesOfReferenceFault);
    if ((flags_ & kSamReverse) != 0) {
      bases_ = reverse_complement(bases_);
      std::ranges::reverse(qualities_);
    }
    is_delivered_ = false;
    return true;
  }

  std::string_view next_letters() override {
    return std::exchange(is_delivered_, true) ? std::string_view() : bases_;
  }
  void read_qualities(const QualitySink& sink) override { sink(qualities_); }
  unsigned flags() const override { return flags_; }
  std::string_view annotation() const override { return tags_; }
  const SamInputHeader* sam_header() const override { return &header_; }
  const std::string& name() const override { return name_; }
  std::string place() const override {
    return fmt::format("{}:{}: record {}", input_.label(), line_, in_quotes(name_));
  }

 private:
  /// Returns whether another line follows.
  bool skip_blank_lines() {
    for (input_.skip_blanks(); input_.peek().starts_with('\n'); input_.skip_blanks()) {
      input_.skip_line();
    }
    return !input_.peek().empty();
  }

  /// Moves up to the next of `ends`, and keeps `most` bytes. Returns whether those were all.
  bool read_until(std::string_view ends, std::string& kept, std::size_t most) {
    kept.clear();
    for (std::size_t seen = 0;;) {
      const std::string_view text = input_.peek();
      std::string_view piece = text;
      for (const char end : ends) piece = piece.substr(0, piece.find(end));
      kept += piece.substr(0, most - kept.size());
      seen += piece.size();
      input_.skip(piece.size());
      if (piece.size() < text.size() || text.empty()) return seen <= most;
    }
  }

  bool starts_column() {
    if (!input_.peek().starts_with('\t')) return false;
    input_.skip(1);
    return true;
  }

  bool read_column(std::string& kept, std::size_t most) {
    if (!starts_column()) {
      refuse("SAM has 11 or more columns, parted by tabs; check that the file is not truncated");
    }
    return read_until("\t\n", kept, most);
  }

  void read_line() {
    line_ = input_.line();
    const bool is_name_whole = read_until("\t\n", name_, kLongestName);
    if (name_.starts_with('@')) {
      input_.refuse(line_, "a header line stands among the reads; give joined files one by one");
    }
    read_column(field_, kLongestName);
    if (!is_name_whole || name_.find(' ') != name_.npos || std::ranges::any_of(name_, is_control)) {
      refuse("the name is too long, or holds a blank or a control character; rename the read");
    }
    const std::uint64_t flags = parse_number(trimmed(field_)).value_or(UINT64_MAX);
    if (flags > UINT16_MAX) {
      refuse(fmt::format("its flags cannot be {}; give a number up to 65535", in_quotes(field_)));
    }
    flags_ = static_cast<unsigned>(flags);
    for (unsigned column = 0; column < kAlignmentColumns; ++column) read_column(field_, 0);
    read_bases();
    read_quality_column();
    read_tags();
    input_.skip_line();
  }

  void read_bases() {
    if (!read_column(bases_, kLongestSamField)) {
      refuse("it is longer than a million bases; convert the file with samtools fasta");
    }
    if (bases_ == "*") bases_.clear();
    has_reference_bases_ = bases_.find('=') != bases_.npos;
    const LetterCodes& codes = LetterCodes::of(Alphabet::dna);
    for (char& base : bases_) {
      // These two stand for a base that the line does not give.
      const char folded = base == '=' || base == '.' ? 'N' : codes.fold(base);
      if (folded == 0) refuse(fmt::format("{} is no base; correct it", in_quotes({&base, 1})));
      base = folded;
    }
  }

  void read_quality_column() {
    read_column(qualities_, kLongestSamField + 1);
    qualities_.erase(qualities_.find_last_not_of(' ') + 1);
    if (qualities_ == "*") return qualities_.clear();
    if (qualities_.size() != bases_.size()) {
      refuse(fmt::format("{} bases but {} qualities; check that the file is not truncated",
                         bases_.size(), qualities_.size()));
    }
    if (std::ranges::any_of(qualities_, [](char byte) { return byte < '!' || byte > '~'; })) {
      refuse("a quality is not one of '!' to '~'; correct it");
    }
  }

  void read_tags() {
    tags_.clear();
    while (starts_column()) {
      const bool is_whole =
          read_until("\t\n", field_, kLongestSamField - std::min(tags_.size(), kLongestSamField));
      const std::string_view tag = trimmed(field_);
      if (is_whole && (tag.empty() || parse_tag(tag, tags_))) continue;
      input_.warn_once(line_, "left out a tag that is not valid, or beyond a million bytes");
    }
  }

  [[noreturn]] void refuse(std::string_view cause) {
    input_.refuse(line_, fmt::format("record {}: {}", in_quotes(name_), cause));
  }

  TextInput input_;
  SamInputHeader header_;
  std::uint64_t line_ = 0;
  std::string name_;
  unsigned flags_ = 0;
  std::string bases_;
  bool has_reference_bases_ = false;  ///< It matters only if the line is not skipped.
  std::string qualities_;
  std::string tags_;
  std::string field_;
  bool is_delivered_ = true;
};

}  // namespace

bool starts_as_sam(TextInput& input) {
  std::string_view text = input.peek(TextInput::kLongestPeek);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  const std::string_view line = text.substr(0, text.find('\n'));
  if (line.starts_with('@')) return is_sam_header_line(line);
  return !line.starts_with('>') && is_sam_alignment_line(line);
}

std::unique_ptr<RecordReader> make_sam_reader(TextInput input, Alphabet alphabet) {
  if (alphabet != Alphabet::dna) {
    input.refuse(fmt::format("SAM holds DNA, but the alphabet is {}; give FASTA or FASTQ",
                             alphabet_name(alphabet)));
  }
  return std::make_unique<SamReader>(std::move(input));
}

}  // namespace exsa
