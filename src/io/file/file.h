#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "exsa/error.h"

namespace exsa {

/// A disk, a quota or the file size limit is exhausted. The message names the directory.
class DiskFullError : public IoError {
 public:
  using IoError::IoError;
};

/// Throws IoError or DiskFullError for `action` (a verb) on `path`, which failed with `error`.
[[noreturn]] void throw_io_error(std::string_view action, const std::filesystem::path& path,
                                 int error);

/// An open file on which every operation either succeeds whole or throws IoError.
/// Reads and writes name their offset, so threads can share one File.
class File {
 public:
  static File open(const std::filesystem::path& path);
  /// Opens for reading and writing, and creates the file if it is missing.
  static File update(const std::filesystem::path& path);
  /// As `update`, but empties the file.
  static File create(const std::filesystem::path& path);
  /// Creates a private file without a name, which goes away even if the process is killed.
  /// `direct` bypasses the page cache where the file system allows it.
  static File temporary(const std::filesystem::path& directory, bool direct);

  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  /// Fills all of `bytes`; meeting the end of the file is an error.
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;
  /// Fills `bytes` as far as the file goes, and returns the count.
  std::size_t read_some(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write(std::uint64_t offset, std::span<const std::byte> bytes) const;
  void resize(std::uint64_t size) const;
  /// Asks the kernel to start on the written pages, so that a later `sync` has little to wait for.
  void start_sync() const;
  void sync() const;
  /// Evicts the file's clean pages from the page cache.
  void drop_cache() const;
  enum class Lock { exclusive, shared };
  enum class LockOutcome { taken, held_by_another, unsupported };
  /// Takes a lock that dies with the process. Some network file systems have none.
  LockOutcome try_lock(Lock kind) const;
  /// Reports late write errors, which the destructor cannot.
  void close();
  /// Syncs and closes.
  void commit();

  std::uint64_t size() const;
  int descriptor() const { return descriptor_; }
  const std::filesystem::path& path() const { return path_; }

 private:
  File(std::filesystem::path path, int flags);
  File(int descriptor, std::filesystem::path path);

  int descriptor_;
  std::filesystem::path path_;
};

void make_directory(const std::filesystem::path& path);
/// Removes a file or a whole directory, if it is there.
void remove_tree(const std::filesystem::path& path);
/// Renames, and makes the new name durable.
void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to);
/// Replaces the file's content in one durable step.
void write_atomically(const std::filesystem::path& path, std::string_view content);
/// False also if the path cannot be inspected; opening it then gives the reason.
bool is_missing(const std::filesystem::path& path);
std::string read_small_file(const std::filesystem::path& path);
/// The directory that holds `path`, which is "." for a bare name.
std::filesystem::path directory_of(const std::filesystem::path& path);

/// Bytes that have passed through all Files of this process.
struct IoVolume {
  std::uint64_t read = 0;
  std::uint64_t written = 0;
};
IoVolume io_volume();

}  // namespace exsa
