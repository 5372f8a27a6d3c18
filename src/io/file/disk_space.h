#pragma once

#include <cstdint>
#include <filesystem>

namespace exsa {

/// The bytes that this user may still write to the file system of `directory`, or all ones if it
/// does not tell. A user's quota may be less.
std::uint64_t free_disk_bytes(const std::filesystem::path& directory);

/// Whether two paths are known to be on one file system.
bool share_a_disk(const std::filesystem::path& first, const std::filesystem::path& second);

/// Whether files in `directory` take memory, as on tmpfs.
bool is_in_memory(const std::filesystem::path& directory);

/// Where a query keeps temporary files unless it is told otherwise: TMPDIR, or else /tmp, or else
/// /var/tmp if only that is a disk.
std::filesystem::path default_scratch_directory();

}  // namespace exsa
