#include "construct/sort/array_files.h"

#include <algorithm>

#include "construct/lcp_packing.h"
#include "index/seal.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// The largest page of any usual processor.
constexpr std::uint64_t kEdgeBlockBytes = 64 * kKiB;
/// Each time an array has grown by this, the disk is told to catch up.
constexpr std::uint64_t kSyncStepBytes = 8 * kMiB;
/// The arrays of a smaller index, up to about 2 GiB, stay in the page cache for its first queries.
constexpr std::uint64_t kMostCachedSuffixes = 400'000'000;

/// In a file of edges, each is followed by its bytes.
struct EdgeHeader {
  std::uint64_t target;
  std::uint64_t offset;
  std::uint64_t size;
};

std::size_t target_of(Part part) { return static_cast<std::size_t>(part); }
std::size_t checksum_target_of(Part part) { return kPartCount + target_of(part); }

struct ArrayPart {
  Part part;
  Span bytes;
};

/// The arrays of fixed width, and their bytes for some ranks and slots.
std::vector<ArrayPart> fixed_arrays(const IndexShape& shape, Span ranks, Span slots) {
  const std::uint64_t width = shape.position_bytes();
  std::vector<ArrayPart> arrays{{Part::sa, {ranks.begin * width, ranks.end * width}},
                                {Part::prefixes, {slots.begin * width, slots.end * width}},
                                {Part::lcp, ranks}};
  if (LcpPacking(shape).has_branches()) {
    arrays.push_back(
        {Part::branches,
         {ranks.begin / kDnaBranchesPerByte, divide_up(ranks.end, kDnaBranchesPerByte)}});
  }
  return arrays;
}

/// As far as the files are there, which is enough to tell where the checksums of the arrays go.
Manifest sizes_of_draft(const fs::path& draft, const IndexShape& shape) {
  Manifest manifest{.shape = shape, .has_branches = LcpPacking(shape).has_branches()};
  enter_file_sizes(draft, manifest);
  return manifest;
}

}  // namespace

std::vector<fs::path> ArrayFiles::create(const fs::path& draft, const IndexShape& shape) {
  std::vector<fs::path> paths;
  const auto make = [&](const fs::path& path, std::uint64_t bytes) {
    File file = File::create(paths.emplace_back(path));
    file.resize(bytes);
    file.close();
  };
  const Span all_slots{0, (std::uint64_t{1} << shape.prefix_bits) + 1};
  for (const ArrayPart& array : fixed_arrays(shape, {0, shape.suffix_count}, all_slots)) {
    make(part_path(draft, array.part), array.bytes.end);
  }
  for (const Part part : {Part::lcp_large, Part::lcp_directory}) make(part_path(draft, part), 0);
  const Manifest sizes = sizes_of_draft(draft, shape);
  make(checksums_path(draft, Part::lcp), sizes.checksums_of(Part::lcp).end);
  if (sizes.has_branches) {
    make(checksums_path(draft, Part::branches), sizes.checksums_of(Part::branches).end);
  }
  return paths;
}

ArrayFiles::ArrayFiles(const fs::path& draft, const IndexShape& shape,
                       const std::optional<Shard>& shard, const WrittenArrays& written,
                       bool direct_io)
    : evicts_(direct_io || shape.suffix_count > kMostCachedSuffixes),
      edge_bytes_(written.edge_bytes) {
  const Manifest sizes = sizes_of_draft(draft, shape);
  const auto open = [&](Part part, std::uint64_t first_byte) {
    const auto edge_end = [&](std::uint64_t offset) {
      return shard ? round_up(offset + 1, kEdgeBlockBytes) : 0;
    };
    const std::uint64_t first_sum = sizes.checksums_of(part).begin;
    targets_[target_of(part)] = {.file = File::update(part_path(draft, part)),
                                 .edge_end = edge_end(first_byte),
                                 .first_whole_page = shard ? first_byte / kPageBytes + 1 : 0};
    targets_[checksum_target_of(part)] = {
        .file = File::update(checksums_path(draft, part)),
        .first_offset = first_sum,
        .edge_end = edge_end(first_sum + first_byte / kPageBytes * sizeof(std::uint64_t))};
  };
  for (const ArrayPart& array : fixed_arrays(shape, written.ranks, written.slots)) {
    open(array.part, array.bytes.begin);
  }
  const fs::path& own = shard ? shard->directory : draft;
  targets_[target_of(Part::lcp_directory)].file = File::update(part_path(own, Part::lcp_directory));
  if (shard) {
    targets_[target_of(Part::lcp_large)].file = File::update(part_path(own, Part::lcp_large));
    edges_ = File::update(shard->edges);
  } else {
    open(Part::lcp_large, 0);
  }
}

