#include "index/seal.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "index/sliced_read.h"

namespace exsa {

void write_checksums(const std::filesystem::path& directory, Manifest& manifest,
                     Workspace& workspace, const Progress& progress) {
  for (const Part part : manifest.stored_parts()) {
    manifest.parts.at(static_cast<std::size_t>(part)).bytes =
        File::open(part_path(directory, part)).size();
  }
  const std::uint64_t total_bytes = manifest.total_bytes();
  std::atomic<std::uint64_t> bytes_done = 0;
  const auto sum_pages = [&](Part part, const File& checksums) {
    const std::uint64_t start = manifest.checksums_of(part).begin;
    std::atomic<std::uint64_t> total = 0;
    read_in_slices(DataFile(part_path(directory, part)), workspace,
                   [&](std::uint64_t offset, std::span<const std::byte> bytes) {
                     std::vector<std::uint64_t> sums;
                     for (std::size_t at = 0; at < bytes.size(); at += kPageBytes) {
                       const std::span page =
                           bytes.subspan(at, std::min(kPageBytes, bytes.size() - at));
                       total += sums.emplace_back(checksum(page, (offset + at) / kPageBytes));
                     }
                     checksums.write(start + offset / kPageBytes * sizeof(std::uint64_t),
                                     std::as_bytes(std::span(sums)));
                     progress(share(bytes_done += bytes.size(), total_bytes));
                   });
    manifest.parts.at(static_cast<std::size_t>(part)).checksum = total;
  };

  File checksums = File::create(directory / kChecksumsName);
  for (const Part part : manifest.stored_parts()) {
    if (checksums.path() != checksums_path(directory, part)) {
      checksums.commit();
      checksums = File::create(checksums_path(directory, part));
    }
    sum_pages(part, checksums);
  }
  checksums.commit();
}

void write_manifest(const std::filesystem::path& directory, const Manifest& manifest) {
  write_atomically(directory / kManifestName, format_manifest(manifest));
}

}  // namespace exsa
