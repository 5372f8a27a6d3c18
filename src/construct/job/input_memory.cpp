#include "construct/job/input_memory.h"

#include <fmt/format.h>

#include <algorithm>

#include "exsa/error.h"
#include "util/units.h"

namespace exsa {
namespace {

/// With less, even a short text cannot be built.
constexpr std::uint64_t kLeastBuildBytes = 6 * kMiB;

}  // namespace

std::uint64_t input_file_bytes(std::string_view path, std::string_view name) {
  // The file's place in the list, and in the tables that find repeated files and names.
  constexpr std::uint64_t kBytesPerFile = 400;
  // A std::filesystem::path holds its text, and each component again as a path of its own. A name
  // that is made from the path holds that text a third time at most.
  constexpr std::uint64_t kBytesPerComponent = 64;
  const std::uint64_t components = 1 + std::ranges::count(path, '/');
  return kBytesPerFile + components * kBytesPerComponent + 3 * path.size() + name.size();
}

std::uint64_t most_input_bytes(Workspace& workspace) {
  return workspace.memory().capacity() - kLeastBuildBytes;
}

std::string describe_too_many_inputs(std::uint64_t count, std::uint64_t bytes) {
  return fmt::format("the paths and names of {} files need more memory; {}", format_count(count),
                     advise_memory(bytes + kMinimumMemory));
}

MemoryLease lease_for_inputs(const std::vector<GenomeFile>& files, Workspace& workspace) {
  std::uint64_t bytes = 0;
  for (const GenomeFile& file : files) bytes += input_file_bytes(file.path.native(), file.name);
  if (bytes > most_input_bytes(workspace)) {
    throw UsageError(describe_too_many_inputs(files.size(), bytes));
  }
  return {workspace.memory(), bytes};
}

}  // namespace exsa
