#pragma once

#include <cstdint>
#include <string_view>

#include "extmem/integer_file.h"
#include "text/packed_text.h"

namespace exsa {

/// Packs characters into the three files of a PackedText.
class TextWriter {
 public:
  TextWriter(const LetterCodes& codes, const File& letters, const File& breaks,
             const File& break_directory, MemoryBudget& budget);

  /// Any character that is not a letter becomes a break.
  void append(std::string_view characters);
  /// Leaves the files complete for the text so far, which must end in a break. More may follow.
  void flush();

  std::uint64_t length() const { return length_; }
  std::uint64_t letter_count() const { return length_ - break_count_; }

 private:
  void append_bits(std::uint64_t value, unsigned count);
  void append_one(char character);
  void close_run();

  const LetterCodes& codes_;
  const File& letters_file_;
  const File& directory_file_;
  IntegerWriter letters_;
  IntegerWriter breaks_;
  IntegerWriter directory_;
  std::uint64_t pending_ = 0;
  unsigned pending_bits_ = 0;
  std::uint64_t length_ = 0;
  std::uint64_t break_count_ = 0;
  BreakRun open_run_{};
};

}  // namespace exsa
