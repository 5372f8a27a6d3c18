#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

struct BGZF;
struct hFILE;

namespace exsa {

/// What a file's first bytes say it is. `gzip` includes BGZF.
enum class Container { plain, gzip, bzip2, xz, zstd, bam, cram };

/// A local file, a pipe or standard input ("-"), read once from start to end.
/// htslib only ever sees the descriptor, so no name is taken for a URL.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  Container container() const { return container_; }
  bool is_regular() const { return is_regular_; }
  const std::filesystem::path& path() const { return path_; }
  /// The file as messages name it.
  std::string label() const;

  /// Reads the bytes as they are stored. The count falls short only at the end.
  std::size_t read(std::span<char> bytes);

  /// The inflated view of a gzip or BAM file. Pass the result of each call on it to `check_bgzf`.
  BGZF* bgzf();
  /// Throws if that call failed, or if it met the end of a BGZF file that lacks its end marker.
  void check_bgzf(bool failed, bool ended) const;

  [[noreturn]] void refuse(std::string_view cause) const;
  /// Refuses compressed data that stops early or does not decode.
  [[noreturn]] void refuse_damaged(std::string_view format) const;

 private:
  struct Close {
    void operator()(hFILE* stream) const;
    void operator()(BGZF* stream) const;
  };

  Container detect_container();

  std::filesystem::path path_;
  std::unique_ptr<hFILE, Close> stream_;  ///< Passes into `bgzf_` once that exists.
  std::unique_ptr<BGZF, Close> bgzf_;
  Container container_ = Container::plain;
  bool is_regular_ = false;
};

/// The file name without compression and FASTA, FASTQ or BAM extensions, or "stdin" for "-".
std::string sequence_file_stem(const std::filesystem::path& path);

}  // namespace exsa
