#include "search/reads/lane_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "exsa/error.h"
#include "io/file/data_file.h"
#include "io/sequence/per_base_tags.h"
#include "io/sequence/sam_flags.h"
#include "io/sequence/sam_tags.h"
#include "search/batches/batch_pipeline.h"
#include "search/reads/read_names.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::size_t kRememberedLoneMates = 8192;  ///< 64 KiB of hashes.
/// So many reads at the start of an interleaved file show whether mates share their names.
constexpr std::size_t kSurveyedNames = 64;

Mate other_mate(Mate mate) { return mate == Mate::first ? Mate::second : Mate::first; }

bool have_one_name(std::string_view first, std::string_view second) {
  return without_mate_number(first) == without_mate_number(second);
}

std::uint64_t hash_mate(std::string_view name, Mate mate) {
  return checksum(std::as_bytes(std::span(name)), static_cast<std::uint64_t>(mate));
}

std::uint64_t longest_untrimmed(const ReadInput& input) {
  const auto capped = [](std::uint64_t bases) { return std::min(bases, kLongestRead); };
  return capped(input.longest_read + capped(input.trim5) + capped(input.trim3));
}

}  // namespace

LaneReader::LaneReader(const SequencingLane& lane, const InputGroup& files, const ReadInput& input,
                       const InputOptions& options, MateCounts& counts)
    : lane_(lane),
      input_(input),
      counts_(counts),
      reads_(files.open(lane.reads), Alphabet::dna, options, longest_untrimmed(input)),
      carrier_{.keeps_read_group = input.keep_read_groups,
               .is_trimmed = input.trim5 > 0 || input.trim3 > 0} {
  if (!lane.mates.empty())
    mates_.emplace(files.open(lane.mates), Alphabet::dna, options, longest_untrimmed(input));
  for (const std::string& line : read_groups()) read_group_ids_.emplace(id_of_read_group(line));
  keep_comments(input.most_bytes_with_tags);
}

/// One more byte shows that a comment is too long.
void LaneReader::keep_comments(std::uint64_t most) {
  if (!input_.copy_comments) return;
  reads_.records().keep_comments(most + 1);
  if (mates_) mates_->records().keep_comments(most + 1);
}

LeadingReads LaneReader::preview() {
  keep_comments(kLongestRead);
  LeadingReads leading{reads_.preview(), reads_.records().may_have_qualities()};
  keep_comments(input_.most_bytes_with_tags);
  return leading;
}

bool LaneReader::read_long(LongQuerySink& sink) {
  keep_comments(input_.most_bytes_with_tags);
  if (!reads_.next_record()) return false;
  Read& read = ahead_[0];
  read.query.name = reads_.name();
  read_header(reads_, read);
  sink.begin_query(read.query.name);

  // The latest letters wait, as they may turn out to be the ones to trim.
  std::string waiting;
  std::uint64_t length = 0;
  for (std::string_view piece; !(piece = reads_.next_letters()).empty(); length += piece.size()) {
    waiting += piece.substr(std::min(piece.size(), subtract_or_zero(input_.trim5, length)));
    const std::size_t ready = subtract_or_zero(waiting.size(), input_.trim3);
    sink.add_letters(std::string_view(waiting).substr(0, ready));
    waiting.erase(0, ready);
  }
  std::uint64_t offset = 0;
  reads_.records().read_qualities([&](std::string_view piece) {
    const std::uint64_t begin = subtract_or_zero(input_.trim5, offset);
    const std::uint64_t end =
        std::min(piece.size(), subtract_or_zero(subtract_or_zero(length, input_.trim3), offset));
    if (begin < end) sink.add_qualities(piece.substr(begin, end - begin));
    offset += piece.size();
  });
  carry_tags(reads_, length, read);
  sink.end_query(read.tags, read.flags & kSamFailedChecks);
  return true;
}

std::vector<std::string> LaneReader::read_groups() const {
  std::vector<std::string> lines;
  for (const SamInputHeader* header :
       {reads_.sam_header(), mates_ ? mates_->sam_header() : nullptr}) {
    if (header == nullptr) continue;
    lines.insert(lines.end(), header->read_groups.begin(), header->read_groups.end());
  }
  return lines;
}

std::uint64_t LaneReader::memory() const {
  return reads_.decoder_memory() + (mates_ ? kMiB + mates_->decoder_memory() : 0);
}

bool LaneReader::read(ReadBatch& batch) {
  return mates_ ? read_from_two_files(batch) : read_from_one_file(batch);
}

bool LaneReader::read_from_two_files(ReadBatch& batch) {
  const bool has_first = fetch(reads_, ahead_[0]);
  if (has_first != fetch(*mates_, ahead_[1])) {
    throw InputError(
        fmt::format("{}: it has no mate, as {} ends after {} reads; give files that hold "
                    "the same pairs in the same order, or give each as single reads",
                    (has_first ? reads_ : *mates_).place(),
                    input_label(has_first ? lane_.mates : lane_.reads), pairs_));
  }
  if (!has_first) return false;
  waiting_ = 2;
  add_pair(batch);
  return true;
}

