#include "io/file/permissions.h"

#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <vector>

namespace exsa {

void copy_permissions(const std::filesystem::path& model, int descriptor) {
  struct stat old {};
  if (::stat(model.c_str(), &old) != 0) return;
  const bool keeps_group = ::fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                           ::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  for (const char* name : {"system.posix_acl_access", "system.posix_acl_default"}) {
    const ssize_t size = ::getxattr(model.c_str(), name, nullptr, 0);
    std::vector<char> list(size > 0 ? size : 0);
    if (size > 0 && ::getxattr(model.c_str(), name, list.data(), list.size()) == size) {
      ::fsetxattr(descriptor, name, list.data(), list.size(), 0);
    } else {
      ::fremovexattr(descriptor, name);
    }
  }
  // On a directory, these two bits say whose group new files get, and who may delete them.
  mode_t mode = old.st_mode & (S_ISDIR(old.st_mode) ? S_ISGID | S_ISVTX | 0777 : 0777);
  if (!keeps_group) mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
  ::fchmod(descriptor, mode);
}

}  // namespace exsa
