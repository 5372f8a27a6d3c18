#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "io/sequence/sam_flags.h"
#include "search/batches/read_batch.h"

namespace exsa {

/// The letters M, I, D, S, H, = and X of a CIGAR string, with their numbers in BAM.
enum class CigarOperation : std::uint8_t {
  aligned = 0,  ///< A match or a mismatch.
  insertion = 1,
  deletion = 2,
  soft_clip = 4,
  hard_clip = 5,  ///< As a soft clip, but the output leaves the bases out.
  equal = 7,
  different = 8,
};

constexpr bool is_gap(CigarOperation operation) {
  return operation == CigarOperation::insertion || operation == CigarOperation::deletion;
}
constexpr bool is_clip(CigarOperation operation) {
  return operation == CigarOperation::soft_clip || operation == CigarOperation::hard_clip;
}

struct CigarStep {
  CigarOperation operation;
  std::uint32_t length;
};

inline void append_cigar_step(const CigarStep& step, std::string& text) {
  const fmt::format_int digits(step.length);
  text.append(digits.data(), digits.size()) += "MIDNSHP=X"[static_cast<unsigned>(step.operation)];
}

/// A zero-based start on the forward strand of a record, or nowhere.
struct ReadPlace {
  static constexpr std::uint64_t kNowhere = kAllOnes;

  std::uint64_t record = kNowhere;
  std::uint64_t start = 0;

  bool is_somewhere() const { return record != kNowhere; }
};

/// An optional field of SAM, such as {"NM", 2} or {"MD", "5C19A4"}.
struct AlignmentTag {
  std::string_view name;
  std::variant<std::int64_t, std::string_view> value;
};

/// What one line of SAM says about a read, which may be that it is unmapped.
struct Alignment {
  /// Whole, and as it was sequenced. A writer turns and clips it, and adds its flags and tags.
  const QueryView& read;
  unsigned flags = 0;  ///< Bits of SamFlag.
  ReadPlace place;
  ReadPlace mate_place;
  std::int64_t template_length = 0;
  unsigned mapping_quality = 0;
  /// Along the record's forward strand. It covers the whole read, or is empty if that is unmapped.
  std::span<const CigarStep> cigar;
  std::span<const AlignmentTag> tags;
};

}  // namespace exsa