bool LaneReader::read_from_one_file(ReadBatch& batch) {
  if (!look_ahead(1)) {
    warn_of_few_pairs();
    return false;
  }
  // The flags of the next read may show that this one is single.
  if (input_.interleaved) look_ahead(2);
  if (input_.interleaved && !has_seen_mate_flags_) {
    take_interleaved(batch);
  } else {
    take_by_flags(batch);
  }
  return true;
}

void LaneReader::take_by_flags(ReadBatch& batch) {
  const Mate mate = ahead_[0].query.mate;
  if (mate == Mate::none) return add_single(batch);
  if (look_ahead(2) && ahead_[1].query.mate == other_mate(mate) &&
      have_one_name(ahead_[0].query.name, ahead_[1].query.name)) {
    if (mate == Mate::second) std::swap(ahead_[0], ahead_[1]);
    return add_pair(batch);
  }
  check_flagged_lone_mate(ahead_[0]);
  ++counts_.lone_mates;
  add_single(batch);
}

void LaneReader::take_interleaved(ReadBatch& batch) {
  if (!pairs_by_name_) pairs_by_name_ = names_tell_mates();
  if (!*pairs_by_name_) {
    if (waiting_ >= 2) return add_pair(batch);
    refuse_next_read(
        "it has no mate, as the file ends there; give whole pairs, or give the file as single "
        "reads");
  }
  if (starts_with_named_mates()) return add_pair(batch);
  ++counts_.lone_mates;
  ++unpaired_by_name_;
  add_single(batch);
}

/// They do not if the reads have no names, or if differing names are allowed and the first reads
/// show no mates by name. Only the order of the reads is left then.
bool LaneReader::names_tell_mates() {
  if (!ahead_[0].has_name) return false;
  if (input_.refuse_differing_names || waiting_ == 1) return true;
  look_ahead(kSurveyedNames);
  const auto are_mates = [this](std::size_t one, std::size_t other) {
    return other < waiting_ && are_names_of_mates(ahead_[one].query.name, ahead_[other].query.name);
  };
  for (std::size_t read = 0; read < waiting_; ++read) {
    // In r.1, r.2, r.3, the number is the read's and not the mate's.
    if (are_mates(read, read + 1) && !are_mates(read, read + 2)) return true;
  }
  return false;
}

bool LaneReader::starts_with_named_mates() {
  if (waiting_ < 2) return false;
  if (have_one_name(ahead_[0].query.name, ahead_[1].query.name)) return true;
  // In r.1, r.2, r.2, the first two only look like mates.
  return are_names_of_mates(ahead_[0].query.name, ahead_[1].query.name) &&
         !(look_ahead(3) && have_one_name(ahead_[1].query.name, ahead_[2].query.name));
}

/// A filter may have taken a mate away. But if the mate is elsewhere in the file, matching the two
/// apart would lose their pairing in silence.
void LaneReader::check_flagged_lone_mate(const Read& read) {
  const auto refuse = [this](std::string_view cause) {
    refuse_next_read(fmt::format("{}; group the pairs with samtools sort -n", cause));
  };
  // `samtools view -f 4` keeps a sorted file's header, and takes away exactly the mapped mates.
  const bool is_left_by_filter = (read.flags & (kSamUnmapped | kSamMateUnmapped)) == kSamUnmapped;
  if (reads_.sam_header()->is_sorted_by_position && !is_left_by_filter) {
    refuse("the file is sorted by position, which parts it from its mate");
  }
  lone_mates_.resize(kRememberedLoneMates);
  const std::uint64_t own = hash_mate(read.query.name, read.query.mate);
  const std::uint64_t other = hash_mate(read.query.name, other_mate(read.query.mate));
  if (lone_mates_[other % kRememberedLoneMates] == other) {
    refuse("other reads stand between it and its mate");
  }
  // Half of the slots keep their first entry, for a file with all first mates before the second.
  std::uint64_t& slot = lone_mates_[own % kRememberedLoneMates];
  if (slot == 0 || own % 2 == 0) slot = own;
}

/// A file that is not interleaved at all gives only lone mates.
void LaneReader::warn_of_few_pairs() {
  const std::uint64_t unpaired = std::exchange(unpaired_by_name_, 0);
  if (unpaired <= 2 * pairs_) return;
  input_.warn(fmt::format(
      "{}: {} of its {} reads have no mate of their name beside them, and count as single reads; "
      "give mates one name and put them side by side, or drop {}",
      input_label(lane_.reads), format_count(unpaired), format_count(unpaired + 2 * pairs_),
      kInterleavedSetting.name()));
}

void LaneReader::refuse_next_read(std::string_view fault) const {
  throw InputError(fmt::format("{}: {}", place_of_waiting(0), fault));
}

/// The reader knows the line of its latest record only.
std::string LaneReader::place_of_waiting(std::size_t read) const {
  if (read + 1 == waiting_) return (mates_ ? *mates_ : reads_).place();
  return fmt::format("{}: record {}", input_label(lane_.reads), in_quotes(ahead_[read].query.name));
}

