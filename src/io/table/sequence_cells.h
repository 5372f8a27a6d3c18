#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "exsa/alphabet.h"
#include "io/input_options.h"
#include "io/table/oligo_labels.h"
#include "io/table/table_format.h"
#include "io/table/table_reader.h"

namespace exsa {

/// The part of a TableFormat that is the same for all tables whose values are sequences.
/// A cell may be typed in short groups (`GAA TTC`), with its ends marked (`5'-GAATTC-3'`), and as a
/// pattern of DNA with labels (`/5Phos/GAATTC`).
TableFormat sequence_table_format(Alphabet alphabet, Content content);

/// Empty unless the cell is a valid sequence but for its labels. Only patterns of DNA have any.
std::optional<Oligo> labelled_oligo(std::string_view cell, Alphabet alphabet, Content content);
std::string without_blanks(std::string_view letters);

/// The letters in a column of the latest row, as typed. Warns of the labels that it drops.
std::string sequence_in(TableReader& table, std::size_t column, Alphabet alphabet, Content content);

}  // namespace exsa
