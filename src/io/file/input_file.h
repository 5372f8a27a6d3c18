#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

struct BGZF;
struct hFILE;

namespace exsa {

/// What a file's first bytes say it is. `gzip` includes BGZF.
enum class Container { plain, gzip, bzip2, xz, zstd, bam, cram };

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

/// Opens a path for reading with these further flags, or standard input for "-".
Descriptor open_input(const std::filesystem::path& path, int flags = 0);
/// The file as messages name it.
std::string input_label(const std::filesystem::path& path);

/// A local file, a pipe or standard input ("-"), read once from start to end.
/// htslib only ever sees the descriptor, so no name is taken for a URL.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path) : InputFile(path, open_input(path), {}) {}
  /// Reads the bytes of `path` from `source`. `check_end`, unless it is empty, is called when they
  /// end, and throws if that was too early.
  InputFile(std::filesystem::path path, Descriptor source, std::function<void()> check_end);

  Container container() const { return container_; }
  bool is_regular() const { return is_regular_; }
  const std::filesystem::path& path() const { return path_; }
  std::string label() const { return input_label(path_); }

  /// Reads the bytes as they are stored. The count falls short only at the end.
  std::size_t read(std::span<char> bytes);
  /// A way to ask which share of the stored bytes is read, or kUnknownShare for a pipe. It outlives
  /// this object, and any thread may use it.
  std::function<double()> gauge() const;

  /// The inflated view of a BAM file. Pass the result of each call on it to `check_bgzf`.
  BGZF* bgzf();
  /// Throws if that call failed, or if it met the end of a BGZF file that lacks its end marker.
  void check_bgzf(bool failed, bool ended) const;

  [[noreturn]] void refuse(std::string_view cause) const;
  /// Refuses compressed data that stops early or does not decode.
  [[noreturn]] void refuse_damaged(std::string_view format) const;
  [[noreturn]] void refuse_missing_end_marker() const;

 private:
  struct Close {
    void operator()(hFILE* stream) const;
    void operator()(BGZF* stream) const;
  };

  Container detect_container();

  std::filesystem::path path_;
  std::function<void()> check_end_;
  std::unique_ptr<hFILE, Close> stream_;  ///< Passes into `bgzf_` once that exists.
  std::unique_ptr<BGZF, Close> bgzf_;
  Container container_ = Container::plain;
  bool is_regular_ = false;
  int descriptor_ = -1;  ///< The stream owns it.
};

/// Whether the bytes start a frame that zstd passes over, in which pzstd and others keep an index.
bool is_skippable_zstd_frame(std::string_view bytes);

/// The file name without compression and FASTA, FASTQ or BAM extensions, or "stdin" for "-".
std::string sequence_file_stem(const std::filesystem::path& path);

}  // namespace exsa
