#include "search/mems/seed_join.h"

#include <algorithm>
#include <numeric>

namespace exsa {
namespace {

using RunWords = std::array<std::uint64_t, SeedRun::kWords>;

/// A key has up to this many words, in the alphabet with the widest letters.
constexpr std::size_t kMostKeyWords = Lookup::kLongestKey * 7 / 64;

/// Visits `count` runs but those whose flank is `passed`. They must be sorted by that flank.
template <class Getter, class Visitor>
void visit_others(std::size_t count, Getter run_at, std::uint64_t SeedFlanks::*flank,
                  std::uint64_t passed, Visitor visit) {
  std::size_t low = 0;
  for (; low < count && run_at(low).flanks.*flank != passed; ++low) visit(run_at(low));
  for (; low < count && run_at(count - 1).flanks.*flank != passed; --count)
    visit(run_at(count - 1));
}

}  // namespace

SeedGrouper::SeedGrouper(const MatchingJob& job, const SeedShape& shape, Lookups& lookups)
    : shape_(shape),
      query_(job.queries.text(), job.workspace().memory(), Caching::random(128 * kKiB)),
      asker_(lookups),
      most_runs_((lookups.most_words() - kMostKeyWords) / SeedRun::kWords) {}

void SeedGrouper::add(std::uint64_t word, const SeedFlanks& flanks, Position position) {
  if (runs_.size() == most_runs_ || !is_latest_seed(word, position)) {
    ask_for_group();
    word_ = word;
  } else if (SeedRun& run = runs_.back(); run.flanks == flanks && run.count < SeedRun::kMostCount) {
    if (run.count == 1) run.stride = (position - run.first) & low_bits(40);
    if (position == run.first + std::uint64_t{run.count} * run.stride) {
      ++run.count;
      return;
    }
  }
  runs_.push_back({.flanks = flanks, .first = position & low_bits(40), .count = 1});
}

bool SeedGrouper::is_latest_seed(std::uint64_t word, Position position) {
  if (runs_.empty() || word != word_) return false;
  const std::uint64_t length = shape_.length();
  return length <= query_.codes().letters_per_word() ||
         query_.common_prefix(std::uint64_t{runs_[0].first}, query_, position, length) == length;
}

void SeedGrouper::ask_for_group() {
  if (runs_.empty()) return;
  words_.clear();
  if (shape_.length() <= query_.codes().letters_per_word()) {
    words_.push_back(word_);
  } else {
    append_key(query_, std::uint64_t{runs_[0].first}, shape_.length(), words_);
  }
  const auto key_words = static_cast<std::uint32_t>(words_.size());
  order_.resize(runs_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, {}, [&](std::uint32_t run) { return runs_[run].flanks.right; });
  for (std::size_t at = 0; at < runs_.size(); ++at) {
    runs_[at].by_right_flank = order_[at] & low_bits(24);
    for (const std::uint64_t word : std::bit_cast<RunWords>(runs_[at])) words_.push_back(word);
  }
  asker_.ask({.words = words_,
              .tag = key_words,
              .key_length = static_cast<std::uint8_t>(shape_.length())});
  runs_.clear();
}

void SeedGrouper::finish() {
  ask_for_group();
  asker_.finish();
}

SeedJoin::SeedJoin(const MatchingJob& job, const SeedShape& shape, TextReader& reference,
                   MatchSorter& matches, SharedSorter<MatchEdge>& edges)
    : job_(job), shape_(shape), reference_(reference), matches_(matches), edges_(edges) {}

void SeedJoin::visit(const Lookup& lookup, const Found& found) {
  constexpr std::size_t kAhead = 12;  // Enough prefetches to hide a miss.
  for (std::size_t at = 0; at < found.positions.size() + kAhead; ++at) {
    if (at < found.positions.size()) reference_.prefetch(found.positions[at]);
    if (at >= kAhead) join(lookup.words.subspan(lookup.tag), found.positions[at - kAhead]);
  }
}

void SeedJoin::join(std::span<const std::uint64_t> runs, Position position) {
  const SeedFlanks flanks = shape_.flanks(reference_, position);
  // Seeds whose flank equals the reference's are skipped. Where a break cuts the reference's flank,
  // it is set to zero, which equals no flank.
  const std::uint64_t left = shape_.is_whole(flanks.left) ? flanks.left : 0;
  const std::uint64_t right = shape_.is_whole(flanks.right) ? flanks.right : 0;
  const std::size_t count = runs.size() / SeedRun::kWords;
  const auto by_left = [&](std::size_t at) {
    return load<SeedRun>(std::as_bytes(runs.subspan(at * SeedRun::kWords)).data());
  };
  visit_others(count, by_left, &SeedFlanks::left, left,
               [&](const SeedRun& run) { emit(run, position, flanks); });
  if (left == 0) return;
  const auto by_right = [&](std::size_t at) { return by_left(by_left(at).by_right_flank); };
  visit_others(count, by_right, &SeedFlanks::right, right, [&](const SeedRun& run) {
    if (run.flanks.left == left) emit(run, position, flanks);
  });
}

void SeedJoin::emit(const SeedRun& run, Position position, const SeedFlanks& flanks) {
  const std::uint64_t before = shape_.equal_left(run.flanks.left, flanks.left);
  const std::uint64_t after = shape_.equal_right(run.flanks.right, flanks.right);
  const std::uint64_t length = before + shape_.length() + after;
  if (length < job_.min_length && before < shape_.step() && after < shape_.step()) return;
  for (std::uint64_t copy = 0; copy < run.count; ++copy) {
    const ExactMatch match{run.first + copy * run.stride - before, position - before, length};
    if (before == shape_.step()) {
      edges_.push(edge(match.query + length, match.reference + length));
    } else if (after == shape_.step()) {
      edges_.push(edge(match.query, match.reference));
    } else {
      matches_.push(match);
    }
  }
}

MatchEdge SeedJoin::edge(Position query, Position reference) const {
  return {.diagonal = reference + job_.queries.text().length - query, .query = query};
}

void SeedJoin::finish() {
  matches_.flush();
  edges_.flush();
}

}  // namespace exsa
