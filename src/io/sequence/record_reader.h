#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/lines/letters.h"
#include "io/lines/text_input.h"
#include "io/sequence/sam_input_header.h"
#include "util/letter_codes.h"

namespace exsa {

/// The most letters that a reader of text gives at once.
inline constexpr std::size_t kLongestPiece = std::size_t{64} << 10;

/// Why a read of SAM or BAM with '=' among its bases is refused. samtools cannot put them back.
inline constexpr std::string_view kBasesOfReferenceFault =
    "it has '=' in place of the bases that matched its reference; give the file from before "
    "samtools calmd -e, or the reads as they were sequenced";

/// A read's place in its pair. Only SAM and BAM say; elsewhere it is `none`.
enum class Mate : std::uint8_t { none, first, second };

/// Streams the records of one format. Faults are thrown as InputError.
class RecordReader {
 public:
  using QualitySink = std::function<void(std::string_view)>;

  RecordReader() = default;
  RecordReader(const RecordReader&) = delete;
  RecordReader& operator=(const RecordReader&) = delete;
  virtual ~RecordReader() = default;

  /// Moves to the next record, and checks what was left unread of this one.
  virtual bool next_record() = 0;
  /// The next piece of the record, checked and folded by LetterCodes::fold, or nothing at its end.
  /// The view lasts until the next call.
  virtual std::string_view next_letters() = 0;
  /// Gives the qualities (Phred + 33) in pieces, if there are any. Call it after the last letters.
  virtual void read_qualities(const QualitySink& /*sink*/) {}
  virtual bool may_have_qualities() const { return sam_header() != nullptr; }
  /// The bits of SamFlag, in SAM and BAM.
  virtual unsigned flags() const { return 0; }
  Mate mate() const;
  /// In SAM and BAM, the packed tags. Elsewhere what follows the name, if comments are kept.
  virtual std::string_view annotation() const { return {}; }
  /// From now on, keeps `most` bytes of each comment.
  virtual void keep_comments(std::size_t /*most*/) {}
  /// Null unless the format is SAM or BAM.
  virtual const SamInputHeader* sam_header() const { return nullptr; }
  /// Whether a header gave the name. Otherwise it is a number, the file's name or the sequence.
  virtual bool has_own_name() const { return true; }

  virtual const std::string& name() const = 0;
  /// "file:line: record 'name'", with which a message about the record starts.
  virtual std::string place() const = 0;
};

/// What the readers of text formats share.
class TextRecordReader : public RecordReader {
 public:
  const std::string& name() const final { return name_; }
  std::string place() const final;
  std::string_view annotation() const final { return comment_; }
  void keep_comments(std::size_t most) final { longest_comment_ = most; }
  bool has_own_name() const final { return has_own_name_; }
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

 private:
  void read_comment();

  bool has_own_name_ = false;
  std::size_t longest_comment_ = 0;
  std::string comment_;
};

}  // namespace exsa
