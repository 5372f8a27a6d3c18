#include "search/align/long/job/long_job.h"

#include <optional>
#include <vector>

#include "search/align/long/chunk_aligner.h"
#include "search/align/long/job/long_reporter.h"
#include "search/align/long/job/one_to_one.h"
#include "search/batches/batch_job.h"
#include "search/lookup/lookups.h"

namespace exsa {
namespace {

constexpr MemoryNeed kMatchSorter{"the sort of the seeds' matches", 1, 2 * kMiB, 256 * kMiB};
constexpr MemoryNeed kChunkAligner = thread_need("the alignment of a chunk", ChunkAligner::kMemory);
constexpr MemoryNeed kBatchStreams = fixed_need("the streams of a batch", kMiB);
/// A task takes short queries until it has about this many bases.
constexpr std::uint64_t kBasesPerTask = 64 * kKiB;
constexpr std::size_t kQueriesPerTask = 1024;
/// Tasks take turns to draw their work, apart from their turns to hand it in.
constexpr std::size_t kDrawingStage = 1;

/// Gives `work` the tasks of this thread for as long as `draw`, which runs in their order, has any.
template <class Draw, class Work>
void work_while_drawing(TaskQueue& tasks, Draw draw, Work work) {
  while (const auto task = tasks.next()) {
    bool has_work = false;
    tasks.in_order(
        *task, [&] { has_work = draw(); }, kDrawingStage);
    if (!has_work) return;
    work(BatchTurn{tasks, *task});
  }
}

/// Its units are queries. For one-to-one alignments, the one unit is a whole file.
class LongJob final : private BatchJob {
 public:
  LongJob(const StoredIndex& index, const AlignOptions& options, QueryKind kind, ReadSource& source,
          const LongOutputs& outputs, Workspace& workspace)
      : BatchJob(index, workspace, {kMatchSorter, kChunkAligner, kBatchStreams}),
        preset_(kind, index.shape(), options),
        is_one_to_one_(options.one_to_one),
        source_(source),
        outputs_(outputs),
        batch_(workspace, outputs.has_qualities),
        summary_{.kind = kind} {}

  AlignSummary run() {
    check_room_for_sweeps();
    answer_in_batches();
    return summary_;
  }

 private:
  std::uint64_t store(std::uint64_t bytes) override;
  double share_read() const override { return source_.share_read(); }
  void search(Span units, const Progress& progress) override;
  void answer(Span units, const Progress& progress) override;
  void forget() override { alignments_.reset(); }

  Span queries_of(Span units) const {
    return is_one_to_one_ ? Span{0, batch_.queries().size()} : units;
  }
  Span positions_of(Span queries) const {
    QueryBatch::Reader reader(batch_.queries());
    return {reader.begin(queries.begin), reader.begin(queries.end)};
  }
  void align_chunks(Span queries, SeedMatches& matches, const Progress& progress);
  QueryRows survey(std::uint64_t query, std::uint64_t first_row, AlignmentStore::Reader& rows);

