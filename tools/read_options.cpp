#include "read_options.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "exsa/error.h"
#include "util/units.h"

namespace exsa::cli {
namespace {

/// As in bowtie, commas part the names of a list. A file with a comma in its name is taken whole.
std::vector<std::string> lane_files(const Arguments& arguments, std::string_view option) {
  std::vector<std::string> files;
  for (const std::string& value : arguments.texts(option)) {
    std::error_code unreadable;
    if (value.empty()) throw UsageError(fmt::format("--{} is empty; name a file", option));
    if (std::filesystem::exists(value, unreadable)) {
      files.push_back(value);
      continue;
    }
    std::istringstream list(value);
    for (std::string name; std::getline(list, name, ',');) files.push_back(name);
  }
  return files;
}

}  // namespace

std::vector<Option> with_read_options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"unpaired,U", "FILE", "single reads; repeat it for each lane", true},
              {"first-mates,1", "FILE", "the first mates of pairs; repeat it for each lane", true},
              {"second-mates,2", "FILE", "their second mates", true},
              {"interleaved", "", "READS and -U hold pairs, one mate after the other"},
              {"trim5,5", "N", "cut N bases off the start of each read"},
              {"trim3,3", "N", "cut N bases off the end of each read"},
              {"copy-comments", "", "copy the SAM tags in FASTQ comments to the output"},
              {"read-group,R", "GROUP", "an ID, or fields such as 'ID:lane1\\tSM:sample'"},
              {"bam", "", "write BAM, whatever the output is named"},
              {"output,o", "FILE", "write here instead of to stdout; X.bam is BAM"}});
  return own;
}

std::vector<SequencingLane> lanes_of(const Arguments& arguments) {
  std::vector<SequencingLane> lanes;
  const std::vector<std::string>& operands = arguments.operands();
  if (operands.size() > 1) {
    lanes.push_back({.reads = operands[1], .mates = operands.size() > 2 ? operands[2] : ""});
  }
  const std::vector<std::string> firsts = lane_files(arguments, "first-mates");
  const std::vector<std::string> seconds = lane_files(arguments, "second-mates");
  if (firsts.size() != seconds.size()) {
    throw UsageError(fmt::format(
        "-1 and -2 name {} and {} files; give one of each for a lane, or single reads with -U",
        firsts.size(), seconds.size()));
  }
  for (std::size_t lane = 0; lane < firsts.size(); ++lane) {
    lanes.push_back({.reads = firsts[lane], .mates = seconds[lane]});
  }
  for (const std::string& file : lane_files(arguments, "unpaired")) {
    lanes.push_back({.reads = file});
  }
  if (lanes.empty()) {
    throw UsageError("no reads are given; name them after the index, or with -U, or -1 and -2");
  }
  return lanes;
}

std::optional<MateOrientation> orientation_of(const Arguments& arguments) {
  arguments.allow_one_of({"fr", "rf", "ff"});
  if (arguments.has("fr")) return MateOrientation::fr;
  if (arguments.has("rf")) return MateOrientation::rf;
  return arguments.has("ff") ? std::optional(MateOrientation::ff) : std::nullopt;
}

std::string count_and_percent(std::uint64_t part, std::uint64_t whole) {
  return fmt::format("{} ({:.2f}%)", format_count(part),
                     100.0 * static_cast<double>(part) / std::max(1.0, static_cast<double>(whole)));
}

void print_mate_counts(const Arguments& arguments, const MateCounts& counts) {
  if (counts.lone_mates > 0) {
    arguments.notice(fmt::format("{} lone mate{}, without pairing", format_count(counts.lone_mates),
                                 counts.lone_mates == 1 ? "" : "s"));
  }
  if (counts.differing_names > 0) {
    arguments.notice(fmt::format("{} pair{} whose mates' names differ",
                                 format_count(counts.differing_names),
                                 counts.differing_names == 1 ? "" : "s"));
  }
}

}  // namespace exsa::cli
