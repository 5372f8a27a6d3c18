#include "search/reads/read_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "exsa/error.h"
#include "io/sequence/preview_reader.h"
#include "search/query_input.h"
#include "search/reads/reads_in_memory.h"
#include "text/packed_text.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// Whether it can be read only once. A missing file is none, so that opening it reports the fault.
bool is_stream(const fs::path& path) {
  std::error_code unreadable;
  return path == "-" || fs::is_other(path, unreadable);
}

bool has_stream(const SequencingLane& lane) {
  return is_stream(lane.reads) || is_stream(lane.mates);
}

bool has_one_file(const SequencingLane& lane) { return lane.mates.empty(); }

/// Checks the lanes, and lists their files.
std::vector<fs::path> files_of_lanes(const ReadInput& input) {
  if (input.in_memory) {
    if (!input.lanes.empty()) throw UsageError("give either reads in memory or files, not both");
    return {};
  }
  if (input.lanes.empty()) throw UsageError("no reads are given; name a file of them");
  if (input.interleaved && std::ranges::none_of(input.lanes, has_one_file)) {
    throw UsageError(
        fmt::format("{} is for one file that holds both mates; drop it, or the second file",
                    kInterleavedSetting.name()));
  }
  std::vector<fs::path> files;
  for (const SequencingLane& lane : input.lanes) {
    if (lane.reads.empty()) throw UsageError("the name of a file of reads is empty; give one");
    if (lane.reads == "-" && lane.mates == "-") {
      throw UsageError(
          fmt::format("standard input cannot be both files of mates; give it once, with {}",
                      kInterleavedSetting.name()));
    }
    files.push_back(lane.reads);
    if (!has_one_file(lane)) files.push_back(lane.mates);
  }
  if (std::ranges::count(files, fs::path("-")) > 1) {
    throw UsageError("standard input can serve only one lane; give it once");
  }
  return files;
}

std::vector<std::uint64_t> sum_lane_bytes(const std::vector<SequencingLane>& lanes) {
  std::vector<std::uint64_t> sums{0};
  for (const SequencingLane& lane : lanes) {
    std::error_code no_size;
    sums.push_back(sums.back() + fs::file_size(lane.reads, no_size));
    if (no_size || lane.reads == "-") return {};
  }
  return sums;
}

}  // namespace

ReadSource::ReadSource(ReadInput input, Workspace& workspace)
    : input_(std::move(input)),
      workspace_(workspace),
      options_(query_input_options(workspace)),
      files_(files_of_lanes(input_), workspace.scratch().directories().front()),
      files_lease_(workspace.memory(), files_.memory()) {
  if (input_.in_memory) {
    may_have_pairs_ = true;
    return;
  }
  options_.warn = input_.warn;
  if (!input_.advice_for_longer_read.empty()) {
    options_.advise_for_length = [this](std::uint64_t) { return input_.advice_for_longer_read; };
  }
  lane_.emplace(input_.lanes.front(), files_, input_, options_, counts_);
  lane_memory_ = lane_->memory();
  may_have_pairs_ = lane_->may_have_pairs();
  note_read_groups(input_.lanes.front(), *lane_);
  for (const SequencingLane& lane : std::span(input_.lanes).subspan(1)) survey(lane);
  lease_ = MemoryLease(workspace.memory(), lane_memory_);
  bytes_before_ = sum_lane_bytes(input_.lanes);
}

/// For a look at a file that will be read again.
InputOptions ReadSource::silent_options() const {
  InputOptions silent = options_;
  silent.warn = nullptr;
  silent.read_ahead = false;
  return silent;
}

/// Learns what a later lane will need. A pipe is left alone, as its writer may be busy with an
/// earlier lane.
void ReadSource::survey(const SequencingLane& lane) {
  if (has_stream(lane)) {
    // A small budget cannot spare decoders that may never be needed.
    const bool can_spare = 8 * options_.decoder_memory <= workspace_.memory_limit();
    const std::uint64_t decoder = can_spare ? options_.decoder_memory : 0;
    lane_memory_ = std::max(lane_memory_, has_one_file(lane) ? decoder : kMiB + 2 * decoder);
    may_have_pairs_ = true;
    return;
  }
  const LaneReader reader(lane, files_, input_, silent_options(), counts_);
  lane_memory_ = std::max(lane_memory_, reader.memory());
  may_have_pairs_ |= reader.may_have_pairs();
  note_read_groups(lane, reader);
}

void ReadSource::note_read_groups(const SequencingLane& lane, const LaneReader& reader) {
  if (!input_.keep_read_groups) return;
  bool has_warned = false;
  for (const std::string& line : reader.read_groups()) {
    const std::string_view id = id_of_read_group(line);
    const auto [known, is_new] = read_group_places_.emplace(id, read_groups_.size());
    if (is_new) {
      read_groups_.push_back(line);
    } else if (read_groups_[known->second] != line && !std::exchange(has_warned, true)) {
      input_.warn(fmt::format(
          "{}: read group {} was described otherwise before, and that is kept; to tell the two "
          "apart, change an ID with samtools addreplacerg",
          input_label(lane.reads), in_quotes(id)));
    }
  }
}

