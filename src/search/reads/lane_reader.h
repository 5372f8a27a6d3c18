#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/file/input_group.h"
#include "io/sequence/query_reader.h"
#include "search/batches/read_batch.h"
#include "search/reads/carried_tags.h"
#include "search/reads/long_query_sink.h"
#include "search/reads/read_input.h"

namespace exsa {

/// The first reads of an input, untrimmed. The views last until one is read.
struct LeadingReads {
  std::vector<std::string_view> letters;
  bool may_have_qualities = false;
};

/// The single reads and pairs of one lane. Mates are told by their place in two files, by the flags
/// of each SAM or BAM record, or by the names of neighbours in an interleaved file.
class LaneReader {
 public:
  /// Opens the files, and reads no record yet. It adds to `counts` as it goes.
  LaneReader(const SequencingLane& lane, const InputGroup& files, const ReadInput& input,
             const InputOptions& options, MateCounts& counts);

  /// Adds the next read or pair, if there is one.
  bool read(ReadBatch& batch);
  /// The same for a single read of any length. A lane is read in only one of the two ways.
  bool read_long(LongQuerySink& sink);
  LeadingReads preview();

  bool may_have_pairs() const { return mates_ || input_.interleaved || reads_.sam_header(); }
  /// The @RG lines of its SAM and BAM files.
  std::vector<std::string> read_groups() const;
  void leave_read_groups_behind() { carrier_.keeps_read_group = false; }
  /// What it takes beyond the buffers of one reader, for which every budget leaves room.
  std::uint64_t memory() const;
  double share_read() const { return reads_.share_read(); }

 private:
  struct Read {
    Query query;
    std::string tags;
    unsigned flags = 0;
    bool has_name = false;  ///< Otherwise its reader made one up.

    std::uint64_t bytes() const { return query.sequence.size() + tags.size(); }
  };

  bool read_from_two_files(ReadBatch& batch);
  bool read_from_one_file(ReadBatch& batch);
  void take_by_flags(ReadBatch& batch);
  void take_interleaved(ReadBatch& batch);
  bool names_tell_mates();
  bool starts_with_named_mates();
  void check_flagged_lone_mate(const Read& read);
  void warn_of_few_pairs();

  bool look_ahead(std::size_t count);
  void drop(std::size_t count);
  void add_single(ReadBatch& batch);
  void add_pair(ReadBatch& batch);
  void add(Read& read, bool mate_follows, ReadBatch& batch) const;
  bool fetch(QueryReader& reader, Read& read);
  static void read_header(const QueryReader& reader, Read& read);
  void carry_tags(const QueryReader& reader, std::uint64_t bases, Read& read);
  void keep_comments(std::uint64_t most);
  void check_read_group(const QueryReader& reader, const Read& read);
  void note_differing_names();
  std::string place_of_waiting(std::size_t read) const;
  [[noreturn]] void refuse_next_read(std::string_view fault) const;

  const SequencingLane& lane_;
  const ReadInput& input_;
  MateCounts& counts_;
  QueryReader reads_;
  std::optional<QueryReader> mates_;
  TagCarrier carrier_;
  std::set<std::string, std::less<>> read_group_ids_;  ///< Those that have an @RG line.
  /// The first `waiting_` of these are read, but not yet added. The rest lend their storage.
  std::vector<Read> ahead_ = std::vector<Read>(2);
  std::size_t waiting_ = 0;
  bool has_ended_ = false;
  std::optional<bool> pairs_by_name_;  ///< Of an interleaved file, once its first reads are seen.
  bool has_seen_mate_flags_ = false;
  bool has_warned_of_tags_ = false;
  bool has_warned_of_read_group_ = false;
  std::uint64_t pairs_ = 0;
  std::uint64_t unpaired_by_name_ = 0;
  /// Hashes of recent lone mates, to notice a file that has both mates of a pair, but apart.
  std::vector<std::uint64_t> lone_mates_;
};

}  // namespace exsa
