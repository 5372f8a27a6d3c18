#include "analysis/bedgraph_writer.h"

#include "analysis/columns.h"

namespace exsa {

void BedGraphWriter::write_place(Span positions) {
  if (!record_.contains(positions.begin)) {
    const std::uint64_t record = catalog_.record_at(positions.begin);
    record_ = catalog_.record(record);
    record_name_ = catalog_.display_name(record);
  }
  write_columns(output_, record_name_, positions.begin - record_.begin,
                positions.end - record_.begin, "");
}

void BedGraphWriter::write_value(const TrackRun& run) {
  write_place(run.positions);
  write_column(output_, run.value);
  output_.write("\n");
}

void BedGraphWriter::write_reciprocal(const TrackRun& run) {
  write_place(run.positions);
  std::array<char, 24> digits;
  const double reciprocal = 1 / static_cast<double>(run.value);
  output_.write(
      {digits.data(),
       std::to_chars(digits.begin(), digits.end(), reciprocal, std::chars_format::general, 6).ptr});
  output_.write("\n");
}

}  // namespace exsa
