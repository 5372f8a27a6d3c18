#include "formats/bedgraph_writer.h"

#include <charconv>

namespace exsa {
namespace {

constexpr std::size_t kMostNumberBytes = 20;

}  // namespace

// A track can have a row for each base, so a row is made in place and written in one piece.

inline char* BedGraphWriter::start_row(const TrackRun& run) {
  if (named_record_ != run.record) {
    named_record_ = run.record;
    row_ = reader_.record_name(run.record);
    name_bytes_ = row_.size();
    row_.append(3 * (1 + kMostNumberBytes) + 1, '\t');
  }
  char* next = &row_[name_bytes_ + 1];
  for (const std::uint64_t number : {run.start, run.end}) {
    next = std::to_chars(next, next + kMostNumberBytes, number).ptr;
    *next++ = '\t';
  }
  return next;
}

inline void BedGraphWriter::end_row(char* end) {
  *end = '\n';
  output_.write({row_.data(), end + 1});
}

void BedGraphWriter::write_value(const TrackRun& run) {
  char* const value = start_row(run);
  end_row(std::to_chars(value, value + kMostNumberBytes, run.value).ptr);
}

void BedGraphWriter::write_reciprocal(const TrackRun& run) {
  char* const value = start_row(run);
  const double reciprocal = 1 / static_cast<double>(run.value);
  end_row(std::to_chars(value, value + kMostNumberBytes, reciprocal, std::chars_format::general, 6)
              .ptr);
}

}  // namespace exsa
