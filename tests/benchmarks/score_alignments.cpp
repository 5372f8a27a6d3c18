// Scores alignments against the true places that wgsim or hard_reads write into the names of reads.
//
//   score_alignments [primary|parts|short-parts] < reads.sam
//
// Prints a row for each mapping quality: that quality; the alignments with at least as much, as a
// percentage of all reads; the same for those that are also right; the number that are wrong; and
// the number of all. `parts` counts supplementary alignments too, and `short-parts` only those
// alignments that cover under half of their read.
//
// An alignment is right if it is on the true record, and its 5' end, clipped bases included, is
// within 20 bases of where the read's should be. For hard_reads, the 3' end will do as well. Reads
// that are mostly N come from gaps, and are left out.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <iostream>
#include <string>
#include <string_view>

#include "io/sequence/sam_flags.h"

namespace {

constexpr long kTolerance = 20;
constexpr long kTopQuality = 60;

/// Takes the digits off the front of `text`.
long take_number(std::string_view& text) {
  long number = 0;
  text.remove_prefix(std::from_chars(text.begin(), text.end(), number).ptr - text.begin());
  return number;
}

long number_in(std::string_view text) { return take_number(text); }

/// Takes the text up to the next `separator`.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

struct SamLine {
  explicit SamLine(std::string_view line) {
    std::array<std::string_view, 10> fields;
    for (std::string_view& field : fields) field = take_field(line, '\t');
    name = fields[0];
    flags = static_cast<unsigned>(number_in(fields[1]));
    record = fields[2];
    left = right = number_in(fields[3]) - 1;
    quality = std::min(number_in(fields[4]), kTopQuality);
    bases = fields[9];
    if (has(exsa::kSamUnmapped)) return;
    for (std::string_view steps = fields[5]; !steps.empty(); steps.remove_prefix(1)) {
      const long length = take_number(steps);
      const bool is_clip = steps[0] == 'S' || steps[0] == 'H';
      if (is_clip && read_length == 0) {
        left -= length;
      } else if (steps[0] != 'I') {
        right += length;
      }
      if (steps[0] != 'D') read_length += length;
      if (is_clip) clipped += length;
    }
  }

  bool has(unsigned flag) const { return (flags & flag) != 0; }

  std::string_view name;
  unsigned flags;
  std::string_view record;
  long left;  ///< With `right`, the half-open range of the read, clipped bases included.
  long right;
  long quality;
  long read_length = 0;
  long clipped = 0;
  std::string_view bases;
};

bool is_near(long one, long other) { return std::abs(one - other) <= kTolerance; }

/// A name reads RECORD_LEFT_RIGHT_ERRORS_ERRORS_NUMBER, and RECORD may hold underscores.
bool is_right_for_wgsim(const SamLine& line) {
  std::string_view true_record = line.name;
  std::array<std::string_view, 5> from_the_end;
  for (std::string_view& field : from_the_end) {
    field = true_record.substr(true_record.rfind('_') + 1);
    true_record = true_record.substr(0, true_record.rfind('_'));
  }
  return line.record == true_record &&
         (line.has(exsa::kSamReverse) ? is_near(line.right, number_in(from_the_end[3]))
                                      : is_near(line.left + 1, number_in(from_the_end[4])));
}

/// hard_reads.cpp describes the form of a part.
bool fits_part(const SamLine& line, std::string_view part) {
  const bool is_second_mate = take_field(part, ',') == "1";
  const std::string_view record = take_field(part, ',');
  const bool reverse = take_field(part, ',') == "-";
  const long text_begin = number_in(take_field(part, ','));
  const long text_end = number_in(take_field(part, ','));
  long before = number_in(take_field(part, ','));
  long after = line.read_length - number_in(part);
  if (reverse) std::swap(before, after);
  return is_second_mate == line.has(exsa::kSamSecondMate) && record == line.record &&
         reverse == line.has(exsa::kSamReverse) &&
         (is_near(line.left, text_begin - before) || is_near(line.right, text_end + after));
}

bool is_right(const SamLine& line) {
  std::string_view parts = line.name;
  if (take_field(parts, '|') == line.name) return is_right_for_wgsim(line);
  while (!parts.empty()) {
    if (fits_part(line, take_field(parts, '|'))) return true;
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string_view counted = argc > 1 ? argv[1] : "primary";
  std::ios::sync_with_stdio(false);
  long reads = 0;
  std::array<long, kTopQuality + 1> placed{};
  std::array<long, kTopQuality + 1> wrong{};
  for (std::string text; std::getline(std::cin, text);) {
    if (text.starts_with('@')) continue;
    const SamLine line(text);
    if (line.has(exsa::kSamSecondary) ||
        (line.has(exsa::kSamSupplementary) && counted == "primary") ||
        2 * std::ranges::count(line.bases, 'N') > std::ssize(line.bases)) {
      continue;
    }
    reads += line.has(exsa::kSamSupplementary) ? 0 : 1;
    if (line.has(exsa::kSamUnmapped)) continue;
    if (counted == "short-parts" && 2 * line.clipped <= line.read_length) continue;
    ++placed.at(line.quality);
    wrong.at(line.quality) += is_right(line) ? 0 : 1;
  }

  for (long quality = kTopQuality; quality > 0; --quality) {
    placed[quality - 1] += placed[quality];
    wrong[quality - 1] += wrong[quality];
  }
  const auto percent = [&](long count) {
    return 100.0 * static_cast<double>(count) / static_cast<double>(std::max(reads, 1L));
  };
  for (long quality = 0; quality <= kTopQuality; ++quality) {
    fmt::print("{}\t{:.3f}\t{:.3f}\t{}\t{}\n", quality, percent(placed[quality]),
               percent(placed[quality] - wrong[quality]), wrong[quality], placed[quality]);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "score_alignments: %s\n", error.what());
  return 1;
}
