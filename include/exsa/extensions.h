#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

#include "exsa/index.h"
#include "exsa/resources.h"

// Longest common extensions: the length of the common prefix of the suffixes at two places. It ends
// at a break. Give many pairs to one call, which may read the index once for all of them.

namespace exsa {

/// A zero-based position on the forward strand of a record.
struct RecordPosition {
  std::uint64_t record = 0;
  std::uint64_t position = 0;
};

struct PositionPair {
  RecordPosition first;
  RecordPosition second;
};

struct Extension {
  std::uint64_t pair = 0;  ///< Its place among the pairs.
  std::uint64_t length = 0;
};

/// Reads RECORD:POSITION. Throws UsageError unless that is inside a record of the index.
RecordPosition parse_position(const Index& index, std::string_view text);

/// Answers the pairs in order, on the calling thread. One outside its record is a UsageError.
void find_extensions(const Index& index, std::span<const PositionPair> pairs,
                     const std::function<void(const Extension&)>& visit,
                     const Resources& resources = {});

/// The same for a table with RECORD:POSITION twice on each line. The path "-" is standard input.
/// A bad line is an InputError.
void find_extensions(const Index& index, const std::filesystem::path& table,
                     const std::function<void(const Extension&)>& visit,
                     const Resources& resources = {});

}  // namespace exsa
