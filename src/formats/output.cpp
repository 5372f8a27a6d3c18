#include "formats/output.h"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <strings.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "util/status_line.h"

namespace exsa {
namespace {

void write_past_bar(const PendingFile& file, std::string_view text) {
  status_line::make_way(file.descriptor(), text, [&] { file.write(text); });
}

}  // namespace

bool has_extension(const std::filesystem::path& path,
                   std::initializer_list<const char*> extensions) {
  return std::ranges::any_of(extensions, [&](const char* extension) {
    return ::strcasecmp(path.extension().c_str(), extension) == 0;
  });
}

bool names_compressed_file(const std::filesystem::path& path) {
  return has_extension(path, {".gz", ".bgz", ".bgzf"});
}

void check_output_name(const std::filesystem::path& path) {
  if (!has_extension(path, {".zst", ".zstd", ".xz", ".lzma", ".bz2", ".lz4", ".zip", ".7z"}))
    return;
  throw UsageError(fmt::format(
      "{}: exsa writes no {} files; end the name in .gz, or pipe stdout to a compressor",
      path.string(), path.extension().string()));
}

Output::Output(const std::filesystem::path& path) : file_(path), buffer_(BGZF_BLOCK_SIZE, '\0') {
  check_output_name(path);
  if (names_compressed_file(path)) block_.resize(BGZF_MAX_BLOCK_SIZE);
}

void Output::print_erased(fmt::string_view format, fmt::format_args arguments) {
  fmt::memory_buffer text;
  fmt::vformat_to(fmt::appender(text), format, arguments);
  write({text.data(), text.size()});
}

void Output::write_across_buffers(std::string_view text) {
  if (block_.empty() && text.size() >= buffer_.size()) {
    flush();
    return write_past_bar(file_, text);
  }
  while (!text.empty()) {
    if (filled_ == buffer_.size()) flush();
    const std::size_t count = text.copy(&buffer_[filled_], buffer_.size() - filled_);
    filled_ += count;
    text.remove_prefix(count);
  }
}

void Output::flush() {
  const std::string_view text(buffer_.data(), std::exchange(filled_, 0));
  if (block_.empty()) return write_past_bar(file_, text);
  if (!text.empty()) write_bgzf_block(text);
}

void Output::write_bgzf_block(std::string_view text) {
  constexpr int kDefaultLevel = -1;
  std::size_t size = block_.size();
  if (bgzf_compress(block_.data(), &size, text.data(), text.size(), kDefaultLevel) != 0) {
    file_.fail("compress", ENOMEM);
  }
  file_.write({block_.data(), size});
}

void Output::commit() {
  flush();
  if (!block_.empty()) write_bgzf_block("");  // An empty block marks the end.
  file_.commit();
}

}  // namespace exsa
