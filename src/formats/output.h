#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include "io/file/pending_file.h"

namespace exsa {

/// Whether the name ends in one of these, such as ".bam", in any case.
bool has_extension(const std::filesystem::path& path,
                   std::initializer_list<const char*> extensions);
/// Whether Output compresses a file of this name.
bool names_compressed_file(const std::filesystem::path& path);
/// Throws UsageError for a name such as X.zst, which promises a compression that Output lacks.
void check_output_name(const std::filesystem::path& path);

/// Buffered results, for standard output ("-") or a PendingFile. A name that ends in ".gz" or
/// ".bgz" gets BGZF. Nothing is complete until `commit`, and what is buffered then is dropped
/// otherwise.
class Output {
 public:
  explicit Output(const std::filesystem::path& path = "-");

  void write(std::string_view text) {
    if (text.size() > buffer_.size() - filled_) return write_across_buffers(text);
    filled_ += text.copy(buffer_.data() + filled_, text.size());
  }

  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
#if FMT_VERSION >= 100000
    print_erased(format.get(), fmt::make_format_args(arguments...));
#else
    print_erased(format, fmt::make_format_args(arguments...));
#endif
  }

  void commit();

 private:
  void print_erased(fmt::string_view format, fmt::format_args arguments);
  void write_across_buffers(std::string_view text);
  void flush();
  void write_bgzf_block(std::string_view text);

  PendingFile file_;
  std::string buffer_;
  std::size_t filled_ = 0;
  std::string block_;  ///< Room for one BGZF block, or empty for plain output.
};

}  // namespace exsa
