#pragma once

#include <string>
#include <string_view>

#include "exsa/alphabet.h"
#include "io/input_options.h"
#include "io/table/table_format.h"

namespace exsa {

/// The part of a TableFormat that is the same for all tables whose values are sequences.
/// A cell may be typed in short groups (`GAA TTC`) and with its ends marked (`5'-GAATTC-3'`).
TableFormat sequence_table_format(Alphabet alphabet, Content content);

/// Replaces `letters` with those of a valid cell, as typed.
void copy_sequence_cell(std::string_view cell, Alphabet alphabet, std::string& letters);

}  // namespace exsa
