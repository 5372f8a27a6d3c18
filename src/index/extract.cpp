#include "index/extract.h"

#include <algorithm>
#include <vector>

#include "text/region.h"

namespace exsa {

void write_fasta(std::string_view header, std::initializer_list<Span> pieces, TextReader& text,
                 Output& output) {
  constexpr std::uint64_t kLineLength = 60;
  output.print(">{}\n", header);
  std::uint64_t column = 0;
  for (const Span& piece : pieces) {
    for (Position position = piece.begin; position < piece.end;) {
      const std::uint64_t count = std::min(kLineLength - column, piece.end - position);
      output.write(text.extract(position, count));
      position += count;
      column = (column + count) % kLineLength;
      if (column == 0) output.write("\n");
    }
  }
  if (column > 0) output.write("\n");
}

void write_regions(const StoredIndex& index, std::span<const std::string> regions,
                   Workspace& workspace, Output& output,
                   const std::function<void(std::string_view)>& warn) {
  Catalog catalog(index, workspace.memory());
  std::vector<Span> spans;
  for (const std::string& written : regions) {
    const Region region = parse_region(
        written, [&](std::string_view name) { return catalog.lookup_record(name).has_value(); });
    const Span record = catalog.record(catalog.find_record(region.name));
    if (region.begin > 0 && region.begin >= record.size()) {
      throw UsageError(fmt::format("{} starts past the end of {}; give a start from 1 to {}",
                                   written, region.name, record.size()));
    }
    if (region.end != kAllOnes && region.end > record.size()) {
      warn(fmt::format("{} is cut at {}, the end of the record", written, record.size()));
    }
    spans.push_back(
        {record.begin + region.begin, record.begin + std::min(region.end, record.size())});
  }

  TextReader text(index.text(), workspace.memory(), {.bytes = kMiB, .block_bytes = 16 * kKiB});
  for (std::size_t at = 0; at < spans.size(); ++at) {
    write_fasta(regions[at], {spans[at]}, text, output);
  }
}

}  // namespace exsa
