#pragma once

#include "formats/output.h"
#include "index/stored_index.h"

namespace exsa {

/// Describes an index as tab-separated tables. Records are streamed, however many there are.
void write_info(const StoredIndex& index, Workspace& workspace, Output& output);

/// The same facts as one JSON object.
void write_info_json(const StoredIndex& index, Workspace& workspace, Output& output);

}  // namespace exsa
