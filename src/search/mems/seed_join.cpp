#include "search/mems/seed_join.h"

#include <algorithm>
#include <numeric>

namespace exsa {
namespace {

/// Visits the items but those whose flank is `passed`. They must be sorted by that flank.
template <class Item, class Projection, class Visitor>
void visit_others(std::span<Item> items, std::uint64_t passed, Projection flank_of, Visitor visit) {
  auto low = items.begin();
  auto high = items.end();
  for (; low != high && flank_of(*low) != passed; ++low) visit(*low);
  for (; low != high && flank_of(high[-1]) != passed; --high) visit(high[-1]);
}

}  // namespace

struct SeedJoin::Feeders {
  MatchSorter::Feeder matches;
  SharedSorter<MatchEdge>::Feeder edges;
};

SeedJoin::SeedJoin(const BatchJob& job, const SeedShape& shape, MatchSorter& matches,
                   SharedSorter<MatchEdge>& edges)
    : job_(job),
      shape_(shape),
      matches_(matches),
      edges_(edges),
      query_(job.queries.text(), job.workspace.memory(), Caching::random(128 * kKiB)),
      runner_(job.reference, job.queries.text(), 0, job.workspace.threads(), job.workspace) {
  MemoryBudget& budget = job.workspace.memory();
  probes_ = runner_.reserve(job.batch_memory(), sizeof(SeedRun) + 2 * sizeof(std::uint32_t));
  group_starts_ = Buffer<std::uint32_t>(budget, probes_.size() + 1);
  runs_ = Buffer<SeedRun>(budget, probes_.size());
  by_right_flank_ = Buffer<std::uint32_t>(budget, probes_.size());
}

void SeedJoin::add(std::uint64_t word, const SeedFlanks& flanks, Position position) {
  if (run_count_ == runs_.size()) flush();
  if (!is_latest_seed(word, position)) {
    close_group();
    probes_[probe_count_++] = Probe::all_ranks(position, shape_.length(), word);
  } else if (SeedRun& run = runs_[run_count_ - 1]; run.flanks == flanks) {
    if (run.count == 1) run.stride = position - run.first;
    if (position == run.first + run.count * run.stride) {
      ++run.count;
      return;
    }
  }
  runs_[run_count_++] = {.flanks = flanks, .first = position, .stride = 0, .count = 1};
}

bool SeedJoin::is_latest_seed(std::uint64_t word, Position position) {
  if (probe_count_ == 0) return false;
  const Probe& latest = probes_[probe_count_ - 1];
  return latest.word == word &&
         (latest.limit <= query_.codes().letters_per_word() ||
          query_.common_prefix(latest.start, query_, position, latest.limit) == latest.limit);
}

void SeedJoin::close_group() {
  group_starts_[probe_count_] = run_count_;
  if (probe_count_ == 0) return;
  const std::uint32_t first = group_starts_[probe_count_ - 1];
  const std::span numbers = by_right_flank_.first(run_count_).subspan(first);
  std::iota(numbers.begin(), numbers.end(), first);
  if (numbers.size() == 1) return;
  std::ranges::sort(numbers, {}, [&](std::uint32_t run) { return runs_[run].flanks.right; });
}

void SeedJoin::flush() {
  constexpr std::size_t kAhead = 12;
  close_group();
  runner_.run(probe_count_);
  runner_.locate(probe_count_, [&](std::span<const std::uint64_t> found, TextReader& text) {
    Feeders feeders{MatchSorter::Feeder(matches_), SharedSorter<MatchEdge>::Feeder(edges_)};
    for (std::size_t at = 0; at < found.size(); ++at) {
      if (at + kAhead < found.size()) text.prefetch(ReadKey::place(found[at + kAhead]));
      const Position position = ReadKey::place(found[at]);
      join(ReadKey::number(found[at]), position, shape_.flanks(text, position), feeders);
    }
    feeders.matches.flush();
    feeders.edges.flush();
  });
  probe_count_ = run_count_ = 0;
}

void SeedJoin::join(std::size_t probe, Position position, const SeedFlanks& flanks,
                    Feeders& feeders) const {
  // No flank is zero, so nothing is passed over where the reference breaks off.
  const std::uint64_t left = shape_.is_whole(flanks.left) ? flanks.left : 0;
  const std::uint64_t right = shape_.is_whole(flanks.right) ? flanks.right : 0;
  const std::size_t begin = group_starts_[probe];
  const std::size_t end = group_starts_[probe + 1];
  visit_others(
      runs_.first(end).subspan(begin), left, [](const SeedRun& run) { return run.flanks.left; },
      [&](const SeedRun& run) { emit(run, position, flanks, feeders); });
  if (left == 0) return;
  visit_others(
      by_right_flank_.first(end).subspan(begin), right,
      [&](std::uint32_t run) { return runs_[run].flanks.right; },
      [&](std::uint32_t run) {
        if (runs_[run].flanks.left == left) emit(runs_[run], position, flanks, feeders);
      });
}

void SeedJoin::emit(const SeedRun& run, Position position, const SeedFlanks& flanks,
                    Feeders& feeders) const {
  const std::uint64_t before = shape_.equal_left(run.flanks.left, flanks.left);
  const std::uint64_t after = shape_.equal_right(run.flanks.right, flanks.right);
  const std::uint64_t length = before + shape_.length() + after;
  if (length < job_.min_length && before < shape_.step() && after < shape_.step()) return;
  for (std::uint64_t copy = 0; copy < run.count; ++copy) {
    const ExactMatch match{run.first + copy * run.stride - before, position - before, length};
    if (before == shape_.step()) {
      feeders.edges.push(edge(match.query + length, match.reference + length));
    } else if (after == shape_.step()) {
      feeders.edges.push(edge(match.query, match.reference));
    } else {
      feeders.matches.push(match);
    }
  }
}

MatchEdge SeedJoin::edge(Position query, Position reference) const {
  return {.diagonal = reference + query_.length() - query, .query = query};
}

}  // namespace exsa
