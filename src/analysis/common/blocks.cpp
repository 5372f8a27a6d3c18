#include "analysis/common/blocks.h"

#include <algorithm>
#include <optional>

#include "analysis/common/common.h"
#include "analysis/matches/row_locator.h"
#include "analysis/scan/one_strand.h"
#include "extmem/containers/spool.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// Takes the rows of the multi-MUMs in all genomes, and chains them.
class BlockChainer {
 public:
  BlockChainer(const StoredIndex& index, Workspace& workspace, std::uint64_t max_gap)
      : index_(index),
        workspace_(workspace),
        max_gap_(max_gap),
        bits_(index.shape().position_bits()),
        rows_(workspace, {bits_, bits_, 1}),
        sites_(workspace, MemoryPlan(workspace, {{"the sites", 1}, {"the cuts", 1}}).first(),
               {bits_, bits_, bits_, 1}) {}

  void add(const MatchRow& row) {
    genomes_ += row.match == 1;
    rows_.push({.start = row.start, .length = row.length, .reverse = row.reverse});
    sites_.push(
        {.start = row.start, .length = row.length, .match = row.match, .reverse = row.reverse});
  }

  void list(const Progress& progress, const MatchRowVisitor& visit) {
    constexpr double kCut = 0.6;
    rows_.finish();
    Sorter<Cut> cuts(
        workspace_, MemoryPlan(workspace_, {{"the cuts", 1}, {"the visitor", 3}}).first(), {bits_});
    find_cuts(cuts, part_of(progress, 0, kCut));
    cuts.sort();

    const Buffer<Extent> block(workspace_.memory(), genomes_);
    Pacer pacer(part_of(progress, kCut, 1), {0, rows_.size()});
    std::uint64_t blocks = 0;
    Spool<Row>::Reader row(rows_);
    for (std::uint64_t match = 1; !row.empty(); ++match) {
      const bool is_first = !cuts.empty() && cuts->match == match;
      if (is_first && blocks > 0) list_block(blocks, block, visit);
      blocks += is_first;
      while (!cuts.empty() && cuts->match == match) ++cuts;
      for (Extent& extent : block) {
        const Span anchor{row->start, row->start + row->length};
        if (is_first) extent = {anchor, row->reverse != 0};
        extent.positions = {std::min(extent.positions.begin, anchor.begin),
                            std::max(extent.positions.end, anchor.end)};
        ++row;
      }
      pacer.reach(match * genomes_);
    }
    list_block(blocks, block, visit);
  }

 private:
  struct Row {
    std::uint64_t start, length, reverse;
  };
  struct Site {
    std::uint64_t start, length, match, reverse;
  };
  /// A block starts at this multi-MUM.
  struct Cut {
    std::uint64_t match;
  };
  struct Extent {
    Span positions;
    bool reverse;
  };

  /// A multi-MUM goes on a block if the one before it is its neighbour in each genome: on its left
  /// where it is forward, and on its right where it is reversed.
  void find_cuts(Sorter<Cut>& cuts, const Progress& progress) {
    Catalog catalog(index_, workspace_.memory());
    Pacer pacer(progress, {0, index_.shape().forward_length()});
    Site left{};
    std::uint64_t record_end = 0;
    for (sites_.sort(); !sites_.empty(); left = *sites_, ++sites_) {
      const Site& right = *sites_;
      if (right.start >= record_end || !are_chained(left, right)) {
        if (left.reverse != 0) cuts.push({left.match});
        if (right.reverse == 0) cuts.push({right.match});
      }
      if (right.start >= record_end)
        record_end = catalog.record(catalog.record_at(right.start)).end;
      pacer.reach(right.start);
    }
    if (left.reverse != 0) cuts.push({left.match});
  }

  /// Multi-MUMs may overlap, but none lies within another.
  bool are_chained(const Site& left, const Site& right) const {
    return left.reverse == right.reverse &&
           (left.reverse != 0 ? left.match == right.match + 1 : left.match + 1 == right.match) &&
           subtract_or_zero(right.start, left.start + left.length) <= max_gap_;
  }

  static void list_block(std::uint64_t number, std::span<const Extent> block,
                         const MatchRowVisitor& visit) {
    for (const Extent& extent : block) {
      visit({.match = number,
             .length = extent.positions.size(),
             .first = block.front().positions.begin,
             .start = extent.positions.begin,
             .reverse = extent.reverse});
    }
  }

  const StoredIndex& index_;
  Workspace& workspace_;
  std::uint64_t max_gap_;
  unsigned bits_;
  std::uint64_t genomes_ = 0;
  Spool<Row> rows_;  ///< For each multi-MUM, one for each genome.
  Sorter<Site> sites_;
};

}  // namespace

void find_blocks(const StoredIndex& index, const BlockOptions& options, Workspace& workspace,
                 const Progress& progress, const MatchRowVisitor& visit) {
  constexpr double kFound = 0.8;
  // The chainer is made at the first row, when the search has freed most of its memory.
  std::optional<BlockChainer> chainer;
  find_common(index,
              {.genomes = options.genomes,
               .absent_from = options.absent_from,
               .unique = true,
               .min_length = options.min_length},
              workspace, part_of(progress, 0, kFound), [&](const MatchRow& row) {
                if (!chainer) chainer.emplace(index, workspace, options.max_gap);
                chainer->add(row);
              });
  if (chainer) chainer->list(part_of(progress, kFound, 1), visit);
  progress(1);
}

void find_blocks(const Index& index, const BlockOptions& options,
                 const std::function<void(const Occurrence&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  RowLocator locator(index.stored(), workspace, visit);
  find_blocks(index.stored(), options, workspace, workspace.monitor().phase("blocks"),
              std::ref(locator));
  warn_if_one_strand(index.stored(), workspace.monitor());
}

}  // namespace exsa
