// Scores alignments against the true places that wgsim writes into the names of reads.
//
//   score_alignments < reads.sam
//
// Prints a row for each mapping quality: that quality, the percentage of all reads that are placed
// with at least as much, the percentage that are also right, and the number that are wrong.
//
// A primary alignment is right if it is on the true record, and its 5' end, clipped bases included,
// is within 20 bases of the fragment's end. Reads that are mostly N come from gaps, and are left
// out.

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

struct SamLine {
  explicit SamLine(std::string_view line) {
    std::array<std::string_view, 10> fields;
    for (std::string_view& field : fields) {
      field = line.substr(0, line.find('\t'));
      line.remove_prefix(std::min(field.size() + 1, line.size()));
    }
    name = fields[0];
    flags = static_cast<unsigned>(number_in(fields[1]));
    record = fields[2];
    position = number_in(fields[3]);
    quality = std::min(number_in(fields[4]), kTopQuality);
    cigar = fields[5];
    bases = fields[9];
  }

  std::string_view name;
  unsigned flags;
  std::string_view record;
  long position;
  long quality;
  std::string_view cigar;
  std::string_view bases;
};

/// A name reads RECORD_LEFT_RIGHT_ERRORS_ERRORS_NUMBER, and RECORD may hold underscores.
bool is_right(const SamLine& line) {
  std::string_view true_record = line.name;
  std::array<std::string_view, 5> from_the_end;
  for (std::string_view& field : from_the_end) {
    field = true_record.substr(true_record.rfind('_') + 1);
    true_record = true_record.substr(0, true_record.rfind('_'));
  }

  long left = line.position;
  long right = line.position - 1;
  for (std::string_view steps = line.cigar; !steps.empty(); steps.remove_prefix(1)) {
    const bool is_first = steps.size() == line.cigar.size();
    const long length = take_number(steps);
    if (is_first && (steps[0] == 'S' || steps[0] == 'H')) {
      left -= length;
    } else if (steps[0] != 'I') {
      right += length;
    }
  }
  const long error = (line.flags & exsa::kSamReverse) != 0 ? right - number_in(from_the_end[3])
                                                           : left - number_in(from_the_end[4]);
  return line.record == true_record && std::abs(error) <= kTolerance;
}

}  // namespace

int main() try {
  std::ios::sync_with_stdio(false);
  long reads = 0;
  std::array<long, kTopQuality + 1> placed{};
  std::array<long, kTopQuality + 1> wrong{};
  for (std::string text; std::getline(std::cin, text);) {
    if (text.starts_with('@')) continue;
    const SamLine line(text);
    if ((line.flags & (exsa::kSamSecondary | exsa::kSamSupplementary)) != 0 ||
        2 * std::ranges::count(line.bases, 'N') > std::ssize(line.bases)) {
      continue;
    }
    ++reads;
    if ((line.flags & exsa::kSamUnmapped) != 0) continue;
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
    fmt::print("{}\t{:.3f}\t{:.3f}\t{}\n", quality, percent(placed[quality]),
               percent(placed[quality] - wrong[quality]), wrong[quality]);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "score_alignments: %s\n", error.what());
  return 1;
}
