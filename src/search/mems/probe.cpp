#include "search/mems/probe.h"

#include <algorithm>
#include <array>
#include <bit>

#include "search/mems/letters.h"

namespace exsa {
namespace {

/// Picks without a branch, which in a binary search would be mispredicted every other time.
template <class Number>
Number choose(bool condition, Number if_true, Number if_false) {
  return if_false ^ ((if_true ^ if_false) & -static_cast<Number>(condition));
}

}  // namespace

Probe Probe::longest_match(TextReader& query, Position start, std::uint64_t limit,
                           std::uint64_t reach) {
  const std::uint64_t before = std::min<std::uint64_t>(reach, query.codes().letters_per_word());
  return {.start = start,
          .limit = limit,
          .word = query.word(start),
          .word_before = codes_at(query, start - before, before),
          .extension = reach};
}

Probe Probe::all_ranks(Position start, std::uint64_t length, std::uint64_t word) {
  return {.start = start, .limit = length, .word = word, .goal = Goal::first_rank};
}

Prober::Prober(const Reference& reference, const PackedText& query, std::uint64_t shortest,
               MemoryBudget& budget, const Caching& caching, const Caching& query_caching)
    : shortest_(shortest),
      letter_bits_(query.codes->bits()),
      letters_per_word_(query.codes->letters_per_word()),
      prefix_bits_(reference.index().shape().prefix_bits),
      prefix_letters_(divide_up(prefix_bits_, letter_bits_)),
      prefix_table_(reference.index().prefix_table(budget, caching)),
      suffixes_(reference, budget, caching),
      text_(reference.index().text(), budget, caching),
      query_(query, budget, query_caching) {
  for (unsigned bits = 0; bits <= 64; ++bits) {
    letters_in_bits_[bits] = static_cast<std::uint8_t>(bits / letter_bits_);
  }
}

void Prober::step(Probe& probe) {
  switch (probe.stage) {
    case Probe::Stage::prefix_table:
      return read_prefix_table(probe);
    case Probe::Stage::suffix_array:
      return read_suffix_array(probe);
    case Probe::Stage::text:
      return read_text(probe);
    case Probe::Stage::text_before:
      return read_text_before(probe);
    case Probe::Stage::done:
      return;
  }
}

void Prober::finish_together(std::span<Probe> probes) {
  // All turns take the same step at a time, which the processor predicts. A probe that ends hands
  // its turn to a new one, so the pipeline stays full.
  std::array<Probe*, 32> turns;
  std::size_t active = 0;
  const auto queue = [&](Probe& probe) {
    while (probe.stage != Probe::Stage::suffix_array && probe.stage != Probe::Stage::done) {
      step(probe);
    }
    suffixes_.prefetch(probe.middle());
    turns[active] = &probe;
    active += probe.stage != Probe::Stage::done;
  };
  for (std::size_t next = 0; next < probes.size() || active > 0;) {
    for (; active < turns.size() && next < probes.size(); ++next) {
      const Probe& later = probes[std::min(next + turns.size(), probes.size() - 1)];
      prefix_table_.prefetch(buckets_of(later).begin);
      queue(probes[next]);
    }
    const std::span ready(turns.data(), std::exchange(active, 0));
    for (Probe* probe : ready) {
      read_suffix_array(*probe);
      text_.prefetch(probe->pivot.position);
    }
    for (Probe* probe : ready) {
      if (probe->stage == Probe::Stage::text) read_text(*probe);
      queue(*probe);
    }
  }
}

Span Prober::buckets_of(const Probe& probe) const {
  const std::uint64_t bits = std::min(prefix_bits_, probe.limit * letter_bits_);
  const std::uint64_t key = probe.word >> (64 - bits);
  return {key << (prefix_bits_ - bits), (key + 1) << (prefix_bits_ - bits)};
}

void Prober::read_prefix_table(Probe& probe) {
  const Span buckets = buckets_of(probe);
  probe.open = {prefix_table_[buckets.begin], prefix_table_[buckets.end]};
  probe.shared_below = probe.shared_above = 0;
  choose_next_stage(probe);
}

void Prober::read_suffix_array(Probe& probe) {
  probe.pivot = suffixes_.next(probe.middle(), probe.open.end);
  if (probe.pivot.rank < probe.open.end) {
    probe.stage = Probe::Stage::text;
  } else {
    probe.open.end = probe.middle();
    choose_next_stage(probe);
  }
}

Prober::Comparison Prober::compare(const Probe& probe, Position position) {
  const std::uint64_t most = std::min(probe.limit, text_.next_break(position) - position);
  std::uint64_t shared = std::min(probe.shared_below, probe.shared_above);
  if (shared < letters_per_word_) {
    const std::uint64_t word = text_.word(position);
    shared = letters_in_bits_[std::countl_zero(word ^ probe.word)];
    if (shared >= most) return {most, true};
    if (shared < letters_per_word_) return {shared, word < probe.word};
  }
  shared += text_.common_prefix(position + shared, query_, probe.start + shared, most - shared);
  return {shared,
          shared == most || text_.code(position + shared) < query_.code(probe.start + shared)};
}

void Prober::read_text(Probe& probe) {
  narrow(probe, probe.pivot, probe.middle(), compare(probe, probe.pivot.position));
}

void Prober::narrow(Probe& probe, VisibleSuffixes::Entry pivot, Rank cut,
                    Comparison comparison) const {
  probe.position =
      choose<std::uint64_t>(comparison.shared > probe.length, pivot.position, probe.position);
  probe.length = std::max(probe.length, comparison.shared);
  if (comparison.shared == probe.limit) {
    if (probe.goal == Probe::Goal::longest_match) return conclude_longest_match(probe);
    // The search for the last match will resume above the first one that was met.
    if (probe.matches_met++ == 0) probe.ranks = {pivot.rank + 1, probe.open.end};
    comparison.suffix_is_less = probe.goal == Probe::Goal::last_rank;
  }
  const bool is_less = comparison.suffix_is_less;
  const auto shared = static_cast<std::uint32_t>(std::min(comparison.shared, low_bits(32)));
  probe.open = {choose(is_less, pivot.rank + 1, probe.open.begin),
                choose<std::uint64_t>(is_less, probe.open.end, cut)};
  probe.shared_below = choose(is_less, shared, probe.shared_below);
  probe.shared_above = choose(is_less, probe.shared_above, shared);
  choose_next_stage(probe);
}

void Prober::close(Probe& probe) const {
  probe.open.end = probe.open.begin;
  choose_next_stage(probe);
}

void Prober::choose_next_stage(Probe& probe) const {
  if (probe.open.begin >= probe.open.end && probe.goal == Probe::Goal::first_rank) {
    const Rank first = probe.open.begin;
    if (probe.matches_met > 0) probe.open = probe.ranks;
    probe.ranks.begin = first;
    probe.shared_below = probe.shared_above = 0;
    probe.goal = Probe::Goal::last_rank;
  }
  if (probe.open.begin < probe.open.end) {
    probe.stage = Probe::Stage::suffix_array;
  } else if (probe.goal == Probe::Goal::last_rank) {
    probe.ranks.end = probe.open.begin;
    probe.stage = Probe::Stage::done;
  } else {
    conclude_longest_match(probe);
  }
}

void Prober::conclude_longest_match(Probe& probe) const {
  // Suffixes outside the buckets lack one of the letters that chose them, but may have the others.
  const std::uint64_t outside = std::min(probe.limit, prefix_letters_) - 1;
  if (probe.length < outside) {
    if (outside >= shortest_) {
      probe.limit = outside;
      probe.stage = Probe::Stage::prefix_table;
      return;
    }
    probe.length = outside;
  }
  const bool extends = probe.length >= shortest_ && probe.extension > 0;
  probe.stage = extends ? Probe::Stage::text_before : Probe::Stage::done;
}

void Prober::read_text_before(Probe& probe) {
  const std::uint64_t reach = std::min<std::uint64_t>(probe.extension, probe.position);
  const std::uint64_t near = std::min<std::uint64_t>(reach, letters_per_word_);
  const std::uint64_t difference = codes_at(text_, probe.position - near, near) ^ probe.word_before;
  std::uint64_t shared = letters_in_bits_[std::countr_zero(difference)];
  if (shared >= near) {
    shared = near +
             common_suffix(text_, probe.position - near, query_, probe.start - near, reach - near);
  }
  probe.extension = letters_before(text_, probe.position, shared);
  probe.stage = Probe::Stage::done;
}

}  // namespace exsa
