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

void TextWriter::append_bits(std::uint64_t word, std::uint64_t count) {
  pending_ |= word >> pending_bits_;
  if (pending_bits_ + count >= 64) {
    letters_.push(pending_);
    pending_ = word << 1 << (63 - pending_bits_);
  }
  pending_bits_ = (pending_bits_ + count) % 64;
}

void TextWriter::add_letters(const std::uint64_t* words, std::uint64_t count) {
  std::uint64_t bits = count * codes_.bits();
  for (; bits >= 64; bits -= 64) append_bits(*words++, 64);
  if (bits > 0) append_bits(*words, bits);
  length_ += count;
}

void TextWriter::add_breaks(char character, std::uint64_t count) {
  std::uint64_t bits = count * codes_.bits();
  for (; bits >= 64; bits -= 64) append_bits(0, 64);
  append_bits(0, bits);
  if (open_run_.end() != length_ || open_run_.character() != character) {
    close_run();
    open_run_.begin = length_;
  }
  length_ += count;
  break_count_ += count;
  open_run_ = BreakRun::of(open_run_.begin, length_, character);
}

void TextWriter::close_run() {
  if (open_run_.end() == 0) return;
  const std::uint64_t run_number = breaks_.index() / 2;
  while (directory_.index() << kBreakTileBits < open_run_.end()) directory_.push(run_number);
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
