#include "analysis/matches/row_locator.h"

#include "extmem/memory/plan.h"
#include "index/reader_memory.h"

namespace exsa {

void RowLocator::operator()(const MatchRow& row) {
  if (!catalog_) {
    reader_room_ = room_for_reader(index_, workspace_);
    catalog_.emplace(
        index_, workspace_.memory(),
        MemoryPlan(workspace_, {{"the catalog", 2}, {"the sites of a match", 1}}).first());
  }
  const Locus locus = catalog_->locate(row.start, row.length);
  visit_({.match = row.match,
          .length = row.length,
          .genome = catalog_->genome_of(locus.record),
          .record = locus.record,
          .start = locus.start,
          .reverse = row.reverse});
}

}  // namespace exsa
