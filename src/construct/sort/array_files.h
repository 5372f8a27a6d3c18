#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "extmem/containers/integer_file.h"
#include "index/manifest.h"
#include "util/span.h"

namespace exsa {

/// How far the sort of all suffixes, or of one shard's, has written the arrays.
struct WrittenArrays {
  Span ranks;
  Span slots;                     ///< Of the prefix table.
  std::uint64_t large_bytes = 0;  ///< Of `lcp.large`.
  /// The branches of the last ranks, if they do not fill a byte.
  std::uint8_t open_branches = 0;
  std::uint64_t edge_bytes = 0;  ///< Of a shard's file of edges.
};

/// The arrays of an index in the making. Each byte is written once, at its final place, and each
/// page gets its checksum then. The bytes that one ArrayFiles writes to an array must be contiguous
/// in the end. Another may write them again.
///
/// Large arrays leave the page cache as they reach the disk, and under direct I/O all do. The build
/// never reads them again, so they would only push out the files that it does.
///
/// Shards write to the same files from several machines. A network file system may write back a
/// whole page of its cache, so no two must share one. A shard therefore keeps the block in which it
/// begins, in each file, as an "edge" for `add_edges`. It also keeps `lcp.large` and
/// `lcp.directory` to itself, since it cannot know where its part of them begins.
class ArrayFiles {
 public:
  struct Shard {
    std::filesystem::path directory;  ///< For its own two arrays.
    std::filesystem::path edges;
  };

  /// Creates the files at their full size, as far as that is known, and returns their paths.
  static std::vector<std::filesystem::path> create(const std::filesystem::path& draft,
                                                   const IndexShape& shape);

  /// `written` must already say where the ranks and slots begin.
  ArrayFiles(const std::filesystem::path& draft, const IndexShape& shape,
             const std::optional<Shard>& shard, const WrittenArrays& written, bool direct_io);

  /// Any thread may call these.
  void write(Part part, std::uint64_t offset, std::span<const std::byte> bytes);
  IntegerWriter writer(Part part, unsigned width, MemoryBudget& budget);

  /// Writes what a shard has kept back. Those of the shards before it must be there.
  void add_edges(const std::filesystem::path& edges, std::uint64_t bytes, MemoryBudget& budget);
  /// Whether the page that holds this byte has its checksum, or none as yet.
  bool is_intact(Part part, std::uint64_t offset) const;

  /// Writes the pages that are not whole, and returns the paths of all the files.
  std::vector<std::filesystem::path> close();
  /// Final after `close`.
  std::uint64_t edge_bytes() const { return edge_bytes_; }

 private:
  struct Target {
    std::optional<File> file;
    std::uint64_t first_offset = 0;  ///< Where the offsets that callers give begin in the file.
    std::uint64_t edge_end = 0;      ///< The bytes before this are an edge.
    /// A shard's first page may lack a part of its first byte, so it gets no checksum yet.
    std::uint64_t first_whole_page = 0;
  };

  /// A page that has come only in part so far. There are a few for each thread.
  struct OpenPage {
    std::array<std::byte, kPageBytes> bytes;
    Span written{kPageBytes, 0};  ///< Its gaps are still to come.
    std::uint64_t count = 0;
  };

  void write_pages(Part part, std::uint64_t first_page, std::span<const std::byte> bytes);
  void write_piece(Part part, std::uint64_t offset, std::span<const std::byte> bytes);
  /// Each part has a target, and then one for its checksums.
  void write_to(std::size_t target, std::uint64_t offset, std::span<const std::byte> bytes);

  std::array<Target, 2 * kPartCount> targets_;
  std::array<std::atomic<std::uint64_t>, kPartCount> bytes_written_{};
  bool evicts_;
  std::mutex mutex_;
  std::map<std::pair<Part, std::uint64_t>, OpenPage> open_pages_;
  std::optional<File> edges_;
  std::atomic<std::uint64_t> edge_bytes_;
};

}  // namespace exsa
