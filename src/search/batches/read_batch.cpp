#include "search/batches/read_batch.h"

#include <algorithm>
#include <array>

#include "util/letter_codes.h"

namespace exsa {
namespace {

/// Passes each sequence of a batch's text to one function, and what lies between to another.
template <class Entries, class Bytes, class Function>
void pass_pieces(const Entries& entries, Bytes text, const Function& sequences,
                 const Function& rest) {
  std::size_t done = 0;
  for (const auto& entry : entries) {
    const std::size_t begin = entry.begin + entry.name_bytes;
    if (rest) rest(text.subspan(done, begin - done));
    sequences(text.subspan(begin, entry.letters));
    done = begin + entry.letters;
  }
  if (rest) rest(text.subspan(done));
}

}  // namespace

void ReadBatch::clear() {
  text_.clear();
  entries_.clear();
  cost_ = 0;
  is_closed_ = false;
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

std::uint64_t ReadBatch::letters() const {
  std::uint64_t letters = 0;
  for (const Entry& entry : entries_) letters += entry.letters;
  return letters;
}

void ReadBatch::save(const Sink& sequences, const Sink& rest) const {
  const std::array<std::uint64_t, 4> head{text_.size(), entries_.size(), first_number_, lane_};
  sequences(std::as_bytes(std::span(head)));
  sequences(std::as_bytes(std::span(entries_)));
  pass_pieces(entries_, std::as_bytes(std::span(text_)), sequences, rest);
}

void ReadBatch::load(const Source& sequences, const Source& rest) {
  std::array<std::uint64_t, 4> head{};
  sequences(std::as_writable_bytes(std::span(head)));
  text_.resize(head[0]);
  entries_.resize(head[1]);
  first_number_ = head[2];
  lane_ = head[3];
  sequences(std::as_writable_bytes(std::span(entries_)));
  pass_pieces(entries_, std::as_writable_bytes(std::span(text_)), sequences, rest);
}

}  // namespace exsa
