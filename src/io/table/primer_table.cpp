#include "io/table/primer_table.h"

#include <utility>

#include "io/lines/foreign_file.h"
#include "io/table/sequence_cells.h"
#include "util/user_text.h"

namespace exsa {
namespace {

enum PrimerColumn { kPairName, kForwardPrimer, kReversePrimer };

TableFormat primer_table_format() {
  TableFormat format = sequence_table_format(Alphabet::dna, Content::iupac_patterns);
  format.columns = {{{"name", "id", "pair", "assay", "label", "target", "gene", "amplicon"}},
                    {{"forward", "fwd", "fw", "for", "f", "left", "sense"}, true},
                    {{"reverse", "rev", "rv", "r", "right", "antisense"}, true}};
  format.expected = "a name, the forward primer and the reverse primer";
  format.longest_line = PrimerTable::kLongestPrimer;
  return format;
}

TextInput open_primers(InputFile file, InputOptions options) {
  options.content = Content::iupac_patterns;
  TextInput input(std::move(file), std::move(options));
  refuse_foreign_file(input);
  if (input.peek().starts_with('>')) {
    input.refuse(
        "it is FASTA, which does not tell the pairs; give a table with a name, the forward primer "
        "and the reverse primer on each line");
  }
  return input;
}

}  // namespace

PrimerTable::PrimerTable(InputFile file, InputOptions options)
    : share_read_(file.gauge()),
      table_(open_primers(std::move(file), std::move(options)), primer_table_format()) {}

bool PrimerTable::next(PrimerPair& pair) {
  if (!table_.next()) {
    if (!has_given_any_) table_.refuse("the table ends without primers; give a pair on each line");
    return false;
  }
  has_given_any_ = true;
  pair.name = table_.name(kPairName);
  if (!is_utf8(pair.name)) {
    table_.warn_once("the name is in an unknown code page; save the table as UTF-8");
  }
  copy_sequence_cell(table_[kForwardPrimer], Alphabet::dna, pair.forward);
  copy_sequence_cell(table_[kReversePrimer], Alphabet::dna, pair.reverse);
  return true;
}

}  // namespace exsa
