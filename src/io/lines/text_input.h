#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/compression/byte_source.h"
#include "io/file/input_file.h"
#include "io/input_options.h"
#include "util/user_text.h"

namespace exsa {

/// In bytes, for a record, a read, a pattern or a genome.
inline constexpr std::size_t kLongestName = 4096;

/// A window that slides over a file's text, however the file is compressed or encoded.
/// Every line ends in one '\n', the last line too, and there is no leading byte-order mark.
class TextInput {
 public:
  static constexpr std::size_t kLongestPeek = std::size_t{64} << 10;

  TextInput(InputFile file, InputOptions options);

  /// The text ahead: at least `count` (up to kLongestPeek) bytes, unless the file ends sooner.
  /// The view lasts until the next call of `peek` or `skip_line`.
  std::string_view peek(std::size_t count = 1) {
    if (end_ - begin_ < count) refill(count);
    return {buffer_.data() + begin_, end_ - begin_};
  }
  /// Moves past `count` peeked bytes, of which `line_ends` are '\n'.
  void skip(std::size_t count, std::uint64_t line_ends = 0) {
    begin_ += count;
    line_ += line_ends;
  }
  /// Moves to the start of the next line, however far that is.
  void skip_line();
  /// Moves past whatever `trimmed` drops at the start of a line. Returns whether there was any.
  bool skip_blanks();

  /// The number of the line at the front of the window, from 1.
  std::uint64_t line() const { return line_; }
  const std::filesystem::path& path() const { return path_; }
  const std::string& label() const { return label_; }
  const InputOptions& options() const { return options_; }
  Content content() const { return options_.content; }
  /// Once the end is in view: whether the file stops within a line, as one that is cut short does.
  bool stops_within_line() const { return last_byte_ != '\n' && last_byte_ != '\r'; }

  /// Throws InputError about the whole file, or about one line. Damage to compressed data shows as
  /// nonsense before a checksum fails, so this reads on a little and prefers that cause.
  [[noreturn]] void refuse(std::string_view cause);
  [[noreturn]] void refuse(std::uint64_t line, std::string_view cause);
  void warn(std::uint64_t line, std::string_view message) const;
  /// Reports `oddity`, a literal, with the record's name if there is one, unless it has been
  /// reported already.
  void warn_once(std::uint64_t line, std::string_view oddity, std::string_view record = {});
  void warn_once(std::string_view oddity) { warn_once(line_, oddity); }

 private:
  void refuse_if_damaged();
  void refill(std::size_t count);
  std::size_t unify_line_ends(char* bytes, std::size_t count);

  std::filesystem::path path_;
  std::string label_;
  bool is_compressed_file_;
  InputOptions options_;
  std::unique_ptr<ByteSource> source_;  ///< Null once it has ended.
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t line_ = 1;
  char last_byte_ = '\n';  ///< As the source gave it.
  std::vector<std::string_view> reported_;
};

}  // namespace exsa
