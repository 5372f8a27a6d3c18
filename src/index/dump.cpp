#include "index/dump.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "index/lcp_reader.h"
#include "text/text_reader.h"

namespace exsa {

ValueWriter::ValueWriter(Output& output, DumpFormat format)
    : output_(output), width_(std::array{0U, 4U, 5U, 8U}.at(static_cast<std::size_t>(format))) {}

void ValueWriter::number(std::uint64_t value) {
  if (width_ == 0) {
    std::array<char, 24> digits;
    char* end = std::to_chars(digits.begin(), digits.end() - 1, value).ptr;
    *end++ = '\n';
    return output_.write({digits.data(), end});
  }
  if (value > low_bits(8 * width_)) {
    throw UsageError(
        fmt::format("{} does not fit in {} bits; use --format u64", value, 8 * width_));
  }
  output_.write({reinterpret_cast<const char*>(&value), width_});
}

void ValueWriter::character(char value) {
  if (width_ != 0) return number(value == kSeparator ? 0 : static_cast<unsigned char>(value));
  const std::array line{value == kSeparator ? '$' : value, '\n'};
  output_.write({line.data(), line.size()});
}

void ValueWriter::none() { width_ == 0 ? output_.write("-1\n") : number(low_bits(8 * width_)); }

void dump_sa(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer) {
  SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
  for (Rank rank = range.begin; rank < range.end; ++rank) writer.number(suffixes[rank]);
}

void dump_lcp(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer) {
  LcpReader lcp(index, workspace.memory(), Caching::sequential());
  for (Rank rank = range.begin; rank < range.end; ++rank) writer.number(lcp[rank]);
}

void dump_text(const StoredIndex& index, Span range, Workspace& workspace, ValueWriter& writer) {
  constexpr std::uint64_t kPiece = 32 * kKiB;
  TextReader text(index.text(), workspace.memory(), Caching::sequential());
  for (Position position = range.begin; position < range.end; position += kPiece) {
    for (const char character : text.extract(position, std::min(kPiece, range.end - position))) {
      writer.character(character);
    }
  }
}

}  // namespace exsa
