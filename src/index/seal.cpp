#include "index/seal.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "io/file/data_file.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::uint64_t kSliceBytes = 512 * kKiB;

/// Returns the sum of the page checksums.
std::uint64_t checksum_pages(const DataFile& file, const File& checksums, std::uint64_t offset,
                             Workspace& workspace) {
  std::atomic<std::uint64_t> total = 0;
  run_tasks(workspace.threads(), divide_up(file.size(), kSliceBytes), [&](TaskQueue& slices) {
    const Buffer<std::byte> buffer(workspace.memory(), kSliceBytes);
    std::vector<std::uint64_t> sums;
    while (const auto slice = slices.next()) {
      const std::uint64_t first_page = *slice * kSliceBytes / kPageBytes;
      const std::span bytes = buffer.first(file.read_pages(*slice * kSliceBytes, buffer.bytes()));
      sums.clear();
      for (std::size_t at = 0; at < bytes.size(); at += kPageBytes) {
        const std::span page = bytes.subspan(at, std::min(kPageBytes, bytes.size() - at));
        total += sums.emplace_back(checksum(page, first_page + sums.size()));
      }
      checksums.write(offset + first_page * sizeof(std::uint64_t), std::as_bytes(std::span(sums)));
    }
  });
  return total;
}

}  // namespace

void write_checksums(const std::filesystem::path& directory, Manifest& manifest,
                     Workspace& workspace) {
  File checksums = File::create(directory / kChecksumsName);
  for (std::size_t place = 0; place < kPartCount; ++place) {
    const DataFile file(directory / kPartNames.at(place));
    manifest.parts.at(place) = {
        .bytes = file.size(),
        .checksum = checksum_pages(file, checksums, manifest.checksums_offset(place), workspace)};
  }
  checksums.commit();
}

void write_manifest(const std::filesystem::path& directory, const Manifest& manifest) {
  write_atomically(directory / kManifestName, format_manifest(manifest));
}

}  // namespace exsa
