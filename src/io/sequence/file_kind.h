#pragma once

#include "exsa/alphabet.h"
#include "io/lines/text_input.h"

namespace exsa {

enum class SequenceFormat { fasta, fastq, bare };

/// How sequence without headers is meant.
enum class Headerless { one_per_line, one_record };

/// Tells the format from the first lines, and moves past blank lines, comments and a title,
/// unless they belong to a table. Refuses foreign files, and sequence that comes before the first
/// header.
SequenceFormat find_first_record(TextInput& input, Alphabet alphabet, Headerless headerless);

}  // namespace exsa
