#include "index/bounds.h"

#include <fmt/format.h>

#include "exsa/error.h"

namespace exsa {
namespace {

std::uint64_t checked_number(std::string_view kind, std::uint64_t number, std::uint64_t count) {
  if (number < count) return number;
  throw UsageError(
      fmt::format("there is no {} {}; the numbers run from 0 to {}", kind, number, count - 1));
}

}  // namespace

std::uint64_t checked_record(const IndexShape& shape, std::uint64_t record) {
  return checked_number("record", record, shape.record_count);
}

std::uint64_t checked_genome(const IndexShape& shape, std::uint64_t genome) {
  return checked_number("genome", genome, shape.genome_count());
}

Span checked_part(Catalog& catalog, std::uint64_t record, std::uint64_t start, std::uint64_t end) {
  const Span whole = catalog.record(record);
  if (start <= end && end <= whole.size()) return {whole.begin + start, whole.begin + end};
  throw UsageError(fmt::format("{} to {} is not inside {}, which has {} positions", start, end,
                               catalog.display_name(record), whole.size()));
}

}  // namespace exsa
