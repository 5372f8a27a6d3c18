#include "exsa/intervals.h"

#include <utility>

#include "analysis/scan/interval_stack.h"
#include "analysis/scan/pieces.h"
#include "index/reader_memory.h"

namespace exsa {
namespace {

struct Children {
  Rank begin = 0;
  std::uint64_t count = 0;

  void append(const Children& more) { count += more.count; }
};

}  // namespace

void visit_intervals(const Index& index, IntervalVisitor& visitor, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  RankReader reader(index.stored(), workspace.memory());
  IntervalStack<Children> intervals(workspace);
  const Span ranks = all_ranks(index.stored());
  Pacer pacer(workspace.monitor().phase("tree"), ranks);
  for (Rank rank = 0; rank < ranks.end; ++rank) {
    pacer.reach(rank);
    visitor.on_suffix(rank, reader.position(rank));
    intervals.add({.begin = rank, .count = 1}, rank + 1 < ranks.end ? reader.lcp(rank + 1) : 0,
                  [&](std::uint64_t depth, std::uint64_t parent_depth, Children& children) {
                    visitor.on_interval({.depth = depth,
                                         .parent_depth = parent_depth,
                                         .begin = children.begin,
                                         .end = rank + 1,
                                         // To its parent, it is one child.
                                         .children = std::exchange(children.count, 1)});
                  });
  }
  if (ranks.end > 0) {
    visitor.on_interval({.end = ranks.end, .children = intervals.innermost().count});
  }
  pacer.finish();
}

}  // namespace exsa
