#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "exsa/error.h"
#include "util/signals.h"

namespace exsa {

/// Whoever read the output has gone, as `head` does. A command ends quietly on this.
class BrokenPipeError : public IoError {
 public:
  using IoError::IoError;
};

/// A destination for results. A regular file is written without a name, and takes its place only at
/// `commit`. Standard output ("-"), pipes and devices are written directly. Symbolic links stay.
class PendingFile {
 public:
  explicit PendingFile(const std::filesystem::path& path);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  /// Discards a file that was not committed.
  ~PendingFile();

  void write(std::string_view bytes) const;
  /// Makes the file durable and gives it its name. Close any duplicate before this.
  void commit();

  int descriptor() const { return descriptor_; }
  /// A second descriptor, for a library that closes what it is given.
  int duplicate_descriptor() const;
  /// Throws BrokenPipeError, DiskFullError or IoError for `action`, which failed with `error`.
  [[noreturn]] void fail(std::string_view action, int error) const;

 private:
  template <class Call>
  auto checked(std::string_view action, Call call) const;
  void choose_draft_name();
  void create_draft();
  void name_draft();
  void close(int descriptor) const;

  std::filesystem::path label_;
  std::filesystem::path target_;  ///< Empty when writing directly.
  std::filesystem::path draft_;   ///< Empty while the file has no name.
  SignalNote draft_note_;
  int descriptor_ = -1;
};

}  // namespace exsa
