#include "construct/job/fingerprint.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "construct/pack/genome_files.h"
#include "construct/pack/input_index.h"
#include "index/stored_index.h"
#include "util/tasks.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// All other files of an index follow from these.
constexpr std::array kContentParts{Part::text,         Part::breaks,  Part::records,
                                   Part::record_names, Part::sources, Part::source_names};
/// The digest of an input that the build replaces stands apart, behind this character.
constexpr char kReplacedMark = '+';

std::uint64_t extend(std::uint64_t digest, std::span<const std::byte> bytes) {
  return checksum(bytes, digest * 0x9e3779b97f4a7c15);
}

std::uint64_t extend_by_index(std::uint64_t digest, const fs::path& index) {
  const Manifest manifest = StoredIndex::open(index).manifest();
  for (const Part part : kContentParts) {
    digest = extend(digest, std::as_bytes(std::span(&manifest.summary(part), 1)));
  }
  return extend(digest, std::as_bytes(std::span(&manifest.shape.genome_per_record, 1)));
}

bool is_replaced(const GenomeFile& input, const BuildOptions& options) {
  std::error_code is_missing;
  return is_index(input) && fs::equivalent(input.path, options.index, is_missing);
}

std::string with_options(std::uint64_t digest, const BuildOptions& options) {
  const std::array<int, 4> values{static_cast<int>(options.alphabet),
                                  static_cast<int>(options.algorithm), options.both_strands,
                                  options.genome_per_record};
  digest = extend(digest, std::as_bytes(std::span(values)));
  // Left out at their defaults, so that an index of a release without them counts as up to date.
  if (options.rename_duplicates || options.genome_delimiter != '\0') {
    const std::array<int, 2> naming{options.rename_duplicates, options.genome_delimiter};
    digest = extend(digest, std::as_bytes(std::span(naming)));
  }
  return fmt::format("{:016x}", digest);
}

}  // namespace

std::string fingerprint_of_input(const BuildOptions& options, Workspace& workspace) {
  const std::vector<GenomeFile>& genomes = options.genomes;
  std::vector<std::string_view> paths;
  for (const GenomeFile& genome : genomes) {
    if (!is_index(genome)) paths.emplace_back(genome.path.native());
  }
  std::uint64_t digest = digest_files(paths, workspace);
  std::string of_replaced;
  for (const GenomeFile& genome : genomes) {
    digest = extend(digest, std::as_bytes(std::span(genome.name)));
    if (is_replaced(genome, options)) {
      of_replaced = fmt::format("{}{:016x}", kReplacedMark, extend_by_index(0, genome.path));
    } else if (is_index(genome)) {
      digest = extend_by_index(digest, genome.path);
    }
  }
  for (const std::string& name : options.drop) {
    digest = extend(digest, std::as_bytes(std::span(name)));
  }
  return with_options(digest, options) + of_replaced;
}

bool has_replaced_its_input(const BuildOptions& options, Workspace& workspace) {
  const auto is_output = [&](const GenomeFile& input) { return is_replaced(input, options); };
  if (!are_regular_files(options.genomes) || std::ranges::none_of(options.genomes, is_output)) {
    return false;
  }
  const std::string digest = fingerprint_of_input(options, workspace);
  return fingerprint_of_index(options.index)
      .starts_with(digest.substr(0, digest.find(kReplacedMark) + 1));
}

std::string fingerprint_of_draft(const BuildOptions& options, const fs::path& draft,
                                 Workspace& workspace) {
  std::vector<std::string> paths;
  paths.reserve(kContentParts.size());
  for (const Part part : kContentParts) paths.push_back(part_path(draft, part));
  return with_options(digest_files({paths.begin(), paths.end()}, workspace), options);
}

std::string fingerprint_of_index(const fs::path& index) {
  try {
    return StoredIndex::open(index).manifest().build.fingerprint;
  } catch (const IndexError&) {
    return {};
  }
}

std::uint64_t digest_files(const std::vector<std::string_view>& paths, Workspace& workspace) {
  constexpr std::uint64_t kBlocksPerReport = 1024;
  std::atomic<std::uint64_t> blocks_read = 0;
  std::vector<std::uint64_t> digests(paths.size());
  run_tasks(workspace.threads(), paths.size(), [&](TaskQueue& tasks) {
    const Buffer<std::byte> buffer(workspace.memory(), 256 * kKiB);
    while (const auto number = tasks.next()) {
      const File file = File::open(paths[*number]);
      for (std::uint64_t offset = 0, size = file.size(); offset < size; offset += buffer.size()) {
        const std::size_t count = file.read_some(offset, buffer.bytes());
        digests[*number] = extend(digests[*number], buffer.first(count));
        // A check has no share of the build, but the caller may want to cancel it.
        if (++blocks_read % kBlocksPerReport == 0) workspace.monitor().report("check", 0);
      }
    }
  });
  return checksum(std::as_bytes(std::span(digests)));
}

}  // namespace exsa
