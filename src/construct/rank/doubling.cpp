#include "construct/rank/doubling.h"

#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <optional>

#include "extmem/scatter.h"
#include "extmem/sorter_set.h"
#include "util/span.h"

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

/// Part of the input of the first round, whose step is one. Both ends move on to where a unique
/// name precedes them, so that no chain of tied suffixes is cut.
class InitialNames {
 public:
  InitialNames(const NameString& names, Span part, MemoryBudget& budget)
      : entries_(names.read(budget)),
        index_(chain_start(part.begin)),
        end_(chain_start(part.end)) {}

  bool empty() const { return index_ == end_; }
  NamedSuffix operator*() {
    const std::uint64_t entry = entries_[index_];
    return {.index = index_,
            .name = NameString::name_of(entry),
            .unique = NameString::is_unique(entry)};
  }
  void operator++() { ++index_; }

 private:
  std::uint64_t chain_start(std::uint64_t index) {
    while (index > 0 && !NameString::is_unique(entries_[index - 1])) ++index;
    return index;
  }

  IntegerReader entries_;
  std::uint64_t index_;
  std::uint64_t end_;
};

/// Joins each tied suffix with its successors, which are always next in the input. A unique suffix
/// goes on alone if a tied one can still need it in the next round, and otherwise to `discard`.
template <class Input, class Discard>
void join_names(Input& input, unsigned arity, SorterSet<NameTuple>& sorters, Discard discard) {
  SorterSet<NameTuple>::Feeder tuples(sorters);
  // The last suffixes of the current chain of tied ones, which still wait for successors.
  std::array<NamedSuffix, kMostNames> window{};
  std::uint64_t chain = 0;
  const auto push_tuple = [&](std::uint64_t first, std::uint64_t last) {
    NameTuple tuple{.index = window[first % kMostNames].index};
    for (std::uint64_t at = 0; at < kMostNames; ++at) {
      tuple.names[at] = first + at <= last ? window[(first + at) % kMostNames].name : 0;
    }
    tuples.push(tuple.names[0], tuple);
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
  tuples.flush();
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

/// Runs the rounds in partitions, one to a thread. Suffixes of one name meet in a partition to be
/// renamed, and those of one residue to be joined.
class Rounds {
 public:
  Rounds(unsigned bits, Scatter& ranks, Workspace& workspace)
      : workspace_(workspace),
        bits_(bits),
        arity_(std::clamp(128 / bits - 1, 2U, kMostNames)),
        // The second round has no more residues than that.
        partitions_(std::min(workspace.threads(), arity_)) {
    while (ranks_.size() < partitions_) ranks_.emplace_back(ranks, ranks.writer_memory());
    memory_ = (workspace.memory().available() - partitions_ * kPartitionMemory) / 2;
  }

  /// Assigns the rank of each suffix that is tied at first.
  void run(const NameString& names, const Progress& progress) {
    join([&](unsigned partition) {
      InitialNames initial(
          names,
          {names.length * partition / partitions_, names.length * (partition + 1) / partitions_},
          workspace_.memory());
      join_names(initial, arity_, *tuples_, [](const NamedSuffix&) {});
    });
    const std::uint64_t tied_at_first = tuples_->size();
    for (std::uint64_t step = arity_; tuples_->size() > 0; step *= arity_) {
      progress(1 - share(tuples_->size(), tied_at_first));
      SorterSet<NamedSuffix> named(workspace_, partitions_, memory_,
                                   {std::min(bits_, bits_for(step - 1)), bits_, bits_, 1});
      in_each_partition([&](unsigned partition) { rename((*tuples_)[partition], step, named); });
      join([&](unsigned partition) {
        named[partition].sort();
        join_names(named[partition], arity_, *tuples_, [&](const NamedSuffix& suffix) {
          ranks_[partition].assign(suffix.index, suffix.name);
        });
      });
    }
    for (Scatter::Writer& writer : ranks_) writer.finish();
  }

 private:
  /// A reader of the initial names, and the feeders.
  static constexpr std::uint64_t kPartitionMemory = 256 * kKiB;

  static void rename(Sorter<NameTuple>& tuples, std::uint64_t step,
                     SorterSet<NamedSuffix>& sorters) {
    SorterSet<NamedSuffix>::Feeder named(sorters);
    tuples.sort();
    for (Renamer renamed(tuples, step); !renamed.empty(); ++renamed)
      named.push((*renamed).residue, *renamed);
    named.flush();
  }

  void join(const std::function<void(unsigned)>& fill_tuples) {
    tuples_.emplace(
        workspace_, partitions_, memory_,
        FieldBits<NameTuple>{bits_, bits_, arity_ > 2 ? bits_ : 0, arity_ > 3 ? bits_ : 0, bits_});
    in_each_partition(fill_tuples);
  }

  void in_each_partition(const std::function<void(unsigned)>& work) const {
    run_tasks(partitions_, partitions_, [&](TaskQueue& partitions) {
      while (const auto partition = partitions.next()) work(static_cast<unsigned>(*partition));
    });
  }

  Workspace& workspace_;
  unsigned bits_;
  unsigned arity_;
  unsigned partitions_;
  std::deque<Scatter::Writer> ranks_;
  std::uint64_t memory_ = 0;  ///< For the sorters that drain, and as much for those that fill.
  std::optional<SorterSet<NameTuple>> tuples_;
};

}  // namespace

void rank_by_doubling(const NameString& names, unsigned least_bits, const File& ranks,
                      Workspace& workspace, const Progress& progress) {
  Scatter refined(workspace, names.length, workspace.memory().available() / 4 * 3);
  Rounds(std::max(least_bits, bits_for(names.length)), refined, workspace).run(names, progress);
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
