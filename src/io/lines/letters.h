#pragma once

#include <string>
#include <string_view>

#include "io/input_options.h"
#include "util/letter_codes.h"

// What all readers of sequence share in telling it from other text, and in refusing that.

namespace exsa {

inline constexpr std::string_view kSequenceBeforeHeader =
    "sequence comes before the first header, and skipping it would lose letters; put a '>name' "
    "line above it";
inline constexpr std::string_view kColourSpace =
    "the digits are SOLiD colour space, in which one error changes every later base; give bases, "
    "or use a colour-space aligner";

/// The characters that a file of this content may hold.
const LetterCodes& codes_for(Alphabet alphabet, Content content);

/// Says why `character` cannot stand in a sequence, and what to do. `context` is the sequence
/// around it, if that is at hand, and tells a protein from a slip.
std::string describe_foreign_letter(char character, Alphabet alphabet,
                                    Content content = Content::queries,
                                    std::string_view context = {});

/// Whether the line is the digits 0 to 3 after at most one base, as in "T0123.10".
bool looks_like_colour_space(std::string_view line, Alphabet alphabet);

/// Whether a line is a title. In doubt it is not: that ends in a refusal, never in lost letters.
bool is_prose(std::string_view line, Alphabet alphabet);

}  // namespace exsa
