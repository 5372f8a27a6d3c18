#include "index/regions/region_batch.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// A batch takes as much scratch space as the index has bytes, so that one pass over it pays.
constexpr std::uint64_t kLeastRegionBatchBytes = 256 * kMiB;
/// So many bytes leave the number of rows below 2^32.
constexpr std::uint64_t kLargestRegionBatchBytes = 256 * kKiB * kMiB;
/// Its items in the three sorters.
constexpr std::uint64_t kScratchBytesPerRow = 160;
constexpr unsigned kRegionBoundBits = 41;

/// A row on the scratch disks. Its name follows.
struct StoredRowHead {
  std::uint64_t line;
  std::uint64_t start;
  std::uint64_t end;
  std::uint32_t name_size;
  std::uint32_t reverse;
};

/// A RegionContent passes through a Sorter in pieces. The first has the numbers, and the others the
/// record's name and the letters.
struct ContentPiece {
  using Words = std::array<std::uint64_t, 3>;

  std::uint64_t row;
  std::uint64_t number;
  Words words;
};

struct ContentHead {
  std::uint32_t record;
  std::uint32_t name_size;
  std::uint64_t record_length;
  std::uint64_t letter_count;
};

void push_content(std::uint64_t row, const RegionContent& content, Sorter<ContentPiece>& pieces) {
  const ContentHead head{.record = static_cast<std::uint32_t>(content.record),
                         .name_size = static_cast<std::uint32_t>(content.one_word_name.size()),
                         .record_length = content.record_length,
                         .letter_count = content.letters.size()};
  ContentPiece piece{.row = row, .number = 0, .words = std::bit_cast<ContentPiece::Words>(head)};
  pieces.push(piece);
  const std::string text = content.one_word_name + content.letters;
  for (std::size_t done = 0; done < text.size(); done += sizeof piece.words) {
    std::memcpy(piece.words.data(), &text[done], std::min(sizeof piece.words, text.size() - done));
    ++piece.number;
    pieces.push(piece);
  }
}

std::optional<RegionContent> take_content(std::uint64_t row, Sorter<ContentPiece>& pieces) {
  if (pieces.empty() || pieces->row != row) return std::nullopt;
  const auto head = std::bit_cast<ContentHead>(pieces->words);
  std::string text;
  for (++pieces; !pieces.empty() && pieces->row == row; ++pieces) {
    text.append(reinterpret_cast<const char*>(pieces->words.data()), sizeof pieces->words);
  }
  return RegionContent{.record = head.record,
                       .record_length = head.record_length,
                       .one_word_name = text.substr(0, head.name_size),
                       .letters = text.substr(head.name_size, head.letter_count)};
}

}  // namespace

RegionBatch::RegionBatch(const StoredIndex& index, RegionReader& reader, Workspace& workspace)
    : index_(index),
      reader_(reader),
      workspace_(workspace),
      rows_(workspace, 64 * kKiB),
      sorter_memory_(MemoryPlan(workspace, {{"three sorters", 9}, {"their tables", 1}}).first() /
                     3),
      named_(workspace, sorter_memory_, {64, 32, kRegionBoundBits, kRegionBoundBits}),
      full_bytes_(std::min(std::clamp(index.manifest().total_bytes(), kLeastRegionBatchBytes,
                                      kLargestRegionBatchBytes),
                           workspace.scratch().room() / 4)) {}

void RegionBatch::add(const BedRow& row, std::uint64_t line) {
  const StoredRowHead head{.line = line,
                           .start = row.start,
                           .end = row.end,
                           .name_size = static_cast<std::uint32_t>(row.name.size()),
                           .reverse = row.reverse};
  rows_.write(std::as_bytes(std::span(&head, 1)));
  rows_.write(std::as_bytes(std::span(row.name)));
  named_.push({.name_hash = hash_name(row.name),
               .row = row_count_++,
               .start = std::min(row.start, kMostPositions),
               .end = std::min(row.end, kMostPositions)});
  bytes_ += kScratchBytesPerRow + 2 * row.name.size() +
            std::min(row.end - row.start, reader_.max_letters()) / 3 * 4;
}

void RegionBatch::list_record_names(Sorter<RecordName>& names) {
  Catalog& catalog = reader_.catalog();
  for (std::uint64_t record = 0; record < index_.shape().record_count; ++record) {
    workspace_.monitor().keep_reporting();
    names.push({.name_hash = hash_name(catalog.record_name(record)), .record = record});
    if (!index_.shape().qualified_names) continue;
    const std::string name = catalog.display_name(record);
    const std::string word = catalog.one_word_name(record);
    names.push({.name_hash = hash_name(name), .record = record});
    if (word != name) names.push({.name_hash = hash_name(word), .record = record});
  }
}

void RegionBatch::place_regions(Sorter<PlacedRegion>& placed) {
  Sorter<RecordName> names(workspace_, sorter_memory_, {64, 32});
  list_record_names(names);
  named_.sort();
  for (names.sort(); !names.empty();) {
    const RecordName name = *names;
    bool is_unique = true;
    for (++names; !names.empty() && names->name_hash == name.name_hash; ++names) is_unique = false;
    for (; !named_.empty() && named_->name_hash <= name.name_hash; ++named_) {
      if (!is_unique || named_->name_hash != name.name_hash) continue;
      placed.push(
          {.record = name.record, .start = named_->start, .end = named_->end, .row = named_->row});
    }
  }
  // A sorter frees its memory when it runs empty.
  while (!named_.empty()) ++named_;
}

void RegionBatch::finish(const Visitor& visit) {
  Sorter<PlacedRegion> placed(workspace_, sorter_memory_,
                              {32, kRegionBoundBits, kRegionBoundBits, 32});
  place_regions(placed);
  Sorter<ContentPiece> pieces(workspace_, 2 * sorter_memory_, {32, 32, 64, 64, 64});
  for (placed.sort(); !placed.empty(); ++placed) {
    workspace_.monitor().keep_reporting();
    push_content(placed->row, reader_.read(placed->record, {placed->start, placed->end}), pieces);
  }
  pieces.sort();
  std::string name;
  for (std::uint64_t row = 0; row < row_count_; ++row) {
    StoredRowHead head{};
    rows_.read(std::as_writable_bytes(std::span(&head, 1)));
    name.resize(head.name_size);
    rows_.read(std::as_writable_bytes(std::span(name)));
    visit({.name = name, .start = head.start, .end = head.end, .reverse = head.reverse != 0},
          head.line, take_content(row, pieces));
  }
}

}  // namespace exsa
