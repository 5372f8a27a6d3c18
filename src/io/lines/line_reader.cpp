#include "io/lines/line_reader.h"

#include <fmt/format.h>

#include <utility>

#include "io/lines/foreign_file.h"

namespace exsa {

LineReader::LineReader(const std::filesystem::path& path, InputOptions options)
    : input_(InputFile(path), std::move(options)) {
  refuse_foreign_file(input_);
}

bool LineReader::next(std::string& line) {
  const std::string_view text = input_.peek(kLongestLine + 1);
  if (text.empty()) return false;
  const std::size_t end = text.find('\n');
  if (end > kLongestLine) {
    input_.refuse(input_.line(),
                  fmt::format("the line is longer than {} bytes; check that it is the right file",
                              kLongestLine));
  }
  line = text.substr(0, end);
  input_.skip(end + 1, 1);
  return true;
}

std::string LineReader::place() const { return fmt::format("{}:{}", input_.label(), line()); }

}  // namespace exsa
