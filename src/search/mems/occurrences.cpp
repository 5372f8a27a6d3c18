#include "search/mems/occurrences.h"

#include <mutex>
#include <vector>

#include "extmem/memory/plan.h"
#include "search/lookup/lookups.h"

namespace exsa {
namespace {

constexpr std::size_t kMatchesPerDraw = 256;  ///< So the lock is taken seldom.
constexpr Caching kMatchCaching = Caching::random(192 * kKiB);
constexpr MemoryNeed kLongSearch = thread_need("the caches of a search", 1 * kMiB);

/// Sorts matches of the same letters together, as far as one occurrence tells.
struct LongMatch {
  Position reference;
  std::uint64_t length;
  Position query;
};

/// The words of its look-ups are the key, and then the match's place in the query and the
/// reference.
class OccurrenceCollector final : public LookupVisitor {
 public:
  explicit OccurrenceCollector(MatchSorter& matches) : feeder_(matches) {}

  void visit(const Lookup& lookup, const Found& found) override {
    const std::span places = lookup.words.last(2);
    if (lookup.want == Want::count) {
      if (found.count == 1) feeder_.push({places[0], places[1], lookup.key_length});
      return;
    }
    for (const Position position : found.positions) {
      feeder_.push({places[0], position, lookup.key_length});
    }
  }
  void finish() override { feeder_.flush(); }

 private:
  MatchSorter::Feeder feeder_;
};

/// Lets threads take turns at a source.
class SharedSource {
 public:
  SharedSource(const MatchSource& source, std::uint64_t count, Progress progress)
      : source_(source), count_(count), progress_(std::move(progress)) {}

  std::uint64_t draws() const { return count_ / kMatchesPerDraw + 1; }
  bool draw(std::vector<OuterMatch>& matches) {
    const std::lock_guard lock(mutex_);
    progress_(share(std::min(drawn_, count_), count_));
    matches.clear();
    for (OuterMatch match; matches.size() < kMatchesPerDraw && source_(match); ++drawn_) {
      matches.push_back(match);
    }
    return !matches.empty();
  }

 private:
  const MatchSource& source_;
  std::uint64_t count_;
  Progress progress_;
  std::mutex mutex_;
  std::uint64_t drawn_ = 0;
};

void look_up_short(const MatchingJob& job, SharedSource& source, Keep keep, MatchSorter& matches,
                   SharedSorter<LongMatch>& long_matches, const Progress& progress) {
  const auto make_visitor = [&](BinarySearch&) {
    return std::make_unique<OccurrenceCollector>(matches);
  };
  Lookups lookups(job.access, {.expected = source.draws() * kMatchesPerDraw - kMatchesPerDraw,
                               .most = 2,
                               .only = job.only,
                               .thread_memory = kMatchCaching.bytes,
                               .make_visitor = make_visitor});
  run_tasks(lookups.threads(), source.draws(), [&](TaskQueue&) {
    TextReader query(job.queries.text(), job.workspace().memory(), kMatchCaching);
    Lookups::Asker asker(lookups);
    MatchSorter::Feeder unique(matches);
    SharedSorter<LongMatch>::Feeder postponed(long_matches);
    std::vector<std::uint64_t> words;
    for (std::vector<OuterMatch> drawn; source.draw(drawn);) {
      for (const OuterMatch& match : drawn) {
        if (match.copies == Copies::several && keep == Keep::unique_matches) continue;
        if (match.copies == Copies::one) {
          unique.push(match);
        } else if (match.length > Lookup::kLongestKey) {
          postponed.push({match.reference, match.length, match.query});
        } else {
          words.clear();
          append_key(query, match.query, match.length, words);
          words.insert(words.end(), {match.query, match.reference});
          asker.ask({.words = words,
                     .key_length = static_cast<std::uint8_t>(match.length),
                     .want = keep == Keep::unique_matches ? Want::count : Want::positions});
        }
      }
    }
    asker.finish();
    unique.flush();
    postponed.flush();
  });
  lookups.finish(progress);
}

/// One thread's share of the long matches.
void search_long(const MatchingJob& job, SharedSource& source, Keep keep, MatchSorter& matches) {
  MemoryBudget& budget = job.workspace().memory();
  TextReader query(job.queries.text(), budget, kMatchCaching);
  BinarySearch search(job.access.index(), budget, kMatchCaching, kMatchCaching, job.only);
  VisibleSuffixes& suffixes = search.visible_suffixes();
  MatchSorter::Feeder feeder(matches);
  ExactMatch searched{};
  Span ranks;
  for (std::vector<OuterMatch> drawn; source.draw(drawn);) {
    for (const ExactMatch& match : drawn) {
      if (match.reference != searched.reference || match.length != searched.length) {
        ranks = search.find(TextPattern{&query, match.query, match.length});
        searched = match;
      }
      if (keep == Keep::unique_matches && suffixes.count(ranks, 2) > 1) continue;
      for (auto entry = suffixes.next(ranks.begin, ranks.end); entry.rank < ranks.end;
           entry = suffixes.next(entry.rank + 1, ranks.end)) {
        feeder.push({match.query, entry.position, match.length});
      }
    }
  }
  feeder.flush();
}

}  // namespace

void add_occurrences(const MatchingJob& job, const MatchSource& source, std::uint64_t count,
                     Keep keep, MatchSorter& matches, const Progress& progress) {
  SharedSorter<LongMatch> long_matches(
      job.workspace(), job.sorter_memory(),
      {job.shape().position_bits(), job.queries.length_bits(), job.queries.position_bits()});
  SharedSource all(source, count, part_of(progress, 0, 0.3));
  look_up_short(job, all, keep, matches, long_matches, part_of(progress, 0.3, 0.9));
  if (long_matches.size() == 0) return;

  long_matches.sort();
  const MatchSource next_long = [&](OuterMatch& match) {
    if (long_matches.empty()) return false;
    match = {{long_matches->query, long_matches->reference, long_matches->length}};
    ++long_matches;
    return true;
  };
  SharedSource rest(next_long, long_matches.size(), part_of(progress, 0.9, 1));
  run_tasks(MemoryPlan(job.workspace(), {kLongSearch}).threads(), rest.draws(),
            [&](TaskQueue&) { search_long(job, rest, keep, matches); });
}

}  // namespace exsa
