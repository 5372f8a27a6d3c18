#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/build.h"
#include "extmem/memory/workspace.h"

namespace exsa {

// A fingerprint says which options and which content an index is made of. Times of change play no
// part, as copying alters them and some tools restore them.

/// For indexes, and regular files that have their names.
std::string fingerprint_of_input(const BuildOptions& options, Workspace& workspace);
/// Whether the index is among the inputs, and is itself the result of a build with these options
/// from the other inputs and its predecessor.
bool has_replaced_its_input(const BuildOptions& options, Workspace& workspace);
/// For pipes, whose content is known only once it is packed.
std::string fingerprint_of_draft(const BuildOptions& options, const std::filesystem::path& draft,
                                 Workspace& workspace);
/// Empty if the directory is not a whole index.
std::string fingerprint_of_index(const std::filesystem::path& index);

/// A digest of the content of the files, in their order.
std::uint64_t digest_files(const std::vector<std::string_view>& paths, Workspace& workspace);

}  // namespace exsa
