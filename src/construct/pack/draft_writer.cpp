#include "construct/pack/draft_writer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "text/text_reader.h"

namespace exsa {
namespace {

File create_anew(const std::filesystem::path& directory, Part part) {
  remove_tree(part_path(directory, part));
  return File::create(part_path(directory, part));
}

/// Adds the reverse complement of a stretch of DNA.
void add_mirrored(Span letters, TextReader& reader, TextWriter& writer) {
  std::array<std::uint64_t, 256> words;
  while (letters.size() > 0) {
    const std::uint64_t count = std::min<std::uint64_t>(letters.size(), 32 * words.size());
    // The reader is fastest going forward, so the last word is made first.
    const std::uint64_t rest = count % 32;
    Position position = letters.end -= count;
    if (rest > 0) words[count / 32] = ~reverse_pairs(reader.word(position)) << (64 - 2 * rest);
    position += rest;
    for (std::size_t at = count / 32; at-- > 0; position += 32) {
      words[at] = ~reverse_pairs(reader.word(position));
    }
    writer.add_letters(words.data(), count);
  }
}

}  // namespace

SpanTableWriter::SpanTableWriter(const std::filesystem::path& directory, Part entries, Part names,
                                 MemoryBudget& budget)
    : entries_file_(create_anew(directory, entries)),
      names_file_(create_anew(directory, names)),
      entries_(entries_file_, 8, budget),
      names_(names_file_, 1, budget) {}

void SpanTableWriter::add(std::uint64_t begin, std::string_view name) {
  entries_.push(begin);
  entries_.push(names_.index());
  for (const char character : name) names_.push(static_cast<unsigned char>(character));
}

void SpanTableWriter::commit(std::uint64_t end) {
  add(end, "");
  entries_.flush();
  names_.flush();
  entries_file_.commit();
  names_file_.commit();
}

DraftWriter::DraftWriter(std::filesystem::path directory, const IndexShape& shape,
                         MemoryBudget& budget)
    : directory_(std::move(directory)),
      shape_(shape),
      budget_(budget),
      letters_(create_anew(directory_, Part::text)),
      breaks_(create_anew(directory_, Part::breaks)),
      break_directory_(create_anew(directory_, Part::break_directory)),
      text_(LetterCodes::of(shape.alphabet), letters_, breaks_, break_directory_, budget),
      records_(directory_, Part::records, Part::record_names, budget),
      sources_(directory_, Part::sources, Part::source_names, budget) {
  shape_.source_count = shape_.record_count = 0;
}

void DraftWriter::begin_source(std::string_view name) {
  sources_.add(shape_.record_count, name);
  ++shape_.source_count;
}

void DraftWriter::begin_record(std::string_view name) {
  records_.add(text_.length(), name);
  ++shape_.record_count;
}

IndexShape DraftWriter::shape() const {
  IndexShape shape = shape_;
  shape.text_length = text_.length();
  return shape;
}

void DraftWriter::end_forward_strand() {
  sources_.commit(shape_.record_count);
  records_.commit(text_.length());
  text_.flush();
}

void DraftWriter::commit() {
  if (shape_.both_strands) append_mirror_image();
  for (File* file : {&letters_, &breaks_, &break_directory_}) file->commit();
  shape_.suffix_count = text_.letter_count();
}

/// The reverse complement of all but the last separator, which thus ends both halves.
void DraftWriter::append_mirror_image() {
  const PackedText forward = draft().text();
  TextReader reader(forward, budget_, Caching::window(512 * kKiB));
  PagedFile runs(forward.breaks, budget_, Caching::sequential());
  Position end = forward.length - 1;
  for (std::uint64_t number = runs.size() / sizeof(BreakRun); number-- > 0;) {
    const auto run = runs.get<BreakRun>(number);
    const Position run_end = std::min(run.end(), end);
    add_mirrored({run_end, end}, reader, text_);
    if (run.begin < run_end) text_.add_breaks(complement(run.character()), run_end - run.begin);
    end = run.begin;
  }
  add_mirrored({0, end}, reader, text_);
  text_.add_breaks(kSeparator, 1);
  text_.flush();
}

}  // namespace exsa
