#include "search/patterns/primer_pairing.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// The search needs the other three quarters of the budget.
constexpr std::uint64_t kBudgetPerPrimerByte = 4;

}  // namespace

PrimerPairing::PrimerPairing(PrimerTable& table, Workspace& workspace) {
  read(table, workspace);
  by_name_.resize(primers_.size());
  std::iota(by_name_.begin(), by_name_.end(), 0);
  std::ranges::sort(by_name_, {}, [&](std::size_t place) {
    const SinglePrimer& primer = primers_[place].primer;
    return std::tie(primer.name.stem, primer.name.is_reverse, primer.name.number, primer.line);
  });
  for (Span stem; stem.end < by_name_.size(); stem.begin = stem.end) {
    while (stem.end < by_name_.size() && name_at(stem.end).stem == name_at(stem.begin).stem)
      ++stem.end;
    pair_stem(stem);
  }
  pair_lone_primers(table.input());
}

void PrimerPairing::read(PrimerTable& table, Workspace& workspace) {
  // Its place in `by_name_`, and what the allocator adds to its strings.
  constexpr std::uint64_t kSpareBytes = 96;
  const std::uint64_t most_bytes = workspace.memory().capacity() / kBudgetPerPrimerByte;
  std::uint64_t count = 0;
  std::uint64_t bytes = 0;
  for (SinglePrimer primer; table.next(primer); ++count) {
    bytes += sizeof(Entry) + kSpareBytes + 2 * primer.name.text.size() + primer.letters.size();
    if (bytes <= most_bytes) primers_.push_back({.primer = primer});
  }
  if (bytes > most_bytes) {
    table.input().refuse(
        fmt::format("pairing {} primers by name needs more memory; {}, or give a pair on each line",
                    format_count(count), advise_memory(kBudgetPerPrimerByte * bytes)));
  }
  lease_ = MemoryLease(workspace.memory(), bytes);
}

void PrimerPairing::pair_stem(Span stem) {
  std::size_t middle = stem.begin;
  while (middle < stem.end && !name_at(middle).is_reverse) ++middle;
  if (middle == stem.begin || middle == stem.end) {
    for (std::size_t rank = stem.begin; rank < stem.end; ++rank) {
      primers_[by_name_[rank]].rank_if_lone = rank;
    }
    return;
  }
  const std::size_t forwards = middle - stem.begin;
  bool has_numbers = forwards == stem.end - middle;
  for (std::size_t rank = stem.begin; has_numbers && rank < middle; ++rank) {
    has_numbers = name_at(rank).number == name_at(rank + forwards).number &&
                  (rank == stem.begin || name_at(rank).number != name_at(rank - 1).number);
  }
  for (std::size_t rank = stem.begin; rank < middle; ++rank) {
    primers_[by_name_[rank]].partners =
        has_numbers ? Span{rank + forwards, rank + forwards + 1} : Span{middle, stem.end};
    if (!has_numbers) name_at(rank).number.clear();
  }
}

void PrimerPairing::pair_lone_primers(TextInput& input) {
  for (std::size_t place = 0; place < primers_.size(); ++place) {
    if (!primers_[place].rank_if_lone) continue;
    SinglePrimer& lone = primers_[place].primer;
    const Entry* const next = place + 1 < primers_.size() ? &primers_[place + 1] : nullptr;
    if (next == nullptr || !next->rank_if_lone ||
        !are_named_by_position(lone.name, next->primer.name)) {
      input.refuse(lone.line,
                   fmt::format("the primer {} has no partner; add one named {}, or give a name and "
                               "both primers on each line",
                               in_quotes(lone.name.text),
                               in_quotes(lone.name.stem + (lone.name.is_reverse ? "_F" : "_R"))));
    }
    input.warn_once(lone.line,
                    "paired primers that are named by position, such as 515F, with the next row");
    lone.name.stem = lone.name.text + '/' + next->primer.name.text;
    lone.name.number.clear();
    primers_[place++].partners = {*next->rank_if_lone, *next->rank_if_lone + 1};
  }
}

bool PrimerPairing::next(PrimerPair& pair) {
  while (next_ < primers_.size() && primers_[next_].partners.size() == 0) ++next_;
  if (next_ == primers_.size()) return false;
  const SinglePrimer& forward = primers_[next_].primer;
  Span& partners = primers_[next_].partners;
  pair.name = forward.name.stem + (forward.name.number.empty() ? "" : '_' + forward.name.number);
  pair.forward = forward.letters;
  pair.reverse = primers_[by_name_[partners.begin++]].primer.letters;
  return true;
}

}  // namespace exsa
