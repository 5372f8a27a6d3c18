#include "analysis/period.h"

#include "text/text_reader.h"

namespace exsa {
namespace {

/// The units of a record are the multiples of the shortest that divide its length, so the shortest
/// is reached by dividing out one prime at a time.
std::uint64_t shortest_unit(Span record, TextReader& text, TextReader& shifted) {
  if (text.next_break(record.begin) < record.end) return record.size();
  std::uint64_t unit = record.size();
  const auto repeats_every = [&](std::uint64_t shift) {
    const std::uint64_t overlap = unit - shift;
    return text.common_prefix(record.begin, shifted, record.begin + shift, overlap) == overlap;
  };
  std::uint64_t unfactored = unit;
  for (std::uint64_t prime = 2; unfactored > 1; ++prime) {
    if (prime * prime > unfactored) prime = unfactored;
    for (; unfactored % prime == 0; unfactored /= prime) {
      if (repeats_every(unit / prime)) unit /= prime;
    }
  }
  return unit;
}

}  // namespace

void write_periods(const StoredIndex& index, Workspace& workspace, Output& output) {
  constexpr Caching kCaching{.bytes = kMiB, .block_bytes = 16 * kKiB};
  Catalog catalog(index, workspace.memory());
  TextReader text(index.text(), workspace.memory(), kCaching);
  TextReader shifted(index.text(), workspace.memory(), kCaching);
  for (std::uint64_t number = 0; number < index.shape().record_count; ++number) {
    const Span record = catalog.record(number);
    const std::uint64_t unit = shortest_unit(record, text, shifted);
    output.print("{}\t{}\t{}\n", catalog.display_name(number), unit,
                 unit == 0 ? 0 : record.size() / unit);
  }
}

}  // namespace exsa
