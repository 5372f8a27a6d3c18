#pragma once

#include <filesystem>

#include "extmem/workspace.h"
#include "index/manifest.h"

namespace exsa {

/// Writes the page checksums of the data files in `directory`, and enters the files' sizes and
/// checksums in the manifest.
///
/// I/O:    One read of the index.
/// Memory: 512 KiB a thread.
void write_checksums(const std::filesystem::path& directory, Manifest& manifest,
                     Workspace& workspace, const Progress& progress);

/// Makes `directory` an index. All other files must be durable by now.
void write_manifest(const std::filesystem::path& directory, const Manifest& manifest);

}  // namespace exsa
