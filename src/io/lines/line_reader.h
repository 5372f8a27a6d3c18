#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "io/input_options.h"
#include "io/lines/text_input.h"

namespace exsa {

/// Reads a text file line by line, however it is compressed or encoded.
/// It refuses an empty or foreign file (see `refuse_foreign_file`).
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = TextInput::kLongestPeek - 1;

  LineReader(const std::filesystem::path& path, InputOptions options);

  /// Gives every line, blank ones too, without its end.
  bool next(std::string& line);
  /// The number of the latest line, from 1.
  std::uint64_t line() const { return input_.line() - 1; }
  /// "file:line" for the latest line.
  std::string place() const;
  /// Throws InputError about the latest line.
  [[noreturn]] void refuse(std::string_view cause) { input_.refuse(line(), cause); }

 private:
  TextInput input_;
};

}  // namespace exsa
