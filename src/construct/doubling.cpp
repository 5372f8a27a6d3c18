#include "construct/doubling.h"

#include <algorithm>
#include <array>
#include <memory>

#include "extmem/scatter.h"
#include "extmem/sorter.h"

namespace exsa {
namespace {

constexpr unsigned kMostNames = 4;

/// A suffix, named by its first `step` symbols. Sorted, it directly precedes the one a step later.
struct NamedSuffix {
  std::uint64_t residue;  ///< The index modulo the step.
  std::uint64_t index;
  std::uint64_t name;
  std::uint64_t unique;
};

/// A suffix's name and those whole steps after it, up to the first unique one. The rest are zero.
struct NameTuple {
  std::array<std::uint64_t, kMostNames> names;
  std::uint64_t index;

  /// Comparing the arrays whole would call memcmp.
  bool ties_with(const NameTuple& other) const {
    std::uint64_t difference = 0;
    for (unsigned at = 0; at < kMostNames; ++at) difference |= names[at] ^ other.names[at];
    return difference == 0;
  }
};

/// The input of the first round, whose step is one.
class InitialNames {
 public:
  InitialNames(const NameString& names, MemoryBudget& budget)
      : entries_(names.read(budget)), length_(names.length) {}

  bool empty() const { return index_ == length_; }
  NamedSuffix operator*() {
    const std::uint64_t entry = entries_[index_];
    return {.index = index_,
            .name = NameString::name_of(entry),
            .unique = NameString::is_unique(entry)};
  }
  void operator++() { ++index_; }

 private:
  IntegerReader entries_;
  std::uint64_t length_;
  std::uint64_t index_ = 0;
};

/// Joins each tied suffix with its successors, which are always next in the input. A unique suffix
/// goes on alone if a tied one can still need it in the next round, and otherwise to `discard`.
template <class Input, class Discard>
void join_names(Input& input, unsigned arity, Sorter<NameTuple>& tuples, Discard discard) {
  // The last suffixes of the current chain of tied ones, which still wait for successors.
  std::array<NamedSuffix, kMostNames> window{};
  std::uint64_t chain = 0;
  const auto push_tuple = [&](std::uint64_t first, std::uint64_t last) {
    NameTuple tuple{.index = window[first % kMostNames].index};
    for (std::uint64_t at = 0; at < kMostNames; ++at) {
      tuple.names[at] = first + at <= last ? window[(first + at) % kMostNames].name : 0;
    }
    tuples.push(tuple);
  };

  for (; !input.empty(); ++input) {
    const NamedSuffix& suffix = window[chain % kMostNames] = *input;
    if (suffix.unique == 0) {
      if (chain + 1 >= arity) push_tuple(chain + 1 - arity, chain);
      ++chain;
      continue;
    }
    for (std::uint64_t first = subtract_or_zero(chain + 1, arity); first < chain; ++first) {
      push_tuple(first, chain);
    }
    if (chain >= arity) {
      push_tuple(chain, chain);
    } else {
      discard(suffix);
    }
    chain = 0;
  }
}

/// Streams sorted tuples as suffixes with refined names, for a round of the given step.
class Renamer {
 public:
  Renamer(Sorter<NameTuple>& tuples, std::uint64_t step) : tuples_(tuples), step_(step) { ++*this; }

  bool empty() const { return empty_; }
  const NamedSuffix& operator*() const { return current_; }

  void operator++() {
    empty_ = tuples_.empty();
    if (empty_) return;
    const NameTuple tuple = *tuples_;
    ++tuples_;
    const bool tied_with_next = !tuples_.empty() && tuples_->ties_with(tuple);

    // All suffixes of a tied name are here, so their ranks count on from that name.
    rank_ = tuple.names[0] == group_ ? rank_ + 1 : tuple.names[0];
    group_ = tuple.names[0];
    current_ = {.residue = tuple.index % step_,
                .index = tuple.index,
                .name = tied_with_previous_ ? current_.name : rank_,
                .unique = !tied_with_previous_ && !tied_with_next};
    tied_with_previous_ = tied_with_next;
  }

 private:
  Sorter<NameTuple>& tuples_;
  std::uint64_t step_;
  std::uint64_t group_ = kAllOnes;
  std::uint64_t rank_ = 0;
  bool tied_with_previous_ = false;
  bool empty_ = false;
  NamedSuffix current_{};
};

/// Runs the rounds, and assigns the rank of each suffix that was tied at first.
void refine(const NameString& names, unsigned bits, Scatter::Writer& ranks, Workspace& workspace,
            const Progress& progress) {
  const unsigned arity = std::clamp(128 / bits - 1, 2U, kMostNames);
  const FieldBits<NameTuple> tuple_bits{bits, bits, arity > 2 ? bits : 0, arity > 3 ? bits : 0,
                                        bits};
  const std::uint64_t memory = workspace.memory().available() / 2;

  auto tuples = std::make_unique<Sorter<NameTuple>>(workspace, memory, tuple_bits);
  {
    InitialNames initial(names, workspace.memory());
    join_names(initial, arity, *tuples, [](const NamedSuffix&) {});
  }
  const std::uint64_t tied_at_first = tuples->size();
  for (std::uint64_t step = arity; tuples->size() > 0; step *= arity) {
    progress(1 - share(tuples->size(), tied_at_first));
    Sorter<NamedSuffix> named(workspace, memory,
                              {std::min(bits, bits_for(step - 1)), bits, bits, 1});
    tuples->sort();
    for (Renamer renamed(*tuples, step); !renamed.empty(); ++renamed) named.push(*renamed);

    tuples = std::make_unique<Sorter<NameTuple>>(workspace, memory, tuple_bits);
    named.sort();
    join_names(named, arity, *tuples,
               [&](const NamedSuffix& suffix) { ranks.assign(suffix.index, suffix.name); });
  }
}

}  // namespace

void rank_by_doubling(const NameString& names, unsigned least_bits, const File& ranks,
                      Workspace& workspace, const Progress& progress) {
  Scatter refined(workspace, names.length, workspace.memory().available() / 4 * 3);
  {
    Scatter::Writer writer(refined, refined.writer_memory());
    refine(names, std::max(least_bits, bits_for(names.length)), writer, workspace, progress);
    writer.finish();
  }
  refined.drain(Scatter::Order::any, [&](std::uint64_t index,
                                         std::span<const std::uint64_t> values) {
    IntegerReader initial = names.read(workspace.memory());
    IntegerWriter writer(ranks, NameString::rank_bytes(names.length), workspace.memory(), index);
    for (const std::uint64_t value : values) {
      const std::uint64_t name = NameString::name_of(initial[index++]);
      writer.push(value == Scatter::kUnset ? name : value);
    }
    writer.flush();
  });
}

}  // namespace exsa
