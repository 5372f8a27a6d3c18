#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "search/align/short/answers.h"
#include "search/align/short/pairs/primary_selector.h"

namespace exsa {

/// A placement that goes to the output, or a read that has none.
struct ReportedLine {
  Placement placement;
  std::int32_t rival_score = 0;
  std::uint16_t read = 0;
  std::uint16_t flags = 0;  ///< Unmapped, proper, secondary or supplementary.
  std::uint8_t quality = 0;
};

/// Appends the lines of each mate: the primary one, the other parts of a split read, and then the
/// secondary ones.
void choose_lines(std::span<const ReadState> mates, std::uint32_t first_read,
                  PrimarySelector& selector, const AlignOptions& options,
                  std::vector<ReportedLine>& lines);

/// Works out the paths and tags of the lines, and hands them on as alignments.
class AlignReporter {
 public:
  using Visitor = std::function<void(const Alignment&)>;

  AlignReporter(const AlignOptions& options, const OrientedReads& reads, BandedAligner& banded,
                RecordFinder& records)
      : options_(options), reads_(reads), banded_(banded), records_(records) {}

  static SignedSpan range_of(const Placement& placement);

  /// `text` has the range of each line that is mapped.
  void report(std::span<const QueryView> queries, std::span<const ReportedLine> lines,
              TextAnswers& text, const Visitor& visit);

 private:
  /// A line in full. Its strings keep their room from one use to the next.
  struct Detail {
    ReportedLine line;
    ReadPlace place;
    std::int64_t text_begin = 0;  ///< Of `text`.
    std::string text;
    std::vector<CigarStep> cigar;
    std::string cigar_text;
    std::string differences;  ///< SAM's MD tag.
    int edit_distance = 0;

    bool is_mapped() const { return (line.flags & kSamUnmapped) == 0; }
  };

  void start_detail(const ReportedLine& line, TextAnswers& text);
  void flush(std::span<const QueryView> queries, const Visitor& visit);
  void describe(Detail& detail);
  void write(const QueryView& read, Detail& detail, std::span<const Detail> own, const Detail* mate,
             const Visitor& visit);
  std::string_view list_other_parts(const Detail& detail, std::span<const Detail> own);

  const AlignOptions& options_;
  const OrientedReads& reads_;
  BandedAligner& banded_;
  RecordFinder& records_;
  Excerpt excerpt_;
  std::vector<Detail> details_;  ///< The first `detail_count_` wait for `flush`.
  std::size_t detail_count_ = 0;
  std::vector<std::size_t> gapped_;  ///< Those of them that are tasks of `banded_`.
  std::vector<AlignmentTag> tags_;
  std::vector<CigarStep> hard_clipped_;
  std::string other_parts_;
};

}  // namespace exsa
