#include "formats/bedgraph_writer.h"

#include "formats/columns.h"

namespace exsa {

const std::string& BedGraphWriter::name_of(std::uint64_t record) {
  if (named_record_ != record) name_ = reader_.record_name(record);
  named_record_ = record;
  return name_;
}

void BedGraphWriter::write_value(const TrackRun& run) {
  write_row(output_, name_of(run.record), run.start, run.end, run.value);
}

void BedGraphWriter::write_reciprocal(const TrackRun& run) {
  std::array<char, 24> digits;
  const double reciprocal = 1 / static_cast<double>(run.value);
  char* const end =
      std::to_chars(digits.begin(), digits.end(), reciprocal, std::chars_format::general, 6).ptr;
  write_row(output_, name_of(run.record), run.start, run.end, std::string_view(digits.data(), end));
}

}  // namespace exsa
