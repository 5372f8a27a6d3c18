#include "exsa/records.h"
#include "index/catalog.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// By the theorem of Fine and Wilf, every unit of a record is a multiple of the shortest. So that
/// is reached by dividing the length by one prime at a time, as long as the result is still a unit:
/// for ACGACGACGACG, 12 becomes 6 and then 3, but not 1.
///
/// I/O: At most one read of the record for each prime factor of its length.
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

void find_periods(const Index& index, const std::function<void(const Period&)>& visit,
                  const Resources& resources) {
  constexpr Caching kCaching{.bytes = kMiB, .block_bytes = 16 * kKiB};
  const StoredIndex& stored = index.stored();
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(stored, workspace);
  Catalog catalog(stored, workspace.memory());
  TextReader text(stored.text(), workspace.memory(), kCaching);
  TextReader shifted(stored.text(), workspace.memory(), kCaching);
  Pacer pacer(workspace.monitor().phase("periods"), {0, stored.shape().forward_length()});
  for (std::uint64_t number = 0; number < stored.shape().record_count; ++number) {
    const Span record = catalog.record(number);
    pacer.reach(record.begin);
    const std::uint64_t unit = shortest_unit(record, text, shifted);
    visit({.record = number, .unit = unit, .copies = unit == 0 ? 0 : record.size() / unit});
  }
  pacer.finish();
}

}  // namespace exsa
