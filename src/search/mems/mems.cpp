#include <algorithm>

#include "search/mems/matches.h"
#include "search/mems/seed_join.h"
#include "util/tasks.h"

namespace exsa {
namespace {

struct QuerySeed {
  std::uint64_t key;  ///< Its first letters, up to a word of them.
  std::uint64_t left_flank;
  std::uint64_t right_flank;
  std::uint64_t number;  ///< Its position, in steps.
};

void sample_seeds(const BatchJob& job, const SeedShape& shape, std::uint64_t key_letters,
                  SharedSorter<QuerySeed>& seeds) {
  constexpr std::uint64_t kSlice = 256 * kKiB;
  const PackedText& text = job.queries.text();
  run_tasks(job.workspace.threads(), divide_up(text.length, kSlice), [&](TaskQueue& slices) {
    TextReader query(text, job.workspace.memory(), Caching::window(192 * kKiB));
    SharedSorter<QuerySeed>::Feeder feeder(seeds);
    while (const auto slice = slices.next()) {
      const Position slice_end = std::min(text.length, (*slice + 1) * kSlice);
      query.for_each_stretch(*slice * kSlice, slice_end, [&](Position begin, Position end) {
        const Position stop =
            std::min<std::uint64_t>(slice_end, subtract_or_zero(end + 1, shape.length()));
        for (std::uint64_t number = divide_up(begin, shape.step()); number * shape.step() < stop;
             ++number) {
          const Position position = number * shape.step();
          const SeedFlanks flanks = shape.flanks(query, position);
          feeder.push({codes_at(query, position, key_letters), flanks.left, flanks.right, number});
        }
      });
    }
    feeder.flush();
  });
}

void join_seeds(const BatchJob& job, MatchSorter& matches, SharedSorter<MatchEdge>& edges) {
  const PackedText& text = job.queries.text();
  const SeedShape shape(*text.codes, job.min_length, job.reference.index().shape().suffix_count);
  const std::uint64_t key_letters =
      std::min<std::uint64_t>(shape.length(), text.codes->letters_per_word());
  const auto key_bits = static_cast<unsigned>(key_letters * text.codes->bits());

  SharedSorter<QuerySeed> seeds(
      job.workspace, job.sorter_memory(),
      {key_bits, shape.flank_bits(), shape.flank_bits(), bits_for(text.length / shape.step())});
  sample_seeds(job, shape, key_letters, seeds);
  SeedJoin join(job, shape, matches, edges);
  for (seeds.sort(); !seeds.empty(); ++seeds) {
    join.add(seeds->key << (64 - key_bits), {seeds->left_flank, seeds->right_flank},
             seeds->number * shape.step());
  }
  join.flush();
}

}  // namespace

void add_mems(const BatchJob& job, MatchSorter& matches) {
  const std::uint64_t query_length = job.queries.text().length;
  if (job.min_length >= query_length) return;
  const std::uint64_t diagonals = job.reference.index().shape().text_length + query_length;
  SharedSorter<MatchEdge> edges(job.workspace, job.sorter_memory(),
                                {bits_for(diagonals), job.queries.position_bits()});
  join_seeds(job, matches, edges);
  for (edges.sort(); !edges.empty(); ++edges) {
    const MatchEdge start = *edges;
    const std::uint64_t length = (++edges)->query - start.query;
    if (length < job.min_length) continue;
    matches.push({start.query, start.diagonal + start.query - query_length, length});
  }
}

}  // namespace exsa
