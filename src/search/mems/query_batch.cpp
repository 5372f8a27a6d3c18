#include "search/mems/query_batch.h"

#include <algorithm>

#include "io/sequence/record_reader.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

constexpr std::uint64_t kPiece = 32 * kKiB;
constexpr std::string_view kSeparatorText{&kSeparator, 1};
constexpr Caching kTableCaching{.bytes = QueryBatch::Reader::kMemory / 2, .block_bytes = 16 * kKiB};

}  // namespace

QueryBatch::QueryBatch(const LetterCodes& codes, bool two_strands, Workspace& workspace)
    : codes_(codes), two_strands_(two_strands), workspace_(workspace) {}

void QueryBatch::restart() {
  text_ = {};
  entries_ = names_ = {};
  mapping_lease_ = {};
  disk_charge_.reset();
  first_number_ += std::exchange(size_, 0);
  longest_ = 0;
  for (auto& file : files_) file = workspace_.scratch().make_file(0);
  MemoryBudget& budget = workspace_.memory();
  writers_.emplace(Writers{
      TextWriter(codes_, *files_[kLetters], *files_[kBreaks], *files_[kBreakDirectory], budget),
      IntegerWriter(*files_[kEntries], sizeof(std::uint64_t), budget),
      IntegerWriter(*files_[kNames], 1, budget)});
  add_entry();
}

void QueryBatch::add_entry() {
  query_begin_ = length();
  writers_->entries.push(query_begin_);
  writers_->entries.push(writers_->names.index());
}

std::uint64_t QueryBatch::bytes() const {
  return length() * codes_.bits() / 8 + size_ * 3 * sizeof(BreakRun) + writers_->names.index();
}

void QueryBatch::begin_query(std::string_view name) {
  writers_->names.append_bytes(std::as_bytes(std::span(name.substr(0, kLongestName))));
  head_.clear();
}

void QueryBatch::append(std::string_view letters) {
  writers_->text.append(letters);
  head_ += letters.substr(0, kPiece - head_.size());
}

void QueryBatch::end_query() {
  const Span forward{query_begin_, length()};
  longest_ = std::max(longest_, forward.size());
  writers_->text.append(kSeparatorText);
  if (two_strands_) append_reverse_strand(forward);
  ++size_;
  add_entry();
}

void QueryBatch::append_reverse_strand(Span forward) {
  if (head_.size() == forward.size()) {
    writers_->text.append(reverse_complement(head_));
  } else {
    TextReader text(open_text(), workspace_.memory(), {.bytes = 128 * kKiB, .block_bytes = kPiece});
    while (forward.size() > 0) {
      const std::uint64_t count = std::min(kPiece, forward.size());
      forward.end -= count;
      writers_->text.append(reverse_complement(text.extract(forward.end, count)));
    }
  }
  writers_->text.append(kSeparatorText);
}

PackedText QueryBatch::open_text() {
  writers_->text.flush();
  return {.codes = &codes_,
          .length = length(),
          .letters = DataFile(files_[kLetters]),
          .breaks = DataFile(files_[kBreaks]),
          .break_directory = DataFile(files_[kBreakDirectory])};
}

void QueryBatch::finish(std::uint64_t memory) {
  text_ = open_text();
  writers_->entries.flush();
  writers_->names.flush();
  writers_.reset();
  entries_ = DataFile(files_[kEntries]);
  names_ = DataFile(files_[kNames]);

  const std::array searched{&text_.letters, &text_.breaks, &text_.break_directory, &entries_};
  std::uint64_t bytes = 0;
  for (const DataFile* file : searched) bytes += file->size();
  disk_charge_ = workspace_.scratch().make_file(bytes + names_.size());
  if (bytes > workspace_.buffer_bytes(memory)) return;
  mapping_lease_ = MemoryLease(workspace_.memory(), bytes + 2 * searched.size() * kPageBytes);
  for (DataFile* file : searched) file->map(1);
}

QueryBatch::Reader::Reader(const QueryBatch& batch)
    : batch_(batch),
      entries_(batch.entries_, batch.workspace_.memory(), kTableCaching),
      names_(batch.names_, batch.workspace_.memory(), kTableCaching) {}

std::string_view QueryBatch::Reader::name(std::uint64_t query) {
  const std::uint64_t offset = entry(query).name_offset;
  name_.resize(entry(query + 1).name_offset - offset);
  names_.copy(offset, std::as_writable_bytes(std::span(name_)));
  return name_;
}

Span QueryBatch::Reader::strand(std::uint64_t query, bool reverse) {
  const Span whole{begin(query), begin(query + 1)};
  const Position middle = batch_.two_strands_ ? whole.begin + whole.size() / 2 : whole.end;
  return reverse ? Span{middle, whole.end - 1} : Span{whole.begin, middle - 1};
}

Span QueryBatch::Reader::strand_at(Position position) {
  // Widen the range in doubling steps until it holds the position, and then halve it.
  Span queries{latest_, latest_ + 1};
  for (std::uint64_t step = 1; begin(queries.begin) > position; step *= 2) {
    queries = {subtract_or_zero(queries.begin, step), queries.begin};
  }
  for (std::uint64_t step = 1; begin(queries.end) <= position; step *= 2) {
    queries = {queries.end, std::min(queries.end + step, batch_.size_)};
  }
  while (queries.size() > 1) {
    const std::uint64_t middle = (queries.begin + queries.end) / 2;
    (begin(middle) <= position ? queries.begin : queries.end) = middle;
  }
  latest_ = queries.begin;
  const Span forward = strand(latest_, false);
  return position <= forward.end ? forward : strand(latest_, true);
}

Position QueryBatch::Reader::forward_start(Position position, std::uint64_t length) {
  if (!batch_.two_strands_) return position;
  const Span found = strand_at(position);
  if (found.begin == begin(latest_)) return position;
  // The two strands mirror each other around the separator between them.
  return 2 * found.begin - 1 - position - length;
}

}  // namespace exsa
