#pragma once

#include "io/lines/text_input.h"

namespace exsa {

/// Whether nothing but blanks and line ends lies ahead.
bool is_empty_file(TextInput& input);

/// Refuses a file that is empty or plainly something else (a web page, GenBank, an archive, ...),
/// and says what it looks like.
void refuse_foreign_file(TextInput& input);

}  // namespace exsa
