#include "search/reads/record_finder.h"

#include <algorithm>

namespace exsa {

RecordFinder::RecordFinder(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory)
    : record_count_(index.shape().record_count),
      catalog_(index, budget, memory / 4 * 3),
      known_starts_(budget,
                    std::min(2 * record_count_, std::min(memory / 4, kMiB) / sizeof(Position))) {}

void RecordFinder::search(Position position) {
  Span rows{0, record_count_};
  for (std::uint64_t step = 1; rows.size() > 1;) {
    const std::uint64_t middle = (rows.begin + rows.end) / 2;
    Position unremembered = 0;
    Position& start = step < known_starts_.size() ? known_starts_[step] : unremembered;
    if (start == 0) start = catalog_.record(middle).begin;
    const bool is_later = position >= start;
    (is_later ? rows.begin : rows.end) = middle;
    step = 2 * step + is_later;
  }
  last_ = {rows.begin, catalog_.record(rows.begin)};
}

const std::string& RecordFinder::name(std::uint64_t record) {
  if (record != named_record_) {
    name_ = catalog_.display_name(record);
    named_record_ = record;
  }
  return name_;
}

}  // namespace exsa
