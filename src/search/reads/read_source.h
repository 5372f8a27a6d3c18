#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "extmem/memory/workspace.h"
#include "search/reads/lane_reader.h"

namespace exsa {

/// The single reads and pairs of all lanes in turn, trimmed, with the tags that they carry and with
/// names that SAM can hold. Both mates get the same name.
///
/// Memory: that of the lane with the largest decoders, as only one is open at a time.
class ReadSource {
 public:
  /// Opens the first lane, and checks the later ones unless they are pipes.
  ReadSource(ReadInput input, Workspace& workspace);

  bool may_have_pairs() const { return may_have_pairs_; }
  bool may_have_single_reads() const;
  /// The @RG lines of SAM and BAM input, without line ends, one for each ID.
  const std::vector<std::string>& read_groups() const { return read_groups_; }

  /// Adds the next read or pair, if there is one.
  bool read(ReadBatch& batch);
  /// The same, but it does not go on to the next lane.
  bool read_in_lane(ReadBatch& batch);

  /// Before any is read: the leading reads of the first lane. There are none if the input has
  /// pairs.
  LeadingReads preview();
  /// Whether a read that is too long comes soon after those, as in contigs sorted by length. Only a
  /// file that can be read twice tells.
  bool has_longer_read_soon();
  /// Lifts the limits on a read's length, for `read_long`. Throws UsageError if there are pairs.
  void allow_long_reads();
  /// As `read` and `read_in_lane`.
  bool read_long(LongQuerySink& sink);
  bool read_long_in_lane(LongQuerySink& sink);

  /// That of the last read, counted from zero.
  std::size_t lane_number() const { return lane_number_; }
  /// From 0 to 1, or kUnknownShare for pipes. Do not call it during `read`.
  double share_read() const;
  const MateCounts& mate_counts() const { return counts_; }

 private:
  InputOptions silent_options() const;
  void survey(const SequencingLane& lane);
  void note_read_groups(const SequencingLane& lane, const LaneReader& reader);
  bool open_next_lane();
  bool is_given_as_pairs() const;

  ReadInput input_;
  Workspace& workspace_;
  InputOptions options_;
  InputGroup files_;
  MemoryLease files_lease_;
  MateCounts counts_;
  std::size_t taken_from_memory_ = 0;
  std::size_t lane_number_ = 0;
  std::optional<LaneReader> lane_;
  bool has_lane_ended_ = false;
  std::uint64_t lane_memory_ = 0;
  MemoryLease lease_;
  MemoryLease unforeseen_lease_;
  bool may_have_pairs_ = false;
  std::vector<std::string> read_groups_;
  std::map<std::string, std::size_t, std::less<>> read_group_places_;  ///< By ID.
  /// The bytes of the lanes before each one, and last those of all. It is empty if one is a pipe.
  std::vector<std::uint64_t> bytes_before_;
};

}  // namespace exsa