/// Returns whether `count` reads are waiting. So that they take no more memory than the longest
/// pair, it reads beyond two only while they are short.
bool LaneReader::look_ahead(std::size_t count) {
  const auto are_short = [this] {
    std::uint64_t bytes = 0;
    for (const Read& read : std::span(ahead_).first(waiting_)) bytes += read.bytes();
    return bytes <= kLongQuery;
  };
  while (waiting_ < count && !has_ended_ && (waiting_ < 2 || are_short())) {
    if (waiting_ == ahead_.size()) ahead_.emplace_back();
    has_ended_ = !fetch(reads_, ahead_[waiting_]);
    if (!has_ended_) ++waiting_;
  }
  return waiting_ >= count;
}

void LaneReader::drop(std::size_t count) {
  const std::span waiting = std::span(ahead_).first(waiting_);
  std::rotate(waiting.begin(), waiting.subspan(count).begin(), waiting.end());
  waiting_ -= count;
}

void LaneReader::add_single(ReadBatch& batch) {
  add(ahead_[0], false, batch);
  drop(1);
}

void LaneReader::add_pair(ReadBatch& batch) {
  Read& first = ahead_[0];
  Read& second = ahead_[1];
  std::string& name = first.query.name;
  if (first.has_name && second.has_name && !are_names_of_mates(name, second.query.name)) {
    note_differing_names();
  }
  name.resize(without_mate_number(name).size());
  second.query.name = name;
  add(first, true, batch);
  add(second, false, batch);
  drop(2);
  ++pairs_;
}

void LaneReader::note_differing_names() {
  if (counts_.differing_names++ > 0) return;
  const std::string fault =
      fmt::format("{}: its mate is named {}", place_of_waiting(1), in_quotes(ahead_[0].query.name));
  if (input_.refuse_differing_names) {
    throw InputError(fault + "; put the mates in the same order, with the same names");
  }
  input_.warn(fault + "; pairs get the first mate's name, so check that the reads are in step");
}

void LaneReader::add(Read& read, bool mate_follows, ReadBatch& batch) const {
  batch.add({.name = read.query.name,
             .sequence = input_.trim(read.query.sequence),
             .qualities = input_.trim(read.query.qualities),
             .tags = read.tags,
             .flags = read.flags & kSamFailedChecks,
             .mate_follows = mate_follows});
  if (read.bytes() <= kLongQuery) return;
  read.query.free_letters();
  std::string().swap(read.tags);
}

bool LaneReader::fetch(QueryReader& reader, Read& read) {
  if (!reader.next(read.query)) return false;
  has_seen_mate_flags_ |= read.query.mate != Mate::none;
  read_header(reader, read);
  carry_tags(reader, read.query.sequence.size(), read);
  return true;
}

void LaneReader::read_header(const QueryReader& reader, Read& read) {
  read.flags = reader.records().flags();
  read.has_name = reader.records().has_own_name();
  // A bare sequence is its own name, which its user has no way to shorten.
  if (!read.has_name && read.query.name.size() > kLongestReadName) {
    read.query.name.resize(kLongestReadName);
  }
  if (const auto fault = read_name_fault(read.query.name)) {
    throw InputError(fmt::format("{}: {}; rename the read", reader.place(), *fault));
  }
}

void LaneReader::carry_tags(const QueryReader& reader, std::uint64_t bases, Read& read) {
  read.tags.clear();
  if (!input_.copy_comments && reader.sam_header() == nullptr) return;
  const std::string_view annotation = reader.records().annotation();
  std::string fault;
  if (reader.sam_header() == nullptr) {
    if (!carrier_.take_from_comment(annotation, read.tags)) {
      fault = "left out what is no SAM tag, such as BC:Z:ACGT, in its comment";
    }
  } else if (!carrier_.take_packed(annotation, read.tags)) {
    fault = "left out a tag that is not valid";
  }
  if ((read.flags & kSamReverse) != 0) turn_tags(read.tags);
  if (!annotation.empty() &&
      bases + std::max(read.tags.size(), annotation.size()) > input_.most_bytes_with_tags) {
    read.tags.clear();
    fault = fmt::format("left out its tags, as they and its bases take over {} bytes",
                        input_.most_bytes_with_tags);
  }
  check_read_group(reader, read);
  if (fault.empty() || std::exchange(has_warned_of_tags_, true)) return;
  input_.warn(fmt::format("{}: {}; later reads get no such warning", reader.place(), fault));
}

/// The header is written before the first read is seen, so it cannot gain the missing line.
void LaneReader::check_read_group(const QueryReader& reader, const Read& read) {
  if (has_warned_of_read_group_) return;
  const std::optional id = text_of_tag(find_tag(read.tags, "RG"));
  if (!id || read_group_ids_.contains(*id)) return;
  has_warned_of_read_group_ = true;
  input_.warn(fmt::format(
      "{}: its read group {} has no @RG line, without which Picard and GATK reject the output; "
      "give all reads one group with {}",
      reader.place(), in_quotes(*id), kReplacingGroupSetting.with(shell_word(*id))));
}

}  // namespace exsa
