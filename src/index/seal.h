#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "extmem/memory/workspace.h"
#include "index/manifest.h"

namespace exsa {

/// The checksums of consecutive pages of a file, of which the last may be short.
std::vector<std::uint64_t> sum_pages(std::uint64_t first_page, std::span<const std::byte> bytes);

/// Enters the sizes of the data files in `directory`. One that is missing has none.
void enter_file_sizes(const std::filesystem::path& directory, Manifest& manifest);

/// Completes the page checksums of the data files in `directory`, durably, and enters the files'
/// sizes and checksums in the manifest. An entry that is not zero is taken to be right.
///
/// I/O:    One read of the checksums, and of the pages that have none.
/// Memory: 1 MiB a thread.
void complete_checksums(const std::filesystem::path& directory, Manifest& manifest,
                        Workspace& workspace, const Progress& progress);

/// Makes `directory` an index. All other files must be durable by now.
void write_manifest(const std::filesystem::path& directory, const Manifest& manifest);

}  // namespace exsa
