#include "formats/dump_writer.h"

#include <array>
#include <charconv>

#include "util/bits.h"
#include "util/setting.h"

namespace exsa {

DumpWriter::DumpWriter(IndexArray array, DumpFormat format, Output& output)
    : holds_characters_(array == IndexArray::bwt || array == IndexArray::text),
      width_(std::array{0U, 4U, 5U, 8U}.at(static_cast<std::size_t>(format))),
      output_(output) {}

void DumpWriter::write(const ArrayBlock& block) {
  if (width_ != 0) {
    for (const std::uint64_t value : block.values) write_binary(value);
  } else if (holds_characters_) {
    for (const std::uint64_t value : block.values) write_character(value);
  } else {
    for (const std::uint64_t value : block.values) write_decimal(value);
  }
}

void DumpWriter::write_character(std::uint64_t value) {
  const std::array line{value == 0 ? '$' : static_cast<char>(value), '\n'};
  output_.write({line.data(), line.size()});
}

void DumpWriter::write_decimal(std::uint64_t value) {
  if (value == kNoRank) return output_.write("-1\n");
  std::array<char, 24> digits;
  char* end = std::to_chars(digits.begin(), digits.end() - 1, value).ptr;
  *end++ = '\n';
  output_.write({digits.data(), end});
}

void DumpWriter::write_binary(std::uint64_t value) {
  constexpr Setting kFormat{.field = "DumpFormat", .flag = "--format"};
  if (value > low_bits(8 * width_) && value != kNoRank) {
    throw UsageError(
        fmt::format("{} does not fit in {} bits; use {}", value, 8 * width_, kFormat.with("u64")));
  }
  output_.write({reinterpret_cast<const char*>(&value), width_});
}

}  // namespace exsa
