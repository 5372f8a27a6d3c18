#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "index/catalog.h"

namespace exsa {

/// Finds the rows whose names `as_one_word` would turn into another row's, as "strain A" beside
/// "strain_A", and gives each the first free suffix of `_2`, `_3` and so on. A name that is one
/// word already never changes.
///
/// I/O:    One scan of the names for each 16,384 of them that hold a blank, and one for each clash.
/// Memory: 256 KiB at most, and the result, which is nearly always empty.
std::map<std::uint64_t, std::string> number_clashing_words(SpanTable& table, std::uint64_t rows);

}  // namespace exsa
