#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/lines/letters.h"
#include "io/lines/text_input.h"
#include "util/letter_codes.h"

namespace exsa {

/// The most letters that a reader of text gives at once.
inline constexpr std::size_t kLongestPiece = std::size_t{64} << 10;

/// A read's place in its pair. Only BAM says; elsewhere it is `none`.
enum class Mate : std::uint8_t { none, first, second };

/// Streams the records of one format. Faults are thrown as InputError.
class RecordReader {
 public:
  RecordReader() = default;
  RecordReader(const RecordReader&) = delete;
  RecordReader& operator=(const RecordReader&) = delete;
  virtual ~RecordReader() = default;

  /// Moves to the next record, and checks what was left unread of this one.
  virtual bool next_record() = 0;
  /// The next piece of the record, checked and folded by LetterCodes::fold, or nothing at its end.
  /// The view lasts until the next call.
  virtual std::string_view next_letters() = 0;
  /// Appends the qualities (Phred + 33), if there are any. Call it after the last letters.
  virtual void read_qualities(std::string& /*qualities*/) {}
  virtual Mate mate() const { return Mate::none; }

  virtual const std::string& name() const = 0;
  /// "file:line: record 'name'", with which a message about the record starts.
  virtual std::string place() const = 0;
};

/// What the readers of text formats share.
class TextRecordReader : public RecordReader {
 public:
  const std::string& name() const final { return name_; }
  std::string place() const final;
  /// The line on which the record starts.
  std::uint64_t line() const { return line_; }

 protected:
  TextRecordReader(TextInput input, Alphabet alphabet);

  /// Takes the first word after the marker at the front as the name, and moves to the next line.
  void read_header();
  [[noreturn]] void refuse_record(std::string_view cause);
  /// Refuses the character at the front, which is no letter.
  [[noreturn]] void refuse_letter();

  TextInput input_;
  const LetterCodes& codes_;
  std::string name_;
  std::uint64_t line_ = 0;
  std::vector<char> letters_;  ///< Room for one piece.
};

}  // namespace exsa
