#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "search/reads/alignment.h"
#include "util/span.h"

namespace exsa {

/// What the steps of =, X, I and D in an alignment add up to.
struct PathTally {
  std::uint64_t matches = 0;
  std::uint64_t mismatches = 0;
  std::uint64_t gaps = 0;
  std::uint64_t gap_bases = 0;

  void add(const CigarStep& step) {
    gaps += is_gap(step.operation);
    (is_gap(step.operation)                    ? gap_bases
     : step.operation == CigarOperation::equal ? matches
                                               : mismatches) += step.length;
  }
  std::uint64_t edit_distance() const { return mismatches + gap_bases; }
};

/// The parts of an alignment that may exceed memory, and so are read in pieces.
class AlignmentContents {
 public:
  using StepVisitor = std::function<void(std::span<const CigarStep>)>;

  virtual ~AlignmentContents() = default;

  /// Steps of =, X, I and D along the record's forward strand. Neighbours may be alike.
  virtual void visit_steps(const StepVisitor& visit) = 0;
  /// These two count in the order of sequencing.
  virtual std::string bases(Span offsets) = 0;
  virtual std::string qualities(Span offsets) = 0;
  /// The record's letters, counted from the alignment's start.
  virtual std::string reference(Span offsets) = 0;
  /// Writes out what an encoder has appended so far, if that is much.
  virtual void make_room() {}
};

/// As Alignment, for a query of any length.
struct LongAlignment {
  AlignmentContents& contents;
  std::string_view name;
  std::uint64_t query_length = 0;
  bool has_qualities = false;
  std::string_view carried_tags;  ///< Packed as io/sequence/sam_tags.h says.
  unsigned flags = 0;             ///< Bits of SamFlag.
  // The rest is empty for an unmapped query.
  Span query;  ///< The aligned bases, as they were sequenced.
  std::uint64_t record = 0;
  Span reference;  ///< Within the record.
  unsigned mapping_quality = 0;
  std::int64_t score = 0;
  PathTally tally;
  std::string_view other_parts;  ///< SAM's SA tag.

  bool has(unsigned flag) const { return (flags & flag) != 0; }
};

}  // namespace exsa
