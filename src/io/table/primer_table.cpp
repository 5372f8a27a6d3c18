#include "io/table/primer_table.h"

#include <fmt/format.h>

#include <utility>

#include "io/lines/foreign_file.h"
#include "io/table/sequence_cells.h"
#include "util/user_text.h"

namespace exsa {
namespace {

enum PairColumn { kPairName, kForwardPrimer, kReversePrimer };
enum SinglePrimerColumn { kPrimerName, kPrimerLetters, kPrimerSide };

TableFormat primer_format(std::vector<Column> columns, std::string_view expected) {
  TableFormat format = sequence_table_format(Alphabet::dna, Content::iupac_patterns);
  format.columns = std::move(columns);
  format.expected = expected;
  format.longest_line = PrimerTable::kLongestPrimer;
  return format;
}

TableFormat primer_pair_format() {
  return primer_format({{{"name", "id", "pair", "assay", "label", "target", "gene", "amplicon",
                          "pair name", "assay name", "amplicon name", "primer name"}},
                        {{"forward", "fwd", "fw", "for", "f", "left", "sense"}, true},
                        {{"reverse", "rev", "rv", "r", "right", "antisense"}, true}},
                       "a name, the forward primer and the reverse primer");
}

TableFormat single_primer_format() {
  return primer_format({{{"name", "sequence name", "primer name", "oligo name", "primer", "oligo",
                          "id", "label", "pair", "assay", "amplicon", "target", "gene"}},
                        {{"sequence", "seq", "primer", "oligo"}, true},
                        {{"direction", "orientation", "side", "strand", "type"}}},
                       "a name such as V4_F or V4_R and its primer");
}

/// The side may also have a cell of its own, as in "V4,F", or come with a later name: "16S,515F".
std::optional<PrimerName> name_in_row(std::string_view name, std::string_view next_cell) {
  if (auto whole = read_primer_name(name)) return whole;
  auto next = read_primer_name(next_cell == "+" ? "F" : next_cell == "-" ? "R" : next_cell);
  if (next && next->stem.empty()) {
    next->stem = name;
    next->text = name;
  }
  return next;
}

bool is_probe_row(std::string_view name, std::string_view next_cell) {
  return is_probe_name(name) || (!read_primer_name(name) && is_probe_name(next_cell));
}

/// Whether the first row has just one primer, with a name that tells its side.
bool starts_with_single_primer(TextInput& input) {
  const TableFormat pairs = primer_pair_format();
  RowParser pair_parser(pairs);
  const TableTop pair_top = survey_table_top(pairs, input, pair_parser);
  const ParsedRow pair = pair_parser.parse(pair_top.first_row);
  if (pair.worst.fit == Fit::well && !is_short_word(pair.columns[kForwardPrimer].text))
    return false;

  const TableFormat singles = single_primer_format();
  RowParser parser(singles);
  const TableTop top = survey_table_top(singles, input, parser);
  const ParsedRow row = parser.parse(top.first_row);
  const std::string_view name = row.columns[kPrimerName].text;
  const std::string_view side = row.columns[kPrimerSide].text;
  return row.rival.text.empty() && (name_in_row(name, side) || is_probe_row(name, side));
}

std::string primer_in(TableReader& table, std::size_t column) {
  return sequence_in(table, column, Alphabet::dna, Content::iupac_patterns);
}

}  // namespace

PrimerTable::PrimerTable(InputFile file, InputOptions options) : share_read_(file.gauge()) {
  options.content = Content::iupac_patterns;
  TextInput input(std::move(file), std::move(options));
  refuse_foreign_file(input);
  if (input.peek().starts_with('>')) {
    input.refuse(
        "it is FASTA, which does not tell the pairs; give a table with a name, the forward primer "
        "and the reverse primer on each line");
  }
  has_single_primers_ = starts_with_single_primer(input);
  table_.emplace(std::move(input),
                 has_single_primers_ ? single_primer_format() : primer_pair_format());
}

bool PrimerTable::next_row() {
  if (!table_->next()) {
    if (!has_given_any_) table_->refuse("the table ends without primers; give a pair on each line");
    return false;
  }
  has_given_any_ = true;
  if (!is_utf8((*table_)[kPairName])) {
    table_->warn_once("the name is in an unknown code page; save the table as UTF-8");
  }
  return true;
}

bool PrimerTable::next(PrimerPair& pair) {
  if (!next_row()) return false;
  pair.name = table_->name(kPairName);
  pair.forward = primer_in(*table_, kForwardPrimer);
  pair.reverse = primer_in(*table_, kReversePrimer);
  // In "CAT,GGACTACCAGGGTATCTAAT" a primer is missing.
  if (is_short_word(pair.forward) && pair.reverse.size() >= 3 * pair.forward.size() &&
      trimmed(table_->text()).starts_with(pair.forward) && !table_->has_heading()) {
    table_->refuse(fmt::format(
        "{} could be a name or a primer; give a name and both primers, or put the heading 'forward "
        "reverse' above them",
        in_quotes(pair.forward)));
  }
  return true;
}

bool PrimerTable::next(SinglePrimer& primer) {
  if (!next_row()) return false;
  while (is_probe_row((*table_)[kPrimerName], (*table_)[kPrimerSide])) {
    table_->skip("a probe is no primer");
    if (!next_row()) return false;
  }
  const std::string_view typed = table_->name(kPrimerName);
  if (!typed.empty()) latest_name_ = typed;
  const bool is_merged = typed.empty() && !(*table_)[kPrimerSide].empty();
  auto name = name_in_row(is_merged ? latest_name_ : typed, table_->name(kPrimerSide));
  if (!name) {
    table_->refuse(fmt::format(
        "the name {} tells no side of a pair; end it in _F or _R, or in _probe to skip it",
        in_quotes(typed)));
  }
  primer.name = std::move(*name);
  primer.line = table_->line();
  primer.letters = primer_in(*table_, kPrimerLetters);
  return true;
}

}  // namespace exsa
