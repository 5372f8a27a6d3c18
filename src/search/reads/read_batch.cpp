#include "search/reads/read_batch.h"

#include <algorithm>
#include <cstring>

#include "util/letter_codes.h"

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
  if (entries_.empty()) first_number_ = query.number;
  entries_.push_back({.begin = text_.size(),
                      .name_bytes = query.name.size(),
                      .letters = query.sequence.size(),
                      .tag_bytes = static_cast<std::uint32_t>(query.tags.size()),
                      .flags = static_cast<std::uint16_t>(query.flags),
                      .has_qualities = !query.qualities.empty(),
                      .mate_follows = query.mate_follows});
  const std::uint64_t end = text_.size() + query.name.size() + query.sequence.size() +
                            query.qualities.size() + query.tags.size();
  if (end > text_.capacity()) text_.reserve(end + kFullBytes);
  text_.append(query.name).append(query.sequence).append(query.qualities);
  if (!query.tags.empty()) text_ += query.tags;
}

void ReadBatch::turn(std::size_t query) {
  const Entry& entry = entries_[query];
  const std::span bases(&text_[entry.begin + entry.name_bytes], entry.letters);
  std::ranges::reverse(bases);
  std::ranges::transform(bases, bases.begin(), complement);
}

QueryView ReadBatch::operator[](std::size_t query) const {
  const Entry& entry = entries_[query];
  const char* const sequence = text_.data() + entry.begin + entry.name_bytes;
  const std::uint64_t qualities = entry.has_qualities ? entry.letters : 0;
  return {.name = {text_.data() + entry.begin, entry.name_bytes},
          .sequence = {sequence, entry.letters},
          .qualities = {sequence + entry.letters, qualities},
          .tags = {sequence + entry.letters + qualities, entry.tag_bytes},
          .flags = entry.flags,
          .mate_follows = entry.mate_follows,
          .number = first_number_ + query};
}

std::uint64_t ReadBatch::longest() const {
  std::uint64_t longest = 0;
  for (const Entry& entry : entries_) longest = std::max(longest, entry.letters + entry.tag_bytes);
  return longest;
}

void ReadBatch::save(BucketWriter& writer) const {
  save_items(std::array<std::uint64_t, 3>{text_.size(), entries_.size(), first_number_}, writer);
  save_items(text_, writer);
  save_items(entries_, writer);
}

void ReadBatch::load(BucketReader<Cell>& reader) {
  std::array<std::uint64_t, 3> head{};
  load_items(head, reader);
  text_.resize(head[0]);
  entries_.resize(head[1]);
  first_number_ = head[2];
  load_items(text_, reader);
  load_items(entries_, reader);
}

}  // namespace exsa
