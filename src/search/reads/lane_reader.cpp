#include "search/reads/lane_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "io/file/data_file.h"
#include "io/sequence/per_base_tags.h"
#include "io/sequence/sam_flags.h"
#include "io/sequence/sam_tags.h"
#include "search/batches/batch_pipeline.h"
#include "search/reads/read_names.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::size_t kRememberedLoneMates = 8192;

Mate other_mate(Mate mate) { return mate == Mate::first ? Mate::second : Mate::first; }

std::uint64_t hash_mate(std::string_view name, Mate mate) {
  return checksum(std::as_bytes(std::span(name)), static_cast<std::uint64_t>(mate));
}

std::string_view trim_read(std::string_view text, const ReadInput& input) {
  text.remove_prefix(std::min(input.trim5, text.size()));
  text.remove_suffix(std::min(input.trim3, text.size()));
  return text;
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
  if (!input.copy_comments) return;
  reads_.records().keep_comments(input.most_bytes_with_tags + 1);
  if (mates_) mates_->records().keep_comments(input.most_bytes_with_tags + 1);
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
  const bool has_first = fetch(reads_, first_);
  if (has_first != fetch(*mates_, second_)) {
    throw InputError(
        fmt::format("{}: it has no mate, as {} ends after {} reads; give files that hold "
                    "the same pairs in the same order, or give each as single reads",
                    (has_first ? reads_ : *mates_).place(),
                    input_label(has_first ? lane_.mates : lane_.reads), pairs_));
  }
  if (has_first) add_pair(batch);
  return has_first;
}

bool LaneReader::read_from_one_file(ReadBatch& batch) {
  if (std::exchange(is_second_waiting_, false)) {
    std::swap(first_, second_);
  } else if (!fetch(reads_, first_)) {
    return false;
  }
  const Mate mate = first_.query.mate;
  if (mate == Mate::none && (!input_.interleaved || has_seen_mate_flags_)) {
    add(first_, false, batch);
    return true;
  }
  const bool has_second = fetch(reads_, second_);
  if (!has_seen_mate_flags_) {
    if (!has_second) {
      throw InputError(
          reads_.place() +
          ": it has no mate, as the file ends there; give whole pairs, or give the file "
          "as single reads");
    }
    add_pair(batch);
  } else if (has_second && mate != Mate::none && second_.query.mate == other_mate(mate) &&
             without_mate_number(first_.query.name) == without_mate_number(second_.query.name)) {
    if (mate == Mate::second) std::swap(first_, second_);
    add_pair(batch);
  } else {
    is_second_waiting_ = has_second;
    mate == Mate::none ? add(first_, false, batch) : add_lone_mate(batch);
  }
  return true;
}

/// A filter may have taken a mate away. But if the mate is elsewhere in the file, matching the two
/// apart would lose their pairing in silence.
void LaneReader::add_lone_mate(ReadBatch& batch) {
  // `samtools view -f 4` keeps a sorted file's header, and takes away exactly the mapped mates.
  const bool is_left_by_filter = (first_.flags & (kSamUnmapped | kSamMateUnmapped)) == kSamUnmapped;
  if (reads_.sam_header()->is_sorted_by_position && !is_left_by_filter) {
    refuse_parted_mates("the file is sorted by position, which parts it from its mate");
  }
  lone_mates_.resize(kRememberedLoneMates);
  const std::uint64_t own = hash_mate(first_.query.name, first_.query.mate);
  const std::uint64_t other = hash_mate(first_.query.name, other_mate(first_.query.mate));
  if (lone_mates_[other % kRememberedLoneMates] == other) {
    refuse_parted_mates("other reads stand between it and its mate");
  }
  // Half of the slots keep their first entry, for a file with all first mates before the second.
  std::uint64_t& slot = lone_mates_[own % kRememberedLoneMates];
  if (slot == 0 || own % 2 == 0) slot = own;
  ++counts_.lone_mates;
  add(first_, false, batch);
}

void LaneReader::refuse_parted_mates(std::string_view cause) const {
  throw InputError(fmt::format("{}: record {}: {}; group the pairs with samtools sort -n",
                               input_label(lane_.reads), in_quotes(first_.query.name), cause));
}

void LaneReader::add_pair(ReadBatch& batch) {
  std::string& name = first_.query.name;
  if (first_.has_name && second_.has_name && !are_names_of_mates(name, second_.query.name)) {
    note_differing_names();
  }
  name.resize(without_mate_number(name).size());
  second_.query.name = name;
  add(first_, true, batch);
  add(second_, false, batch);
  ++pairs_;
}

void LaneReader::note_differing_names() {
  if (counts_.differing_names++ > 0) return;
  const std::string fault =
      fmt::format("{}: its mate is named {}", (mates_ ? *mates_ : reads_).place(),
                  in_quotes(first_.query.name));
  if (input_.refuse_differing_names) {
    throw InputError(fault + "; put the mates in the same order, with the same names");
  }
  input_.warn(fault + "; pairs get the first mate's name, so check that the reads are in step");
}

void LaneReader::add(Read& read, bool mate_follows, ReadBatch& batch) const {
  batch.add({.name = read.query.name,
             .sequence = trim_read(read.query.sequence, input_),
             .qualities = trim_read(read.query.qualities, input_),
             .tags = read.tags,
             .flags = read.flags & kSamFailedChecks,
             .mate_follows = mate_follows});
  if (read.query.sequence.size() + read.tags.size() <= kLongQuery) return;
  read.query.free_letters();
  std::string().swap(read.tags);
}

bool LaneReader::fetch(QueryReader& reader, Read& read) {
  if (!reader.next(read.query)) return false;
  has_seen_mate_flags_ |= read.query.mate != Mate::none;
  read.flags = reader.records().flags();
  read.has_name = reader.records().has_own_name();
  // A bare sequence is its own name, which its user has no way to shorten.
  if (!read.has_name && read.query.name.size() > kLongestReadName) {
    read.query.name.resize(kLongestReadName);
  }
  if (const auto fault = read_name_fault(read.query.name)) {
    throw InputError(fmt::format("{}: {}; rename the read", reader.place(), *fault));
  }
  read.tags.clear();
  if (input_.copy_comments || reader.sam_header() != nullptr) carry_tags(reader, read);
  return true;
}

void LaneReader::carry_tags(const QueryReader& reader, Read& read) {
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
  if (read.query.sequence.size() + std::max(read.tags.size(), annotation.size()) >
      input_.most_bytes_with_tags) {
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
