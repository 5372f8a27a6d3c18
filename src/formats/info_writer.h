#pragma once

#include "exsa/info.h"
#include "exsa/reader.h"
#include "formats/output.h"

namespace exsa {

/// Describes an index as tab-separated tables. Records are streamed, however many there are.
void write_info(const IndexInfo& info, IndexReader& reader, Output& output);

/// The same facts as one JSON object.
void write_info_json(const IndexInfo& info, IndexReader& reader, Output& output);

}  // namespace exsa
