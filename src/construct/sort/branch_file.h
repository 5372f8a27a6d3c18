#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <span>

#include "extmem/memory.h"
#include "index/branch_coding.h"
#include "io/file/file.h"

namespace exsa {

/// The bits that a build carries for each branch, which are none if it writes no table. Beyond
/// 2^38 positions, a match end and its branch would not fit an entry of MatchEndTable.
inline unsigned built_branch_bits(const IndexShape& shape) {
  return shape.alphabet == Alphabet::dna && shape.position_bits() <= 38 ? kDnaBranchBits : 0;
}

/// The table of branches of DNA in the making. Threads write ranges of ranks that may begin and
/// end inside a byte. Writing a range again does no harm.
class BranchFile {
 public:
  /// One thread's buffer for consecutive ranks. Call `flush` at the end.
  class Writer {
   public:
    static constexpr std::uint64_t kMemory = 64 * kKiB;

    /// The file begins with the byte that holds the rank `origin`.
    Writer(BranchFile& file, Rank first, Rank origin, MemoryBudget& budget);

    /// A few thousand codes at most, one in each byte.
    void append(std::span<const std::uint8_t> codes);
    void flush();

   private:
    BranchFile& file_;
    Span entries_;                ///< Those in the buffer.
    Buffer<std::uint8_t> codes_;  ///< From the first entry of the first byte on.
  };

  explicit BranchFile(const std::filesystem::path& path) : file_(File::update(path)) {}

  /// The bytes of a file that hold these entries.
  static Span bytes_of(Span entries) {
    return {entries.begin / kDnaBranchesPerByte, divide_up(entries.end, kDnaBranchesPerByte)};
  }

  /// Stores the entries from `packed`, which starts at the first of their bytes, and keeps the
  /// other entries of the first and the last byte.
  void write(Span entries, std::uint8_t* packed);
  void close() { file_.close(); }

 private:
  File file_;
  std::mutex mutex_;
};

}  // namespace exsa
