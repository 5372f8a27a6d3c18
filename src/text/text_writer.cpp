#include "text/text_writer.h"

#include <algorithm>
#include <array>

namespace exsa {

TextWriter::TextWriter(const LetterCodes& codes, const File& letters, const File& breaks,
                       const File& break_directory, MemoryBudget& budget)
    : codes_(codes),
      letters_file_(letters),
      directory_file_(break_directory),
      letters_(letters, 8, budget),
      breaks_(breaks, 8, budget),
      directory_(break_directory, 8, budget) {}

void TextWriter::append_bits(std::uint64_t value, unsigned count) {
  const std::uint64_t aligned = value << (64 - count);
  pending_ |= aligned >> pending_bits_;
  if (pending_bits_ + count >= 64) {
    letters_.push(pending_);
    pending_ = aligned << 1 << (63 - pending_bits_);
  }
  pending_bits_ = (pending_bits_ + count) % 64;
}

void TextWriter::append(std::string_view characters) {
  constexpr unsigned kGroup = 8;
  const unsigned bits = codes_.bits();
  for (; characters.size() >= kGroup; characters.remove_prefix(kGroup)) {
    std::uint64_t packed = 0;
    std::uint8_t any = 0;
    for (unsigned at = 0; at < kGroup; ++at) {
      const std::uint8_t code = codes_.code(characters[at]);
      packed = packed << bits | code;
      any |= code;
    }
    if (LetterCodes::is_letter(any)) {
      append_bits(packed, kGroup * bits);
      length_ += kGroup;
    } else {
      for (const char character : characters.substr(0, kGroup)) append_one(character);
    }
  }
  for (const char character : characters) append_one(character);
}

void TextWriter::append_one(char character) {
  const std::uint8_t code = codes_.code(character);
  append_bits(LetterCodes::is_letter(code) ? code : 0, codes_.bits());
  if (!LetterCodes::is_letter(code)) {
    if (open_run_.end() != length_ || open_run_.character() != character) {
      close_run();
      open_run_.begin = length_;
    }
    open_run_ = BreakRun::of(open_run_.begin, length_ + 1, character);
    ++break_count_;
  }
  ++length_;
}

void TextWriter::close_run() {
  if (open_run_.end() == 0) return;
  const std::uint64_t run_number = breaks_.index() / 2;
  while (directory_.index() << kBreakCellBits < open_run_.end()) directory_.push(run_number);
  breaks_.push(open_run_.begin);
  breaks_.push(open_run_.end_and_character);
  open_run_ = {};
}

void TextWriter::flush() {
  close_run();
  letters_.flush();
  breaks_.flush();
  directory_.flush();
  // The last, partial entries are written without moving the writers on, so that any further text
  // overwrites them.
  const std::array<std::uint64_t, 1> last_word{pending_};
  letters_file_.write(letters_.index() * 8, std::as_bytes(std::span(last_word)));
  const std::array<std::uint64_t, 1> run_count{breaks_.index() / 2};
  directory_file_.write(directory_.index() * 8, std::as_bytes(std::span(run_count)));
}

}  // namespace exsa