  LongPreset preset_;
  bool is_one_to_one_;
  ReadSource& source_;
  const LongOutputs& outputs_;
  LongBatch batch_;
  std::optional<AlignmentStore> alignments_;
  AlignSummary summary_;
};

std::uint64_t LongJob::store(std::uint64_t bytes) {
  batch_.restart();
  const auto read_more = [&] {
    workspace().monitor().keep_reporting();
    if (is_one_to_one_) return source_.read_long_in_lane(batch_);
    return batch_.bytes() < workspace().buffer_bytes(bytes) && source_.read_long(batch_);
  };
  for (bool has_read = source_.read_long(batch_); has_read;) has_read = read_more();
  batch_.finish();
  return is_one_to_one_ ? batch_.queries().size() > 0 : batch_.queries().size();
}

void LongJob::search(Span units, const Progress& progress) {
  const Span queries = queries_of(units);
  const IndexShape& shape = access().index().shape();
  alignments_.emplace(workspace(), preset_.scores);
  {
    const MemoryPlan plan(workspace(), {kMatchSorter, {"look-ups and chunks", 3}}, 1);
    SeedMatches matches(workspace(), plan.first(), seed_match_bits(batch_.queries(), shape));
    match_seeds(access(), batch_.queries(), positions_of(queries), preset_, matches,
                part_of(progress, 0, 0.5));
    matches.sort();
    align_chunks(queries, matches, part_of(progress, 0.5, 1));
  }
  alignments_->finish();
  if (is_one_to_one_) keep_one_to_one(*alignments_, TargetAxis(shape), preset_, workspace());
}

void LongJob::align_chunks(Span queries, SeedMatches& matches, const Progress& progress) {
  const Span positions = positions_of(queries);
  ChunkCutter cutter(batch_.queries(), queries, matches, access().index().shape().genome_count());
  run_tasks(MemoryPlan(workspace(), {kChunkAligner}).threads(), kAllOnes, [&](TaskQueue& tasks) {
    ChunkAligner aligner(access().index(), batch_.queries(), preset_, workspace().memory());
    std::vector<QueryChunk> chunks;
    const auto draw = [&] {
      chunks.clear();
      std::uint64_t load = 0;
      for (QueryChunk chunk;
           load < kBasesPerTask && chunks.size() < kQueriesPerTask && cutter.next(chunk);) {
        load += chunk.positions.size() * (1 + preset_.secondary) + 4 * chunk.anchors.size();
        chunks.push_back(std::exchange(chunk, {}));
      }
      return !chunks.empty();
    };
    work_while_drawing(tasks, draw, [&](const BatchTurn& turn) {
      std::vector<std::vector<AlignedPiece>> pieces;
      pieces.reserve(chunks.size());
      for (QueryChunk& chunk : chunks) pieces.push_back(aligner.align(chunk));
      tasks.in_order(turn.number, [&] {
        for (std::size_t at = 0; at < chunks.size(); ++at) alignments_->add(chunks[at], pieces[at]);
        progress(share(chunks.back().positions.end - positions.begin, positions.size()));
      });
    });
  });
}

/// Finds a query's rows, and counts and shows them.
QueryRows LongJob::survey(std::uint64_t query, std::uint64_t first_row,
                          AlignmentStore::Reader& rows) {
  const TargetAxis axis(access().index().shape());
  QueryRows found{.query = query, .rows = {first_row, first_row}};
  StoredAlignment best;
  std::uint64_t parts = 0;
  for (; found.rows.end < alignments_->size(); ++found.rows.end) {
    const StoredAlignment row = rows[found.rows.end];
    if (row.query != query) break;
    if (row.is_secondary != 0) continue;
    if (++parts == 1 || row.merit > best.merit) {
      best = row;
      found.primary = found.rows.end;
    }
    if (outputs_.watcher == nullptr) continue;
    outputs_.watcher->see_alignment(row.bases, axis.forward(row.target),
                                    axis.is_reverse(row.target.begin));
  }
  ++summary_.reads;
  summary_.aligned += parts > 0;
  summary_.split += parts > 1;
  summary_.tied += parts > 0 && best.mapping_quality == 0;
  return found;
}

void LongJob::answer(Span units, const Progress& progress) {
  const Span all = queries_of(units);
  QueryBatch::Reader queries(batch_.queries());
  AlignmentStore::Reader rows(*alignments_);
  std::uint64_t next_query = all.begin;
  std::uint64_t next_row = 0;
  // Tags are held as they came, as they are clipped, and as text.
  const std::uint64_t own_memory =
      2 * Results::kFullBytes + outputs_.sink.encoder_memory() + 5 * batch_.longest_with_tags();
  const MemoryPlan plan(workspace(),
                        {thread_need("a reporter", LongReporter::kMemory + own_memory)});
  run_tasks(plan.threads(), kAllOnes, [&](TaskQueue& tasks) {
    const MemoryLease lease(workspace().memory(), own_memory);
    LongReporter reporter(access().index(), batch_, *alignments_, outputs_.sink,
                          workspace().memory());
    std::vector<QueryRows> drawn;
    std::string bytes;
    const auto draw = [&] {
      drawn.clear();
      progress(share(next_query - all.begin, all.size()));
      for (std::uint64_t bases = 0;
           next_query < all.end && bases < kBasesPerTask && drawn.size() < kQueriesPerTask;) {
        const std::uint64_t length = queries.strand(next_query, false).size();
        if (outputs_.watcher != nullptr) {
          outputs_.watcher->see_query(queries.name(next_query), length);
        }
        next_row = drawn.emplace_back(survey(next_query++, next_row, rows)).rows.end;
        bases += length;
      }
      return !drawn.empty();
    };
    work_while_drawing(tasks, draw, [&](const BatchTurn& turn) {
      Results results([&](std::string& run) { reporter.encoder().seal(run); },
                      [&](std::string_view run) { outputs_.sink.write(run); }, turn, bytes);
      for (const QueryRows& query : drawn) reporter.report(query, results);
      results.finish();
    });
  });
}

}  // namespace

AlignSummary align_long_queries(const StoredIndex& index, const AlignOptions& options,
                                QueryKind kind, ReadSource& source, const LongOutputs& outputs,
                                Workspace& workspace) {
  return LongJob(index, options, kind, source, outputs, workspace).run();
}

}  // namespace exsa
