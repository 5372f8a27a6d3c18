#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "exsa/extensions.h"
#include "index/catalog.h"

namespace exsa {

/// A place as it is written: RECORD:POSITION.
struct WrittenPlace {
  std::string_view name;
  std::uint64_t position;
};

/// Empty unless the text ends in a colon and a number.
std::optional<WrittenPlace> split_place(std::string_view text);
/// The cause and the remedy, for a text that `split_place` does not take.
std::string not_a_place(std::string_view text);

/// Finds places in an index. One that is not inside a record is a UsageError.
///
/// Memory: That of a Catalog with `cache_bytes`.
class PlaceFinder {
 public:
  PlaceFinder(const StoredIndex& index, MemoryBudget& budget, std::uint64_t cache_bytes)
      : shape_(index.shape()), catalog_(index, budget, cache_bytes) {}

  bool has_record(std::string_view name) { return catalog_.lookup_record(name).has_value(); }
  /// Reads RECORD:POSITION. Only `position_of` checks the position.
  RecordPosition parse(std::string_view text);
  Position position_of(const RecordPosition& place);

 private:
  IndexShape shape_;
  Catalog catalog_;
  std::optional<std::string> name_;  ///< Of the latest record, which often comes again.
  std::uint64_t record_ = 0;
};

}  // namespace exsa
