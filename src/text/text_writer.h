#pragma once

#include <cstdint>
#include <string_view>

#include "extmem/containers/integer_file.h"
#include "text/letter_packing.h"
#include "text/packed_text.h"

namespace exsa {

/// Packs characters into the three files of a PackedText.
class TextWriter final : public PackedSink {
 public:
  TextWriter(const LetterCodes& codes, const File& letters, const File& breaks,
             const File& break_directory, MemoryBudget& budget);

  /// Any character that is not a letter becomes a break.
  void append(std::string_view characters) { pack_characters(characters, codes_, *this); }
  void add_letters(const std::uint64_t* words, std::uint64_t count) override;
  void add_breaks(char character, std::uint64_t count) override;
  /// Leaves the files complete for the text so far, which must end in a break. More may follow.
  void flush();

  std::uint64_t length() const { return length_; }
  std::uint64_t letter_count() const { return length_ - break_count_; }

 private:
  /// The top `count` bits of a word, whose others are zero.
  void append_bits(std::uint64_t word, std::uint64_t count);
  void close_run();

  const LetterCodes& codes_;
  const File& letters_file_;
  const File& directory_file_;
  IntegerWriter letters_;
  IntegerWriter breaks_;
  IntegerWriter directory_;
  std::uint64_t pending_ = 0;
  std::uint64_t pending_bits_ = 0;
  std::uint64_t length_ = 0;
  std::uint64_t break_count_ = 0;
  BreakRun open_run_{};
};

}  // namespace exsa
