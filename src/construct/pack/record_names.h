#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "exsa/build.h"
#include "extmem/sorter.h"
#include "index/stored_index.h"

namespace exsa {

/// Finds records of the same name by sorting the names' hashes, as there may be billions.
class RecordNames {
 public:
  RecordNames(Workspace& workspace, std::uint64_t memory);

  void add(std::string_view name, std::uint64_t line);

  /// Writes the table of hashes, and returns whether two files share a record name.
  /// Throws InputError, with both lines, if one file has a name twice.
  bool finish(const StoredIndex& draft, const std::vector<GenomeFile>& genomes, const File& hashes);

 private:
  struct Entry {
    std::uint64_t hash;
    std::uint64_t record;
    std::uint64_t line;
  };

  MemoryBudget& budget_;
  Sorter<Entry> entries_;
};

}  // namespace exsa
