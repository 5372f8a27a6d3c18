#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "exsa/pcr.h"
#include "io/table/primer_name.h"
#include "io/table/table_reader.h"

namespace exsa {

/// A primer that has a row of its own.
struct SinglePrimer {
  PrimerName name;
  std::string letters;
  std::uint64_t line = 0;
};

/// Reads a table with a pair of primers on each line, or else with one whose name tells its pair.
/// The primers are as typed, but for blanks, labels and marks such as 5'.
class PrimerTable {
 public:
  /// No primer has more letters.
  static constexpr std::uint64_t kLongestPrimer = 65'535;

  PrimerTable(InputFile file, InputOptions options);

  /// Tells which `next` to call. Both refuse a table without primers.
  bool has_single_primers() const { return has_single_primers_; }
  bool next(PrimerPair& pair);
  bool next(SinglePrimer& primer);

  /// "file:line" for the latest row.
  std::string place() const { return table_->place(); }
  /// For messages about any line.
  TextInput& input() { return table_->input(); }
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const { return share_read_(); }

 private:
  bool next_row();

  std::function<double()> share_read_;
  std::optional<TableReader> table_;
  bool has_single_primers_ = false;
  bool has_given_any_ = false;
  std::string latest_name_;  ///< For a row whose name is in a merged cell above it.
};

}  // namespace exsa
