#include "analysis/matches/row_locator.h"

#include "analysis/matches/shares.h"
#include "index/reader_memory.h"

namespace exsa {

void RowLocator::operator()(const MatchRow& row) {
  if (!catalog_) {
    reader_room_ = room_for_reader(index_, workspace_);
    catalog_.emplace(index_, workspace_.memory(),
                     match_shares::kCatalog.of(workspace_.memory().available()));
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
