#include "analysis/kmers/mappability.h"

#include "analysis/scan/pieces.h"
#include "analysis/scan/settings.h"
#include "extmem/scatter.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// Values for the forward positions, which arrive in order of rank and leave in order of position.
class Track {
 public:
  Track(const StoredIndex& index, Workspace& workspace, const Progress& progress)
      : index_(index),
        workspace_(workspace),
        progress_(progress),
        catalog_(index, workspace.memory()),
        values_(workspace, index.shape().forward_length(),
                Scatter::kDrainShare.of(workspace.memory().available())) {}

  /// Calls `place(reader, cluster, assign)` for each cluster, on several threads. That may call
  /// `assign(rank, value)`.
  template <class Placer>
  void fill(std::uint64_t depth, Placer&& place) {
    const std::uint64_t forward_length = index_.shape().forward_length();
    const unsigned threads =
        threads_within(workspace_, workspace_.memory().available(), values_.writer_memory());
    scan_pieces(
        index_, workspace_, {.ranks = all_ranks(index_), .depth = depth, .threads = threads},
        part_of(progress_, 0, kFilled), [&](RankReader& reader, const NextPiece& next_piece) {
          Scatter::Writer writer(values_, values_.writer_memory());
          const auto assign = [&](Rank rank, std::uint64_t value) {
            const Position position = reader.position(rank);
            if (position < forward_length) writer.assign(position, value);
            reader.reach(rank);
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
    Pacer pacer(part_of(progress_, kFilled, 1), {0, index_.shape().forward_length()});
    Span run;
    std::uint64_t run_value = 0;
    values_.drain(Scatter::Order::ascending, [&](Position first, auto values) {
      const Position last = first + values.size();
      text.for_each_stretch(first, last, [&](Position position, Position end) {
        for (; position < std::min(end, last); ++position) {
          const std::uint64_t stored = values[position - first];
          const std::uint64_t value = stored == Scatter::kUnset ? 1 : stored;
          if (end - position < letters_needed(value)) continue;
          if (position != run.end || value != run_value) {
            show(run, run_value, visit);
            run = {position, position};
            run_value = value;
          }
          ++run.end;
        }
      });
      pacer.reach(last);
    });
    show(run, run_value, visit);
    pacer.finish();
  }

 private:
  static constexpr double kFilled = 0.4;

  void show(Span run, std::uint64_t value, const TrackVisitor& visit) {
    if (run.size() == 0) return;
    if (!record_positions_.contains(run.begin)) {
      record_ = catalog_.record_at(run.begin);
      record_positions_ = catalog_.record(record_);
    }
    visit({.record = record_,
           .start = run.begin - record_positions_.begin,
           .end = run.end - record_positions_.begin,
           .value = value});
  }

  const StoredIndex& index_;
  Workspace& workspace_;
  const Progress& progress_;
  Catalog catalog_;
  std::uint64_t record_ = 0;
  Span record_positions_;
  Scatter values_;
};

}  // namespace

void kmer_count_track(const StoredIndex& index, const MappabilityOptions& options,
                      Workspace& workspace, const Progress& progress, const TrackVisitor& visit) {
  const std::uint64_t k = options.k;
  require_at_least(kKmerLengthSetting, k, 1);
  Track track(index, workspace, progress);
  track.fill(k, [](RankReader&, Span cluster, const auto& assign) {
    for (Rank rank = cluster.begin; rank < cluster.end; ++rank) assign(rank, cluster.size());
  });
  track.list([k](std::uint64_t) { return k; }, visit);
}

void shortest_unique_track(const StoredIndex& index, Workspace& workspace, const Progress& progress,
                           const TrackVisitor& visit) {
  Track track(index, workspace, progress);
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

void kmer_count_track(const Index& index, const MappabilityOptions& options,
                      const TrackVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  kmer_count_track(index.stored(), options, workspace, workspace.monitor().phase("track"), visit);
}

void shortest_unique_track(const Index& index, const TrackVisitor& visit,
                           const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  shortest_unique_track(index.stored(), workspace, workspace.monitor().phase("track"), visit);
}

}  // namespace exsa
