#pragma once

#include <filesystem>

namespace exsa {

/// Gives an open file or directory the mode, group and access lists of the one that it replaces,
/// and the owner too where that is allowed. If the group cannot be kept, the new group gets no more
/// than others do. Not every file system has permissions, so this never fails.
void copy_permissions(const std::filesystem::path& model, int descriptor);

}  // namespace exsa
