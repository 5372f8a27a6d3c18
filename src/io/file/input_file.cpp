#include "io/file/input_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <initializer_list>
#include <mutex>

#include "exsa/observer.h"
#include "io/file/checked_call.h"
#include "io/file/fault_injection.h"
#include "io/file/file.h"
#include "util/progress.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

fs::path without_extension(const fs::path& name, std::initializer_list<const char*> extensions) {
  const bool listed = std::any_of(extensions.begin(), extensions.end(), [&](const char* extension) {
    return ::strcasecmp(name.extension().c_str(), extension) == 0;
  });
  return listed ? name.stem() : name;
}

}  // namespace

void InputFile::Close::operator()(hFILE* stream) const { hclose_abruptly(stream); }

void InputFile::Close::operator()(BGZF* stream) const {
  stream->fp->has_errno = 0;  // Otherwise htslib gives up before it has freed the stream.
  bgzf_close(stream);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

Descriptor open_input(const fs::path& path, int flags) {
  const auto open = [&] {
    return path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                       : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | flags);
  };
  return Descriptor(checked_call(
      "open", open, [&](int error) { throw_io_error("open", input_label(path), error); }));
}

std::string input_label(const fs::path& path) { return path == "-" ? "stdin" : path.string(); }

InputFile::InputFile(fs::path path, Descriptor source, std::function<void()> check_end)
    : path_(std::move(path)), check_end_(std::move(check_end)) {
  static std::once_flag silenced;
  std::call_once(silenced, hts_set_log_level, HTS_LOG_OFF);

  stream_.reset(hdopen(source.get(), "r"));
  if (!stream_) throw_io_error("open", label(), ENOMEM);
  const int descriptor = source.release();
  struct stat status {};
  if (::fstat(descriptor, &status) != 0) throw_io_error("inspect", label(), errno);
  if (S_ISDIR(status.st_mode)) refuse("this is a directory; name the files in it");
  descriptor_ = descriptor;
  is_regular_ = S_ISREG(status.st_mode);
  container_ = detect_container();
}

Container InputFile::detect_container() {
  std::array<char, 10> bytes{};
  const ssize_t count = hpeek(stream_.get(), bytes.data(), bytes.size());
  if (count < 0) throw_io_error("read", label(), errno);
  const std::string_view start(bytes.data(), count);

  if (start.starts_with("\x1f\x8b")) {
    htsFormat format{};
    if (hts_detect_format(stream_.get(), &format) < 0) refuse_damaged("gzip");
    return format.format == bam ? Container::bam : Container::gzip;
  }
  // "BZh" and "CRAM" alone could start a text or a protein.
  if (start.starts_with("BZh") && (start.ends_with("1AY&SY") || start.ends_with("\x17rE8P\x90"))) {
    return Container::bzip2;
  }
  if (start.starts_with("CRAM") && start.size() > 4 && start[4] >= 1 && start[4] <= 4) {
    return Container::cram;
  }
  if (start.starts_with("\xfd\x37zXZ"sv)) return Container::xz;
  if (start.starts_with("\x28\xb5\x2f\xfd") || is_skippable_zstd_frame(start))
    return Container::zstd;
  return Container::plain;
}

std::size_t InputFile::read(std::span<char> bytes) {
  if (const int error = FaultInjection::error_for("read")) throw_io_error("read", label(), error);
  const ssize_t count = hread(stream_.get(), bytes.data(), bytes.size());
  if (count < 0) throw_io_error("read", label(), errno);
  if (check_end_ && std::cmp_less(count, bytes.size())) check_end_();
  return count;
}

std::function<double()> InputFile::gauge() const {
  // A duplicate shares the offset, and stays open after the stream has ended.
  const auto duplicate =
      std::make_shared<Descriptor>(is_regular_ ? ::fcntl(descriptor_, F_DUPFD_CLOEXEC, 0) : -1);
  return [duplicate] {
    struct stat status {};
    if (duplicate->get() < 0 || ::fstat(duplicate->get(), &status) != 0) return kUnknownShare;
    return std::clamp(share(::lseek(duplicate->get(), 0, SEEK_CUR), status.st_size), 0.0, 1.0);
  };
}

BGZF* InputFile::bgzf() {
  if (bgzf_) return bgzf_.get();
  bgzf_.reset(bgzf_hopen(stream_.get(), "r"));
  if (!bgzf_) refuse_damaged("gzip");
  static_cast<void>(stream_.release());  // NOLINT(bugprone-unused-return-value)
  // htslib takes a gzip file that is cut inside its header for plain text.
  if (bgzf_compression(bgzf_.get()) == no_compression) refuse_damaged("gzip");
  return bgzf_.get();
}

void InputFile::check_bgzf(bool failed, bool ended) const {
  if (const int error = FaultInjection::error_for("read")) throw_io_error("read", label(), error);
  if (failed && herrno(bgzf_->fp) != 0) throw_io_error("read", label(), herrno(bgzf_->fp));
  if (failed) refuse_damaged("BAM");
  if (ended && check_end_) check_end_();
  if (ended && bgzf_->no_eof_block) refuse_missing_end_marker();
}

void InputFile::refuse(std::string_view cause) const {
  if (check_end_) check_end_();
  throw InputError(fmt::format("{}: {}", label(), cause));
}

void InputFile::refuse_damaged(std::string_view format) const {
  refuse(
      fmt::format("the {} data is truncated or damaged; download or copy the file again", format));
}

void InputFile::refuse_missing_end_marker() const {
  refuse("the file is truncated: its BGZF end marker is missing; download or copy it again");
}

bool is_skippable_zstd_frame(std::string_view bytes) {
  return !bytes.empty() && (bytes.front() & 0xf0) == 0x50 && bytes.substr(1).starts_with("*M\x18");
}

std::string sequence_file_stem(const fs::path& path) {
  if (path == "-") return "stdin";
  const fs::path inflated =
      without_extension(path.filename(), {".gz", ".bgz", ".bgzf", ".bz2", ".xz", ".zst", ".zstd"});
  return without_extension(inflated, {".fa", ".fasta", ".fas", ".fna", ".faa", ".ffn", ".frn",
                                      ".fsa", ".mfa", ".fq", ".fastq", ".bam"});
}

}  // namespace exsa
