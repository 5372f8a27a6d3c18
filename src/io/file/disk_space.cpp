#include "io/file/disk_space.h"

#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cstdlib>

#include "util/bits.h"

namespace exsa {

std::uint64_t free_disk_bytes(const std::filesystem::path& directory) {
  struct statvfs disk {};
  // File systems without a size, such as many of FUSE, give zeros.
  if (::statvfs(directory.c_str(), &disk) != 0 || disk.f_blocks == 0) return kAllOnes;
  return disk.f_bavail * disk.f_frsize;
}

bool share_a_disk(const std::filesystem::path& first, const std::filesystem::path& second) {
  struct stat first_status {};
  struct stat second_status {};
  return ::stat(first.c_str(), &first_status) == 0 && ::stat(second.c_str(), &second_status) == 0 &&
         first_status.st_dev == second_status.st_dev;
}

bool is_in_memory(const std::filesystem::path& directory) {
  struct statfs disk {};
  return ::statfs(directory.c_str(), &disk) == 0 &&
         (disk.f_type == TMPFS_MAGIC || disk.f_type == RAMFS_MAGIC);
}

std::filesystem::path default_scratch_directory(const std::filesystem::path& usual,
                                                const std::filesystem::path& spare) {
  const char* chosen = std::getenv("TMPDIR");
  if (chosen != nullptr && *chosen != '\0') return chosen;
  const bool has_better =
      is_in_memory(usual) && !is_in_memory(spare) && ::access(spare.c_str(), W_OK) == 0;
  return has_better ? spare : usual;
}

}  // namespace exsa
