#include "formats/bedgraph_writer.h"

#include <charconv>
#include <cstring>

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
    end_digits_ = {};
  }
  // A run mostly starts where the one before has ended, and those digits are still in the row.
  char* const start = &row_[name_bytes_ + 1];
  char* next = start + end_digits_.size();
  if (!end_digits_.empty() && run.start == end_) {
    std::memmove(start, end_digits_.data(), kMostNumberBytes);
  } else {
    next = std::to_chars(start, start + kMostNumberBytes, run.start).ptr;
  }
  *next++ = '\t';
  end_ = run.end;
  end_digits_ = {next, std::to_chars(next, next + kMostNumberBytes, run.end).ptr};
  next += end_digits_.size();
  *next++ = '\t';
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
