#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <vector>

#include "extmem/containers/integer_file.h"
#include "extmem/memory/workspace.h"
#include "index/manifest.h"
#include "io/file/data_file.h"
#include "text/packed_text.h"

namespace exsa {

/// One thread's access to the suffix array.
class SuffixArrayReader {
 public:
  explicit SuffixArrayReader(IntegerReader entries) : entries_(std::move(entries)) {}

  Position operator[](Rank rank) { return entries_[rank]; }
  void prefetch(Rank rank) const { entries_.prefetch(rank); }
  std::uint64_t size() const { return entries_.size(); }

 private:
  IntegerReader entries_;
};

/// The open files of an index. Copies are cheap and share them, and const use is thread-safe.
/// Each thread reads through readers of its own: TextReader, LcpReader, Catalog and those below.
/// Every page is checked against its checksum as it is read or mapped.
class StoredIndex {
 public:
  /// Reads the manifest, and checks that each file is there at its size. Throws IndexError.
  static StoredIndex open(const std::filesystem::path& directory);
  /// The files so far of an index that is being built. They have no checksums yet.
  static StoredIndex draft(const std::filesystem::path& directory, const IndexShape& shape);

  const std::filesystem::path& directory() const { return directory_; }
  const Manifest& manifest() const { return manifest_; }
  const IndexShape& shape() const { return manifest_.shape; }
  const LetterCodes& codes() const { return LetterCodes::of(shape().alphabet); }
  const DataFile& file(Part part) const { return files_.at(static_cast<std::size_t>(part)); }
  /// False for an optional table that the index lacks, and for the files that a draft has not yet.
  bool has(Part part) const { return file(part).is_open(); }
  /// A copy that reads a part from another file.
  StoredIndex with(Part part, DataFile replacement) const;
  /// Calls DataFile::set_meter for all files of this copy.
  void set_meter(const DataFile::Meter& meter);

  enum class Mapping { now, once_it_pays };
  /// Maps these files for readers made from this copy, if the budget then has `spare` bytes left.
  /// Mapping reads them whole, so it pays only for many look-ups. The budget is charged until the
  /// last such copy goes, and must outlive it.
  bool try_map(const std::vector<Part>& parts, Workspace& workspace, std::uint64_t spare,
               Mapping when = Mapping::now);

  /// See DataFile::hold.
  void hold(Part part, std::uint64_t begin, std::uint64_t end, std::span<std::byte> room) {
    files_.at(static_cast<std::size_t>(part)).hold(begin, end, room);
  }

  PackedText text() const;
  SuffixArrayReader suffix_array(MemoryBudget& budget, const Caching& caching) const;
  /// Entry c counts the suffixes whose first `shape().prefix_bits` bits of codes, padded with
  /// zeros after a break, are less than c. The last of its 2^prefix_bits + 1 entries counts all.
  IntegerReader prefix_table(MemoryBudget& budget, const Caching& caching) const;

 private:
  StoredIndex(std::filesystem::path directory, Manifest manifest);

  std::filesystem::path directory_;
  Manifest manifest_;
  std::array<DataFile, kPartCount> files_;
  std::vector<std::shared_ptr<MemoryLease>> mapped_;
};

/// The path without trailing slashes, so that it has a last name.
std::filesystem::path trim_index_path(std::filesystem::path index);
/// The directory beside `index` in which it is built.
std::filesystem::path partial_path(const std::filesystem::path& index);

}  // namespace exsa