void ArrayFiles::write_to(std::size_t target, std::uint64_t offset,
                          std::span<const std::byte> bytes) {
  const Target& place = targets_[target];
  const std::uint64_t kept =
      std::min(bytes.size(), subtract_or_zero(place.edge_end, place.first_offset + offset));
  if (kept > 0) {
    const std::array header{EdgeHeader{target, offset, kept}};
    const std::uint64_t end = edge_bytes_.fetch_add(sizeof header + kept);
    edges_->write(end, std::as_bytes(std::span(header)));
    edges_->write(end + sizeof header, bytes.first(kept));
  }
  place.file->write(place.first_offset + offset + kept, bytes.subspan(kept));
}

void ArrayFiles::write_pages(Part part, std::uint64_t first_page,
                             std::span<const std::byte> bytes) {
  write_to(target_of(part), first_page * kPageBytes, bytes);
  if (targets_[checksum_target_of(part)].file) {
    std::vector<std::uint64_t> sums = sum_pages(first_page, bytes);
    if (first_page < targets_[target_of(part)].first_whole_page) sums[0] = 0;
    write_to(checksum_target_of(part), first_page * sizeof sums[0], std::as_bytes(std::span(sums)));
  }
  const std::uint64_t before = bytes_written_[target_of(part)].fetch_add(bytes.size());
  if (before / kSyncStepBytes != (before + bytes.size()) / kSyncStepBytes) {
    const File& file = *targets_[target_of(part)].file;
    file.start_sync();
    if (evicts_) file.drop_cache();
  }
}

void ArrayFiles::write_piece(Part part, std::uint64_t offset, std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  std::unique_lock lock(mutex_);
  const auto found = open_pages_.try_emplace({part, offset / kPageBytes}).first;
  OpenPage& page = found->second;
  const std::uint64_t begin = offset % kPageBytes;
  std::ranges::copy(bytes, &page.bytes[begin]);
  page.written = {std::min(page.written.begin, begin),
                  std::max(page.written.end, begin + bytes.size())};
  page.count += bytes.size();
  if (page.count < kPageBytes) return;
  const auto whole = open_pages_.extract(found);
  lock.unlock();
  write_pages(part, offset / kPageBytes, whole.mapped().bytes);
}

void ArrayFiles::write(Part part, std::uint64_t offset, std::span<const std::byte> bytes) {
  const std::size_t head = std::min(bytes.size(), round_up(offset, kPageBytes) - offset);
  const std::size_t pages = round_down(bytes.size() - head, kPageBytes);
  write_piece(part, offset, bytes.first(head));
  if (pages > 0) write_pages(part, (offset + head) / kPageBytes, bytes.subspan(head, pages));
  write_piece(part, offset + head + pages, bytes.subspan(head + pages));
}

IntegerWriter ArrayFiles::writer(Part part, unsigned width, MemoryBudget& budget) {
  return {std::bind_front(&ArrayFiles::write, this, part), width, budget};
}

void ArrayFiles::add_edges(const fs::path& edges, std::uint64_t bytes, MemoryBudget& budget) {
  const File file = File::open(edges);
  const Buffer<std::byte> buffer(budget, kEdgeBlockBytes);
  for (std::uint64_t done = 0; done < bytes;) {
    std::array<EdgeHeader, 1> header{};
    file.read(done, std::as_writable_bytes(std::span(header)));
    const auto [target, offset, size] = header[0];
    file.read(done + sizeof header, buffer.first(size));
    if (target == target_of(Part::branches)) {
      // The first byte may also have branches of the shard before.
      std::byte stored{};
      targets_[target].file->read(offset, {&stored, 1});
      buffer[0] |= stored;
    }
    write_to(target, offset, buffer.first(size));
    done += sizeof header + size;
  }
}

bool ArrayFiles::is_intact(Part part, std::uint64_t offset) const {
  const Target& checksums = targets_[checksum_target_of(part)];
  const std::uint64_t number = offset / kPageBytes;
  std::array<std::uint64_t, 1> expected{};
  checksums.file->read(checksums.first_offset + number * sizeof expected,
                       std::as_writable_bytes(std::span(expected)));
  if (expected[0] == 0) return true;
  std::array<std::byte, kPageBytes> page{};
  const std::size_t size = targets_[target_of(part)].file->read_some(number * kPageBytes, page);
  return checksum(std::span(page).first(size), number) == expected[0];
}

std::vector<fs::path> ArrayFiles::close() {
  for (const auto& [place, page] : open_pages_) {
    write_to(target_of(place.first), place.second * kPageBytes + page.written.begin,
             std::span(page.bytes).subspan(page.written.begin, page.written.size()));
  }
  std::vector<fs::path> paths;
  const auto close_file = [&](std::optional<File>& file) {
    if (!file) return;
    if (std::ranges::find(paths, file->path()) == paths.end()) paths.push_back(file->path());
    file->close();
  };
  for (Target& target : targets_) close_file(target.file);
  close_file(edges_);
  return paths;
}

}  // namespace exsa
