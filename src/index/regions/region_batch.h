#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "extmem/containers/scratch_stream.h"
#include "extmem/merge/sorter.h"
#include "index/regions/region_reader.h"
#include "io/table/bed_reader.h"

namespace exsa {

/// Reads many scattered regions in one pass over an index that the caches cannot hold.
///
/// 1. The rows and the records are each sorted by the hash of their names, and joined.
/// 2. The regions are sorted by record and start, and read in that order.
/// 3. Their contents are sorted back into the order of the rows.
///
/// I/O:    Two scans of the records and one of the text. The sorts take 16 bytes for each name of
///         a record, about 120 for each row, and four thirds of the letters.
/// Memory: All that is left.
class RegionBatch {
 public:
  /// A row has no content if its name is not that of exactly one record, as the index spells it.
  using Visitor =
      std::function<void(const BedRow& row, std::uint64_t line, std::optional<RegionContent>)>;

  RegionBatch(const StoredIndex& index, RegionReader& reader, Workspace& workspace);

  void add(const BedRow& row, std::uint64_t line);
  /// Whether its sorts now outweigh the pass over the index, or would crowd the scratch disks.
  bool is_full() const { return bytes_ >= full_bytes_; }
  /// Visits the rows in the order of `add`.
  void finish(const Visitor& visit);

 private:
  struct NamedRegion {
    std::uint64_t name_hash;
    std::uint64_t row;
    std::uint64_t start;
    std::uint64_t end;
  };
  struct RecordName {
    std::uint64_t name_hash;
    std::uint64_t record;
  };
  struct PlacedRegion {
    std::uint64_t record;
    std::uint64_t start;
    std::uint64_t end;
    std::uint64_t row;
  };

  void list_record_names(Sorter<RecordName>& names);
  void place_regions(Sorter<PlacedRegion>& placed);

  const StoredIndex& index_;
  RegionReader& reader_;
  Workspace& workspace_;
  ScratchStream rows_;
  std::uint64_t sorter_memory_;
  Sorter<NamedRegion> named_;
  std::uint64_t row_count_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t full_bytes_;
};

}  // namespace exsa
