#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// One place of a repeated or shared string, which is called a match.
///
/// Matches come in the order of their first occurrences and then of their lengths, and the
/// occurrences of each by record and start. On a both-strand index, a string and its reverse
/// complement are one match, turned so that its first occurrence is not reversed.
struct Occurrence {
  std::uint64_t match = 0;  ///< Counts from 1.
  std::uint64_t length = 0;
  std::uint64_t genome = 0;
  std::uint64_t record = 0;
  std::uint64_t start = 0;  ///< Zero-based, on the record's forward strand.
  bool reverse = false;

  bool operator==(const Occurrence&) const = default;
};

struct RepeatOptions {
  /// Asks for all maximal repeats of at least this length, instead of the longest repeats.
  std::optional<std::uint64_t> min_length;
  /// Asks for those that are part of no longer repeat: of any length, unless `min_length` is given.
  bool supermaximal = false;
  std::uint64_t min_count = 2;  ///< Of occurrences. Less than two means two.
  std::optional<std::uint64_t> max_count;
};

/// Lists the strings that occur twice or more, on the calling thread.
void find_repeats(const Index& index, const RepeatOptions& options,
                  const std::function<void(const Occurrence&)>& visit,
                  const Resources& resources = {});

}  // namespace exsa
