#include "index/stored_index.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "util/rebuild_advice.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

std::string how_to_build(const std::string& index, const std::string& input) {
  return settings_are_flags() ? fmt::format(": exsa build -o {} {}", shell_word(index), input)
                              : " build_index";
}

bool is_file_of_an_index(const fs::path& path) {
  const std::string name = path.filename();
  const bool has_such_a_name = name == kManifestName || name == kChecksumsName ||
                               std::ranges::find(kPartNames, name) != kPartNames.end();
  return has_such_a_name && fs::is_regular_file(path) &&
         !is_missing(directory_of(path) / kChecksumsName);
}

[[noreturn]] void explain_missing_index(const fs::path& path) {
  const std::string name = path.string();
  if (!is_missing(partial_path(path)) && (is_missing(path) || fs::is_directory(path))) {
    throw IndexError(fmt::format(
        "{}: the build of this index has not finished; repeat the build command to resume it",
        name));
  }
  if (is_missing(path)) {
    throw IndexError(fmt::format("{}: there is no such index; make it with{}", name,
                                 how_to_build(name, "FASTA...")));
  }
  if (is_file_of_an_index(path)) {
    throw IndexError(fmt::format("{}: this is one file of an index; give its directory, {}", name,
                                 directory_of(path).string()));
  }
  if (!fs::is_directory(path)) {
    throw IndexError(fmt::format("{}: this is a file, and an index is a directory; make one with{}",
                                 name, how_to_build(name + ".exsa", shell_word(name))));
  }
  if (is_missing(part_path(path, Part::sa)) && is_missing(path / kChecksumsName)) {
    throw IndexError(
        fmt::format("{}: this directory has no {}, and is not an index; check the path, or make an "
                    "index with{}",
                    name, kManifestName, how_to_build(name + ".exsa", "FASTA...")));
  }
  throw IndexError(fmt::format("{}: the file is missing, so this is not a whole index; {}",
                               (path / kManifestName).string(), rebuild_advice()));
}

void expect_size(const fs::path& path, std::uint64_t bytes) {
  if (is_missing(path)) {
    throw IndexError(fmt::format("{}: the file is missing; {}", path.string(), rebuild_advice()));
  }
  if (const std::uint64_t found = File::open(path).size(); found != bytes) {
    throw IndexError(fmt::format("{}: the file has {} bytes instead of {}; {}", path.string(),
                                 found, bytes, rebuild_advice()));
  }
}

}  // namespace

fs::path trim_index_path(fs::path index) {
  while (index.has_relative_path() && !index.has_filename()) index = index.parent_path();
  return index;
}

fs::path partial_path(const fs::path& index) { return trim_index_path(index) += ".partial"; }

StoredIndex::StoredIndex(fs::path directory, Manifest manifest)
    : directory_(std::move(directory)), manifest_(std::move(manifest)) {}

StoredIndex StoredIndex::open(const fs::path& directory) {
  const fs::path manifest_path = directory / kManifestName;
  if (is_missing(manifest_path)) explain_missing_index(trim_index_path(directory));
  StoredIndex index(directory, parse_manifest(read_small_file(manifest_path), manifest_path));

  const Manifest& manifest = index.manifest_;
  const auto open_checksums = [&](Part last) {
    expect_size(checksums_path(directory, last), manifest.checksums_of(last).end);
    return std::make_shared<const File>(File::open(checksums_path(directory, last)));
  };
  const auto checksums = open_checksums(Part::lcp_directory);
  for (const Part part : manifest.stored_parts()) {
    expect_size(part_path(directory, part), manifest.summary(part).bytes);
    index.files_.at(static_cast<std::size_t>(part)) = DataFile(
        part_path(directory, part), {part == Part::branches ? open_checksums(part) : checksums,
                                     manifest.checksums_of(part).begin});
  }
  return index;
}

StoredIndex StoredIndex::draft(const fs::path& directory, const IndexShape& shape) {
  StoredIndex index(directory, {.shape = shape});
  for (std::size_t place = 0; place < kPartCount; ++place) {
    const fs::path path = directory / kPartNames.at(place);
    if (!is_missing(path)) index.files_.at(place) = DataFile(path);
  }
  return index;
}

StoredIndex StoredIndex::with(Part part, DataFile replacement) const {
  StoredIndex copy = *this;
  copy.files_.at(static_cast<std::size_t>(part)) = std::move(replacement);
  return copy;
}

void StoredIndex::set_meter(const DataFile::Meter& meter) {
  for (DataFile& part : files_) part.set_meter(meter);
}

bool StoredIndex::try_map(const std::vector<Part>& parts, Workspace& workspace, std::uint64_t spare,
                          Mapping when) {
  std::uint64_t bytes = 0;
  for (const Part part : parts) {
    if (file(part).mapping() == nullptr) bytes += file(part).size() + 2 * kPageBytes;
  }
  if (workspace.buffer_bytes(subtract_or_zero(workspace.memory().available(), spare)) < bytes) {
    return false;
  }
  mapped_.push_back(std::make_shared<MemoryLease>(workspace.memory(), bytes));
  for (const Part part : parts) {
    DataFile& mapped = files_.at(static_cast<std::size_t>(part));
    mapped.allow_mapping(workspace.threads());
    if (when == Mapping::now) mapped.map(workspace.threads());
  }
  return true;
}

PackedText StoredIndex::text() const {
  return {.codes = &codes(),
          .length = shape().text_length,
          .letters = file(Part::text),
          .breaks = file(Part::breaks),
          .break_directory = file(Part::break_directory)};
}

SuffixArrayReader StoredIndex::suffix_array(MemoryBudget& budget, const Caching& caching) const {
  return SuffixArrayReader({file(Part::sa), shape().position_bytes(), budget, caching});
}

IntegerReader StoredIndex::prefix_table(MemoryBudget& budget, const Caching& caching) const {
  return {file(Part::prefixes), shape().position_bytes(), budget, caching};
}

}  // namespace exsa
