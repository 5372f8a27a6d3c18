#include <algorithm>

#include "extmem/memory/plan.h"
#include "extmem/merge/sorter_set.h"
#include "search/mems/matches.h"
#include "search/mems/seed_join.h"
#include "util/pacer.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// Fewer seeds are not worth a sorter and a thread of their own.
constexpr std::uint64_t kLeastSeedsPerThread = 16 * kKiB;
constexpr MemoryNeed kSeeder = thread_need("a sorter of seeds and its look-ups", 8 * kMiB);

struct QuerySeed {
  std::uint64_t key;  ///< Its first letters, up to a word of them.
  std::uint64_t left_flank;
  std::uint64_t right_flank;
  std::uint64_t number;  ///< Its position, in steps.
};

void sample_seeds(const MatchingJob& job, const SeedShape& shape, unsigned threads,
                  SorterSet<QuerySeed>& seeds, const Progress& progress) {
  constexpr std::uint64_t kSlice = 256 * kKiB;
  const std::uint64_t slice_count = divide_up(job.positions.size(), kSlice);
  run_tasks(threads, slice_count, [&](TaskQueue& slices) {
    TextReader query(job.queries.text(), job.workspace().memory(), Caching::window(192 * kKiB));
    SorterSet<QuerySeed>::Feeder feeder(seeds);
    while (const auto slice = slices.next()) {
      progress(share(*slice, slice_count));
      const std::uint64_t from = job.positions.begin + *slice * kSlice;
      const std::uint64_t to = std::min(job.positions.end, from + kSlice);
      query.for_each_stretch(from, to, [&](Position begin, Position end) {
        const std::uint64_t stop = std::min(to, subtract_or_zero(end + 1, shape.length()));
        for (std::uint64_t number = divide_up(begin, shape.step()); number * shape.step() < stop;
             ++number) {
          const Position position = number * shape.step();
          const SeedFlanks flanks = shape.flanks(query, position);
          const std::uint64_t key = codes_at(query, position, shape.key_letters());
          feeder.push(key, {key, flanks.left, flanks.right, number});
        }
      });
    }
    feeder.flush();
  });
}

void join_seeds(const MatchingJob& job, MatchSorter& matches, SharedSorter<MatchEdge>& edges,
                const Progress& progress) {
  const PackedText& text = job.queries.text();
  const SeedShape shape(job.shape(), job.min_length);
  const auto key_bits = static_cast<unsigned>(shape.key_letters() * text.codes->bits());
  const std::uint64_t count = job.positions.size() / shape.step();
  const auto threads = static_cast<unsigned>(std::min<std::uint64_t>(
      MemoryPlan(job.workspace(), {kSeeder}).threads(), count / kLeastSeedsPerThread + 1));
  std::optional<SorterSet<QuerySeed>> seeds;
  seeds.emplace(job.workspace(), threads, job.sorter_memory(),
                FieldBits<QuerySeed>{key_bits, shape.flank_bits(), shape.flank_bits(),
                                     bits_for(text.length / shape.step())});
  sample_seeds(job, shape, threads, *seeds, part_of(progress, 0, 0.1));

  const auto make_visitor = [&](BinarySearch& search) {
    return std::make_unique<SeedJoin>(job, shape, search.text(), matches, edges);
  };
  Lookups lookups(job.access, {.expected = count,
                               .expected_words = 1 + SeedRun::kWords,
                               .only = job.only,
                               .thread_memory = SeedGrouper::kMemory,
                               .make_visitor = make_visitor});
  const double asked = job.access.sweeps() ? 0.3 : 1;
  SharedProgress asking(part_of(progress, 0.1, asked), threads);
  run_tasks(lookups.threads(), threads, [&](TaskQueue& sorters) {
    SeedGrouper grouper(job, shape, lookups);
    while (const auto number = sorters.next()) {
      Sorter<QuerySeed>& sorted = (*seeds)[*number];
      Pacer pacer(asking.task(1), {0, sorted.size()});
      std::uint64_t done = 0;
      for (sorted.sort(); !sorted.empty(); ++sorted, pacer.reach(++done)) {
        grouper.add(sorted->key << (64 - key_bits), {sorted->left_flank, sorted->right_flank},
                    sorted->number * shape.step());
      }
    }
    grouper.finish();
  });
  seeds.reset();
  lookups.finish(part_of(progress, asked, 1));
}

}  // namespace

void add_mems(const MatchingJob& job, MatchSorter& matches, const Progress& progress) {
  if (job.min_length >= job.positions.size()) return;
  const std::uint64_t query_length = job.queries.text().length;
  const std::uint64_t diagonals = job.shape().text_length + query_length;
  SharedSorter<MatchEdge> edges(job.workspace(), job.sorter_memory(),
                                {bits_for(diagonals), job.queries.position_bits()});
  join_seeds(job, matches, edges, part_of(progress, 0, 0.9));
  Pacer pacer(part_of(progress, 0.9, 1), {0, diagonals});
  for (edges.sort(); !edges.empty(); ++edges) {
    const MatchEdge start = *edges;
    pacer.reach(start.diagonal);
    const std::uint64_t length = (++edges)->query - start.query;
    if (length < job.min_length) continue;
    matches.push({start.query, start.diagonal + start.query - query_length, length});
  }
}

}  // namespace exsa
