#pragma once

#include <cstddef>
#include <string_view>

#include "util/letter_codes.h"

namespace exsa {

/// Writes `codes.fold` of the leading characters of `text` to `out`, up to the first foreign one,
/// and returns their count. `out` needs room for all of `text`.
std::size_t fold_letters(const LetterCodes& codes, std::string_view text, char* out);

}  // namespace exsa
