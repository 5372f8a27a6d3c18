#include "io/sequence/pattern_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/lines/letters.h"
#include "io/sequence/fold_letters.h"
#include "io/table/oligo_labels.h"
#include "io/table/sequence_cells.h"

namespace exsa {
namespace {

enum PatternColumn { kPatternName, kPattern };

TableFormat pattern_table_format(Alphabet alphabet, Content content,
                                 std::uint64_t longest_pattern) {
  TableFormat format = sequence_table_format(alphabet, content);
  format.columns = {{{"name", "id", "label", "sequence name", "seq name", "primer name",
                      "oligo name", "probe name", "sequence id", "primer id", "oligo id", "enzyme",
                      "gene", "sample", "primer", "oligo"}},
                    {{"sequence", "seq", "pattern", "motif", "primer", "oligo", "probe", "site",
                      "guide", "spacer", "barcode", "kmer", "peptide", "query", "dna"},
                     true}};
  format.expected = "one pattern, with or without a name,";
  // Room for the blanks between groups of ten, and for the other cells.
  format.longest_line += longest_pattern + longest_pattern / 8;
  return format;
}

}  // namespace

PatternReader::PatternReader(TextInput input, Alphabet alphabet, std::uint64_t longest_pattern)
    : content_(input.content()),
      codes_(codes_for(alphabet, content_)),
      longest_pattern_(longest_pattern),
      table_(std::move(input), pattern_table_format(alphabet, content_, longest_pattern)),
      letters_(kLongestPiece) {}

bool PatternReader::next_record() {
  name_.clear();
  if (!take_plain_line() && !take_row()) {
    if (pattern_.empty()) table_.refuse("the table ends without a sequence; give one on each line");
    return false;
  }
  if (pattern_.size() > longest_pattern_) {
    table_.refuse(fmt::format("the pattern is longer than {} letters; {}split it", longest_pattern_,
                              table_.advice_for_length(pattern_.size())));
  }
  return true;
}

/// The fast path, for a line of nothing but letters.
bool PatternReader::take_plain_line() {
  const std::string_view text = table_.ahead().substr(0, letters_.size());
  const std::size_t count = fold_letters(codes_, text, letters_.data());
  if (count == 0 || !text.substr(count).starts_with('\n')) return false;
  // The marks of bonds and labels, as in G*T*G and VIC-GTG-MGB, fold as breaks.
  if (content_ != Content::queries && may_have_labels(text.substr(0, count))) return false;
  pattern_ = text.substr(0, count);
  folded_count_ = count;
  unread_ = {};
  table_.pass_line(count);
  return true;
}

bool PatternReader::take_row() {
  if (!table_.next()) return false;
  name_ = table_.name(kPatternName);
  if (content_ == Content::queries) name_ = as_one_word(name_);  // SAM has no room for blanks.
  if (!is_utf8(name_))
    table_.warn_once("the name is in an unknown code page; save the table as UTF-8");
  pattern_ = sequence_in(table_, kPattern, codes_.alphabet(), content_);
  const bool has_row_number = name_.empty() && codes_.alphabet() != Alphabet::text &&
                              is_digit(trimmed(table_.text()).front()) &&
                              !may_have_labels(table_[kPattern]);
  if (has_row_number || !is_one_word(table_[kPattern])) {
    table_.warn_once("skipped numbers or spaces within a pattern's line");
  }
  table_.release_row();
  folded_count_ = 0;
  unread_ = pattern_;
  return true;
}

std::string_view PatternReader::next_letters() {
  if (unread_.empty()) return {letters_.data(), std::exchange(folded_count_, 0)};
  const std::size_t count =
      fold_letters(codes_, unread_.substr(0, letters_.size()), letters_.data());
  unread_.remove_prefix(count);
  return {letters_.data(), count};
}

std::string PatternReader::place() const {
  return fmt::format("{}: record {}", table_.place(), in_quotes(name()));
}

}  // namespace exsa
