#include "index/seal.h"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "io/file/data_file.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::uint64_t kPagesInTask = 4096;
constexpr std::uint64_t kPagesInRead = 128;

/// Fills in the zeros among the checksums of a file's pages, and returns whether there were any.
bool fill_missing(const DataFile& file, std::uint64_t first_page, std::span<std::uint64_t> sums,
                  const Buffer<std::byte>& buffer) {
  bool any = false;
  for (std::size_t at = 0; at < sums.size(); ++at) {
    if (sums[at] != 0) continue;
    std::size_t count = 1;
    while (count < kPagesInRead && at + count < sums.size() && sums[at + count] == 0) ++count;
    const std::size_t bytes =
        file.read_pages((first_page + at) * kPageBytes, buffer.first(count * kPageBytes));
    std::ranges::copy(sum_pages(first_page + at, buffer.first(bytes)), &sums[at]);
    any = true;
  }
  return any;
}

}  // namespace

std::vector<std::uint64_t> sum_pages(std::uint64_t first_page, std::span<const std::byte> bytes) {
  std::vector<std::uint64_t> sums(divide_up(bytes.size(), kPageBytes));
  for (std::size_t page = 0; page < sums.size(); ++page) {
    const std::span rest = bytes.subspan(page * kPageBytes);
    sums[page] = checksum(rest.first(std::min(kPageBytes, rest.size())), first_page + page);
  }
  return sums;
}

void enter_file_sizes(const std::filesystem::path& directory, Manifest& manifest) {
  for (const Part part : manifest.stored_parts()) {
    const std::filesystem::path path = part_path(directory, part);
    manifest.parts.at(static_cast<std::size_t>(part)).bytes =
        is_missing(path) ? 0 : std::filesystem::file_size(path);
  }
}

void complete_checksums(const std::filesystem::path& directory, Manifest& manifest,
                        Workspace& workspace, const Progress& progress) {
  enter_file_sizes(directory, manifest);
  const std::uint64_t total_pages = manifest.total_bytes() / kPageBytes + kPartCount;
  std::atomic<std::uint64_t> pages_done = 0;
  const auto complete = [&](Part part, const File& checksums) {
    const DataFile file(part_path(directory, part));
    const std::uint64_t pages = divide_up(file.size(), kPageBytes);
    std::atomic<std::uint64_t> total = 0;
    run_tasks(workspace.threads(), divide_up(pages, kPagesInTask), [&](TaskQueue& tasks) {
      const Buffer<std::byte> buffer(workspace.memory(), kPagesInRead * kPageBytes);
      const Buffer<std::uint64_t> room(workspace.memory(), kPagesInTask);
      while (const auto task = tasks.next()) {
        const std::uint64_t first = *task * kPagesInTask;
        const std::span sums = room.first(std::min(kPagesInTask, pages - first));
        const std::uint64_t offset = manifest.checksums_of(part).begin + first * sizeof sums[0];
        std::ranges::fill(sums, 0);
        checksums.read_some(offset, std::as_writable_bytes(sums));
        if (fill_missing(file, first, sums, buffer)) checksums.write(offset, std::as_bytes(sums));
        total += std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
        progress(share(pages_done += sums.size(), total_pages));
      }
    });
    manifest.parts.at(static_cast<std::size_t>(part)).checksum = total;
  };

  File checksums = File::update(directory / kChecksumsName);
  for (const Part part : manifest.stored_parts()) {
    if (checksums.path() != checksums_path(directory, part)) {
      checksums.commit();
      checksums = File::update(checksums_path(directory, part));
    }
    complete(part, checksums);
  }
  checksums.commit();
}

void write_manifest(const std::filesystem::path& directory, const Manifest& manifest) {
  write_atomically(directory / kManifestName, format_manifest(manifest));
}

}  // namespace exsa