bool ReadSource::may_have_single_reads() const {
  return input_.in_memory || std::ranges::any_of(input_.lanes, has_one_file);
}

bool ReadSource::read(ReadBatch& batch) {
  while (!read_in_lane(batch)) {
    if (!open_next_lane()) return false;
  }
  return true;
}

bool ReadSource::read_in_lane(ReadBatch& batch) {
  if (input_.in_memory) {
    if (taken_from_memory_ == input_.in_memory->size()) return false;
    visit_read_in_memory(input_, taken_from_memory_++,
                         [&](const QueryView& read) { batch.add(read); });
    return true;
  }
  has_lane_ended_ = has_lane_ended_ || !lane_->read(batch);
  return !has_lane_ended_;
}

bool ReadSource::is_given_as_pairs() const {
  const auto has_mate = [](const SequencedRead& read) { return !read.mate_bases.empty(); };
  return input_.in_memory ? std::ranges::any_of(*input_.in_memory, has_mate)
                          : input_.interleaved || !std::ranges::all_of(input_.lanes, has_one_file);
}

LeadingReads ReadSource::preview() {
  if (is_given_as_pairs()) return {};
  if (!input_.in_memory) return lane_->preview();
  LeadingReads leading;
  for (const SequencedRead& read : *input_.in_memory) {
    leading.letters.push_back(std::string_view(read.bases).substr(0, PreviewReader::kLetters));
    leading.may_have_qualities |= !read.qualities.empty();
    if (leading.letters.size() == PreviewReader::kRecords) break;
  }
  return leading;
}

bool ReadSource::has_longer_read_soon() {
  constexpr std::uint64_t kLettersToScan = 8 * kMiB;
  if (input_.in_memory) {
    return std::ranges::any_of(*input_.in_memory, [this](const SequencedRead& read) {
      return input_.trim(read.bases).size() > input_.longest_read;
    });
  }
  if (has_stream(input_.lanes.front())) return false;
  QueryReader reader(files_.open(input_.lanes.front().reads), Alphabet::dna, silent_options(),
                     kLongestRead);
  const MemoryLease decoder(workspace_.memory(), reader.decoder_memory());
  for (std::uint64_t scanned = 0; scanned < kLettersToScan && reader.next_record(); ++scanned) {
    std::uint64_t length = 0;
    for (std::string_view piece; !(piece = reader.next_letters()).empty();
         scanned += piece.size()) {
      length += piece.size();
      if (subtract_or_zero(subtract_or_zero(length, input_.trim5), input_.trim3) >
          input_.longest_read)
        return true;
    }
  }
  return false;
}

void ReadSource::allow_long_reads() {
  if (is_given_as_pairs()) {
    throw UsageError(
        fmt::format("long reads and contigs have no mates; give each file with {}, and drop {}",
                    Setting{"a lane of its own", "-U"}.name(), kInterleavedSetting.name()));
  }
  input_.longest_read = kMostPositions;
  input_.most_bytes_with_tags = kLongestRead;
}

bool ReadSource::read_long(LongQuerySink& sink) {
  while (!read_long_in_lane(sink)) {
    if (!open_next_lane()) return false;
  }
  return true;
}

bool ReadSource::read_long_in_lane(LongQuerySink& sink) {
  if (!input_.in_memory) {
    has_lane_ended_ = has_lane_ended_ || !lane_->read_long(sink);
    return !has_lane_ended_;
  }
  if (taken_from_memory_ == input_.in_memory->size()) return false;
  visit_read_in_memory(input_, taken_from_memory_++, [&](const QueryView& read) {
    sink.begin_query(read.name);
    sink.add_letters(read.sequence);
    sink.add_qualities(read.qualities);
    sink.end_query({}, 0);
  });
  return true;
}

/// Returns whether there is one.
bool ReadSource::open_next_lane() {
  if (lane_number_ + 1 >= input_.lanes.size()) return false;
  has_lane_ended_ = false;
  const SequencingLane& lane = input_.lanes[++lane_number_];
  lane_.emplace(lane, files_, input_, options_, counts_);
  unforeseen_lease_ = {};
  unforeseen_lease_ =
      MemoryLease(workspace_.memory(), subtract_or_zero(lane_->memory(), lease_.bytes()));
  const auto is_in_header = [this](const std::string& line) {
    return read_group_places_.contains(id_of_read_group(line));
  };
  if (!input_.keep_read_groups || std::ranges::all_of(lane_->read_groups(), is_in_header))
    return true;
  lane_->leave_read_groups_behind();
  input_.warn(
      fmt::format("{}: left out its read groups, as a pipe shows them only after the header is "
                  "written; save the lane to a file, or give all reads one group with {}",
                  input_label(lane.reads), kReplacingGroupSetting.name()));
  return true;
}

double ReadSource::share_read() const {
  if (input_.in_memory) return share(taken_from_memory_, input_.in_memory->size());
  const double of_lane = lane_->share_read();
  if (input_.lanes.size() == 1) return of_lane;
  if (bytes_before_.empty() || of_lane < 0) return kUnknownShare;
  return std::lerp(share(bytes_before_[lane_number_], bytes_before_.back()),
                   share(bytes_before_[lane_number_ + 1], bytes_before_.back()), of_lane);
}

}  // namespace exsa
