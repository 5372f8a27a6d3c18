#include "search/child_table.h"

#include "extmem/containers/spill_stack.h"
#include "index/lcp_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

struct Boundary {
  Rank rank;
  std::uint64_t height;  ///< The LCP value plus one, which leaves zero for both ends of the array.
};

/// The table is the Cartesian tree of the LCP array, with ties to the left: a rank's entry is its
/// right child, and its left child takes the entry before, which is otherwise free.
void assign_children(const StoredIndex& index, Span range, Workspace& workspace,
                     const Progress& progress, Scatter& table) {
  LcpReader lcp(index, workspace.memory(), Caching::sequential());
  SpillStack<Boundary> open(workspace);
  Scatter::Writer writer(table, table.writer_memory());
  const auto assign = [&](Rank rank, Rank child) {
    if (range.contains(rank)) writer.assign(rank - range.begin, child);
  };

  const Rank count = index.shape().suffix_count;
  Rank closed = 0;
  open.push({.rank = 0, .height = 0});
  Pacer pacer(progress, {0, count});
  for (Rank rank = 1; rank <= count; ++rank) {
    pacer.reach(rank);
    const std::uint64_t height = rank < count ? lcp[rank] + 1 : 0;
    while (open.top().height > height) {
      closed = open.pop().rank;
      assign(open.top().height > height ? open.top().rank : Rank{rank - 1}, closed);
    }
    open.push({rank, height});
  }
  assign(0, closed);
  writer.finish();
}

}  // namespace

void compute_child_table(const StoredIndex& index, Span range, Workspace& workspace,
                         const Scatter::Visitor& visit, const Progress& scan_progress) {
  Scatter table(workspace, range.size());
  assign_children(index, range, workspace, scan_progress, table);
  table.drain(Scatter::Order::ascending, visit);
}

}  // namespace exsa
