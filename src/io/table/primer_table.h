#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "exsa/pcr.h"
#include "io/table/table_reader.h"

namespace exsa {

/// Reads a table with two primers on each line, and perhaps a name.
class PrimerTable {
 public:
  /// No primer has more letters.
  static constexpr std::uint64_t kLongestPrimer = 65'535;

  PrimerTable(InputFile file, InputOptions options);

  /// The primers are as typed, but for blanks and marks such as 5'. A table without any is refused.
  bool next(PrimerPair& pair);
  /// "file:line" for the latest pair.
  std::string place() const { return table_.place(); }
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const { return share_read_(); }

 private:
  std::function<double()> share_read_;
  TableReader table_;
  bool has_given_any_ = false;
};

}  // namespace exsa
