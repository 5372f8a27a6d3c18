#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "exsa/build.h"
#include "extmem/containers/spool.h"
#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {

/// Where in the input each record stood, for the message about a repeated name. It is kept on the
/// scratch disks, as there may be billions of records.
class RecordOrigins {
 public:
  RecordOrigins(const std::vector<GenomeFile>& files, Workspace& workspace);

  void add(std::string_view source, std::string_view name, std::size_t file, std::uint64_t line);
  void finish() { origins_.finish(); }
  /// Throws InputError with the first two places at which the source has this name.
  [[noreturn]] void refuse_repeat(std::string_view source, std::string_view name) const;

 private:
  struct Origin {
    std::uint64_t hash;
    std::uint64_t file;
    std::uint64_t line;
  };

  const std::vector<GenomeFile>& files_;
  Spool<Origin> origins_;
};

struct NamesakeRecords {
  std::uint64_t first;
  std::uint64_t second;
};

/// Writes the table by which records are found by name, durably, and returns two records of
/// different sources that share a name, if any do. Throws InputError if one source has a name
/// twice.
///
/// I/O:    A scan of the names, and a sort of 16 bytes for each record.
/// Memory: Half of the rest of the budget.
std::optional<NamesakeRecords> write_name_hashes(const StoredIndex& draft,
                                                 const RecordOrigins& origins, Workspace& workspace,
                                                 const Progress& progress);

}  // namespace exsa
