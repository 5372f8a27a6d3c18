#include "analysis/mappability.h"

#include "analysis/scan/pieces.h"
#include "extmem/scatter.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// Values for the forward positions, which arrive in order of rank and leave in order of position.
class Track {
 public:
  Track(const StoredIndex& index, Workspace& workspace)
      : index_(index),
        workspace_(workspace),
        values_(workspace, index.shape().forward_length(), workspace.memory().available() / 4 * 3) {
  }

  /// Calls `place(reader, cluster, assign)` for each cluster, on several threads. That may call
  /// `assign(rank, value)`.
  template <class Placer>
  void fill(std::uint64_t depth, Placer&& place) {
    const std::uint64_t forward_length = index_.shape().forward_length();
    const unsigned threads =
        threads_within(workspace_, workspace_.memory().available(), values_.writer_memory());
    scan_pieces(index_, workspace_,
                {.ranks = all_ranks(index_), .depth = depth, .threads = threads},
                [&](RankReader& reader, const NextPiece& next_piece) {
                  Scatter::Writer writer(values_, values_.writer_memory());
                  const auto assign = [&](Rank rank, std::uint64_t value) {
                    const Position position = reader.position(rank);
                    if (position < forward_length) writer.assign(position, value);
                  };
                  while (const auto piece = next_piece()) {
                    reader.for_each_cluster(*piece, depth, 2,
                                            [&](Span cluster) { place(reader, cluster, assign); });
                  }
                  writer.finish();
                });
  }

  /// A suffix that is in no cluster has the value 1. A position is listed if its suffix has at
  /// least `letters_needed(value)` letters.
  template <class Need>
  void list(Need&& letters_needed, const TrackVisitor& visit) {
    TextReader text(index_.text(), workspace_.memory(), Caching::sequential());
    TrackRun run{};
    values_.drain(Scatter::Order::ascending, [&](Position first, auto values) {
      const Position last = first + values.size();
      text.for_each_stretch(first, last, [&](Position position, Position end) {
        for (; position < std::min(end, last); ++position) {
          const std::uint64_t stored = values[position - first];
          const std::uint64_t value = stored == Scatter::kUnset ? 1 : stored;
          if (end - position < letters_needed(value)) continue;
          if (position != run.positions.end || value != run.value) {
            if (run.positions.size() > 0) visit(run);
            run = {{position, position}, value};
          }
          ++run.positions.end;
        }
      });
    });
    if (run.positions.size() > 0) visit(run);
  }

 private:
  const StoredIndex& index_;
  Workspace& workspace_;
  Scatter values_;
};

}  // namespace

void kmer_count_track(const StoredIndex& index, std::uint64_t k, Workspace& workspace,
                      const TrackVisitor& visit) {
  Track track(index, workspace);
  track.fill(k, [](RankReader&, Span cluster, const auto& assign) {
    for (Rank rank = cluster.begin; rank < cluster.end; ++rank) assign(rank, cluster.size());
  });
  track.list([k](std::uint64_t) { return k; }, visit);
}

void shortest_unique_track(const StoredIndex& index, Workspace& workspace,
                           const TrackVisitor& visit) {
  Track track(index, workspace);
  track.fill(1, [](RankReader& reader, Span cluster, const auto& assign) {
    std::uint64_t before = 0;
    for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
      const std::uint64_t after = rank + 1 < cluster.end ? reader.lcp(rank + 1) : 0;
      assign(rank, std::max(before, after) + 1);
      before = after;
    }
  });
  track.list([](std::uint64_t length) { return length; }, visit);
}

}  // namespace exsa
