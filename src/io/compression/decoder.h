#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "io/compression/byte_source.h"
#include "io/file/input_file.h"
#include "io/input_options.h"

namespace exsa {

/// Feeds a library's decoder with the streams of a file, one after another. It notices a file that
/// ends inside a stream, and allows only zeros behind the last, as tapes and some copies leave
/// them.
class Decoder : public ByteSource {
 public:
  std::size_t read(std::span<char> bytes) final;

 protected:
  /// `format` is also the name of the program that unpacks it.
  Decoder(InputFile file, std::string_view format);

  /// Starts on the stream that is next. Returns false if the bytes ahead are no stream.
  virtual bool begin_stream() = 0;
  /// Drops from `input_` and from `room` what it has used. Returns whether the stream has ended.
  /// `input_` is empty only at the end of the file.
  virtual bool decode(std::span<char>& room) = 0;
  /// Whether another stream may follow `count` zeros. Otherwise they may be a hole in the data.
  virtual bool allows_padding(std::uint64_t /*count*/) const { return false; }
  virtual void check_end() const {}

  /// The bytes ahead: at least `count` (up to 64 KiB), unless the file ends sooner.
  std::string_view look(std::size_t count);
  /// Whether `magic` is ahead, or as much of it as a truncated file has.
  bool starts_with_magic(std::string_view magic);
  /// Moves on by `count` bytes, or to the end of the file.
  void skip(std::uint64_t count);

  [[noreturn]] void refuse_damaged() const { file_.refuse_damaged(format_); }
  /// `flags` are those that the format's program needs for this stream, each after a space.
  [[noreturn]] void refuse_memory(std::uint64_t needed, const InputOptions& options,
                                  std::string_view flags = {}) const;

  InputFile file_;
  std::span<char> input_;

 private:
  bool find_stream();

  std::string_view format_;
  std::vector<char> buffer_;
  std::uint64_t bytes_read_ = 0;
  bool is_in_stream_ = false;
  bool has_ended_ = false;
};

}  // namespace exsa
