#include "search/reads/read_batch.h"

#include <algorithm>
#include <cstring>

namespace exsa {
namespace {

using Cell = ReadBatch::Cell;

template <class Items>
void save_items(const Items& items, BucketWriter& writer) {
  Cell cell{};
  for (std::span<const std::byte> bytes = std::as_bytes(std::span(items)); !bytes.empty();) {
    const std::size_t count = std::min(sizeof cell, bytes.size());
    std::memcpy(&cell, bytes.data(), count);
    writer.push(0, cell);
    bytes = bytes.subspan(count);
  }
}

template <class Items>
void load_items(Items& items, BucketReader<Cell>& reader) {
  for (std::span<std::byte> bytes = std::as_writable_bytes(std::span(items)); !bytes.empty();) {
    const std::size_t count = std::min(sizeof(Cell), bytes.size());
    const Cell cell = reader.next();
    std::memcpy(bytes.data(), &cell, count);
    bytes = bytes.subspan(count);
  }
}

}  // namespace

void ReadBatch::clear() {
  text_.clear();
  entries_.clear();
}

void ReadBatch::add(const QueryView& query) {
  Entry entry{.name = text_.size()};
  entry.sequence = entry.name + query.name.size();
  entry.qualities = entry.sequence + query.sequence.size();
  entry.end = entry.qualities + query.qualities.size();
  entries_.push_back(entry);
  if (entry.end > text_.capacity()) text_.reserve(entry.end + kFullBytes);
  text_.append(query.name).append(query.sequence).append(query.qualities);
}

QueryView ReadBatch::operator[](std::size_t query) const {
  const Entry& entry = entries_[query];
  return {.name = {&text_[entry.name], entry.sequence - entry.name},
          .sequence = {&text_[entry.sequence], entry.qualities - entry.sequence},
          .qualities = {&text_[entry.qualities], entry.end - entry.qualities}};
}

std::uint64_t ReadBatch::longest() const {
  std::uint64_t longest = 0;
  for (const Entry& entry : entries_) longest = std::max(longest, entry.qualities - entry.sequence);
  return longest;
}

void ReadBatch::save(BucketWriter& writer) const {
  save_items(std::array{text_.size(), entries_.size()}, writer);
  save_items(text_, writer);
  save_items(entries_, writer);
}

void ReadBatch::load(BucketReader<Cell>& reader) {
  std::array<std::size_t, 2> sizes{};
  load_items(sizes, reader);
  text_.resize(sizes[0]);
  entries_.resize(sizes[1]);
  load_items(text_, reader);
  load_items(entries_, reader);
}

}  // namespace exsa
