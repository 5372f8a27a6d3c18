#include "search/mems/query_batch.h"

#include <algorithm>

#include "io/sequence/record_reader.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

constexpr std::uint64_t kPiece = 32 * kKiB;
constexpr std::string_view kSeparatorText{&kSeparator, 1};

std::uint64_t share(Workspace& workspace, std::uint64_t divisor) {
  return workspace.buffer_bytes(std::min(workspace.memory().available(), 320 * kMiB) / divisor);
}

}  // namespace

QueryBatch::QueryBatch(const LetterCodes& codes, bool two_strands, Workspace& workspace)
    : codes_(codes),
      two_strands_(two_strands),
      workspace_(workspace),
      text_lease_(workspace.memory(), share(workspace, 8)),
      entries_(workspace.memory(), share(workspace, 40) / sizeof(Entry) + 2),
      names_(workspace.memory(), share(workspace, 20) + kLongestName) {}

void QueryBatch::restart() {
  text_ = {};
  excess_lease_ = {};
  first_number_ += std::exchange(size_, 0);
  longest_ = 0;
  for (auto* file : {&letters_file_, &breaks_file_, &directory_file_}) {
    *file = std::make_shared<File>(File::temporary(workspace_.scratch().directories()[0], false));
  }
  writer_.emplace(codes_, *letters_file_, *breaks_file_, *directory_file_, workspace_.memory());
}

bool QueryBatch::has_room() const {
  const std::uint64_t text_bytes =
      writer_->length() * codes_.bits() / 8 + size_ * 2 * sizeof(BreakRun);
  return size_ + 1 < entries_.size() &&
         entries_[size_].name_offset + kLongestName <= names_.size() &&
         text_bytes <= text_lease_.bytes() / 8 * 7;
}

void QueryBatch::begin_query(std::string_view name) {
  const std::uint64_t offset = entries_[size_].name_offset;
  entries_[size_ + 1].name_offset = offset + name.copy(&names_[offset], kLongestName);
  head_.clear();
}

void QueryBatch::append(std::string_view letters) {
  writer_->append(letters);
  head_ += letters.substr(0, kPiece - head_.size());
}

void QueryBatch::end_query() {
  const Span forward{entries_[size_].begin, writer_->length()};
  longest_ = std::max(longest_, forward.size());
  writer_->append(kSeparatorText);
  if (two_strands_) append_reverse_strand(forward);
  entries_[++size_].begin = writer_->length();
}

void QueryBatch::append_reverse_strand(Span forward) {
  if (head_.size() == forward.size()) {
    writer_->append(reverse_complement(head_));
  } else {
    TextReader text(open_text(), workspace_.memory(), {.bytes = 128 * kKiB, .block_bytes = kPiece});
    while (forward.size() > 0) {
      const std::uint64_t count = std::min(kPiece, forward.size());
      forward.end -= count;
      writer_->append(reverse_complement(text.extract(forward.end, count)));
    }
  }
  writer_->append(kSeparatorText);
}

PackedText QueryBatch::open_text() {
  writer_->flush();
  return {.codes = &codes_,
          .length = writer_->length(),
          .letters = DataFile(letters_file_),
          .breaks = DataFile(breaks_file_),
          .break_directory = DataFile(directory_file_)};
}

void QueryBatch::finish() {
  text_ = open_text();
  writer_.reset();
  const std::uint64_t excess =
      subtract_or_zero(text_.letters.size() + text_.breaks.size() + text_.break_directory.size(),
                       text_lease_.bytes());
  if (excess > workspace_.buffer_bytes(workspace_.memory().available() / 3)) return;
  excess_lease_ = MemoryLease(workspace_.memory(), excess);
  for (DataFile* file : {&text_.letters, &text_.breaks, &text_.break_directory}) file->map(1);
}

std::string_view QueryBatch::name(std::uint64_t query) const {
  return {&names_[entries_[query].name_offset], &names_[entries_[query + 1].name_offset]};
}

Span QueryBatch::strand(std::uint64_t query, bool reverse) const {
  const Span whole{entries_[query].begin, entries_[query + 1].begin};
  const Position middle = two_strands_ ? whole.begin + whole.size() / 2 : whole.end;
  return reverse ? Span{middle, whole.end - 1} : Span{whole.begin, middle - 1};
}

QueryBatch::Place QueryBatch::place(Position position) const {
  const std::span entries = entries_.first(size_);
  const std::uint64_t query =
      std::ranges::upper_bound(entries, position, {}, &Entry::begin) - entries.begin() - 1;
  const bool reverse = position > strand(query, false).end;
  return {query, reverse, strand(query, reverse)};
}

Position QueryBatch::forward_start(Position position, std::uint64_t length) const {
  if (!two_strands_) return position;
  const Place found = place(position);
  // The two strands mirror each other around the separator between them.
  return found.reverse ? Position{2 * found.strand.begin - 1 - position - length} : position;
}

}  // namespace exsa
