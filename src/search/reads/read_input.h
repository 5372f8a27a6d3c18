#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "exsa/reads.h"
#include "util/setting.h"

namespace exsa {

/// The most bases of a read, and also the most of its bases and the bytes of its tags together.
inline constexpr std::uint64_t kLongestRead = 1'000'000;

inline constexpr Setting kInterleavedSetting{.field = "interleaved", .flag = "--interleaved"};
inline constexpr Setting kReplacingGroupSetting{.field = "read_group", .flag = "-R"};

/// Where reads come from, and what is done to them before any search.
struct ReadInput {
  std::vector<SequencingLane> lanes;
  std::optional<std::span<const SequencedRead>> in_memory;  ///< In place of lanes.
  bool interleaved = false;  ///< A lane of one file holds pairs, unless flags say otherwise.
  std::uint64_t trim5 = 0;
  std::uint64_t trim3 = 0;
  bool copy_comments = false;           ///< The SAM tags in FASTQ and FASTA comments are carried.
  bool keep_read_groups = true;         ///< Otherwise RG tags and @RG lines are left behind.
  bool refuse_differing_names = false;  ///< Otherwise the first such pair gets a warning.
  std::uint64_t longest_read = kLongestRead;  ///< Once it is trimmed. A longer one is refused.
  std::string advice_for_longer_read;
  /// A read whose bases and tags take more loses its tags.
  std::uint64_t most_bytes_with_tags = kLongestRead;
  std::function<void(const std::string&)> warn;  ///< It must be set.

  /// What is left of a read's bases or qualities.
  std::string_view trim(std::string_view text) const {
    text.remove_prefix(std::min(trim5, text.size()));
    text.remove_suffix(std::min(trim3, text.size()));
    return text;
  }
};

}  // namespace exsa
