#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "formats/output.h"
#include "index/catalog.h"
#include "text/text_reader.h"

namespace exsa {

/// Writes the pieces of the text, one after another, as a FASTA record with lines of 60.
void write_fasta(std::string_view header, std::initializer_list<Span> pieces, TextReader& text,
                 Output& output);

/// Writes regions, given as `parse_region` takes them. All are checked before any is written.
/// One that runs past its record's end is cut there, with a warning.
void write_regions(const StoredIndex& index, std::span<const std::string> regions,
                   Workspace& workspace, Output& output,
                   const std::function<void(std::string_view)>& warn);

}  // namespace exsa
