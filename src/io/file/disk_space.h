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

/// Where a query keeps temporary files unless it is told otherwise: TMPDIR if that is set. Or else
/// `usual`, unless that is held in memory and `spare` is a disk that can be written.
std::filesystem::path default_scratch_directory(const std::filesystem::path& usual = "/tmp",
                                                const std::filesystem::path& spare = "/var/tmp");

}  // namespace exsa
