#include "construct/rank/doubling.h"

#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <optional>

#include "extmem/memory_share.h"
#include "extmem/scatter.h"
#include "extmem/sorter_set.h"
#include "util/pacer.h"
#include "util/span.h"

namespace exsa {
namespace {

// A suffix's name is the number of suffixes whose first `step` symbols are less. A round sorts
// tuples of the names at i, i + step, i + 2 step, ..., which gives names for a longer step. A
// suffix whose name is unique has its final rank, and is discarded once no tied suffix needs its
// name.

constexpr unsigned kMostNames = 4;
/// For the sorters that drain, and as much for those that fill.
constexpr MemoryShare kSorterSetShare{1, 2};

/// A suffix, named by its first `step` symbols. The order of the fields brings i, i + step,
/// i + 2 step, ... together.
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

/// One thread's part of the input of the first round, whose step is one. A tied suffix needs the
/// names after it, so each end of the part is moved forward until it follows a unique name.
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

/// Makes the tuple of each tied suffix from the `arity` names that start with its own in the input.
/// A run of tied suffixes (a "chain") always ends at a unique one. If the chain is so long that the
/// next round will need that name again, it goes on as a tuple of its own, and otherwise to
/// `discard`.
template <class Input, class Discard>
void join_names(Input& input, unsigned arity, SorterSet<NameTuple>& sorters, Pacer pacer,
                Discard discard) {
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

  for (std::uint64_t taken = 0; !input.empty(); ++input) {
    pacer.reach(++taken);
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

    // An old name is the least rank in its group, and the whole group is here, in order.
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
    memory_ = kSorterSetShare.of(workspace.memory().available() - partitions_ * kPartitionMemory);
  }

  /// Assigns the rank of each suffix that is tied at first, and returns the number of rounds.
  unsigned run(const NameString& names, const Progress& progress) {
    // Only the share that is still tied tells how far the work is. Within a round, the same share
    // is reported again and again, which lets the caller cancel.
    double done = 0;
    const Pacer within_round([&](double) { progress(done); }, {0, names.length});
    unsigned rounds = 0;
    join([&](unsigned partition) {
      InitialNames initial(
          names,
          {names.length * partition / partitions_, names.length * (partition + 1) / partitions_},
          workspace_.memory());
      join_names(initial, arity_, *tuples_, within_round, [](const NamedSuffix&) {});
    });
    const std::uint64_t tied_at_first = tuples_->size();
    for (std::uint64_t step = arity_; tuples_->size() > 0; step *= arity_) {
      ++rounds;
      done = 1 - share(tuples_->size(), tied_at_first);
      progress(done);
      SorterSet<NamedSuffix> named(workspace_, partitions_, memory_,
                                   {std::min(bits_, bits_for(step - 1)), bits_, bits_, 1});
      in_each_partition(
          [&](unsigned partition) { rename((*tuples_)[partition], step, named, within_round); });
      join([&](unsigned partition) {
        named[partition].sort();
        join_names(named[partition], arity_, *tuples_, within_round,
                   [&](const NamedSuffix& suffix) {
                     ranks_[partition].assign(suffix.index, suffix.name);
                   });
      });
    }
    for (Scatter::Writer& writer : ranks_) writer.finish();
    return rounds;
  }

 private:
  /// A reader of the initial names, and the feeders.
  static constexpr std::uint64_t kPartitionMemory = 256 * kKiB;

  static void rename(Sorter<NameTuple>& tuples, std::uint64_t step, SorterSet<NamedSuffix>& sorters,
                     Pacer pacer) {
    SorterSet<NamedSuffix>::Feeder named(sorters);
    tuples.sort();
    std::uint64_t taken = 0;
    for (Renamer renamed(tuples, step); !renamed.empty(); ++renamed) {
      named.push((*renamed).residue, *renamed);
      pacer.reach(++taken);
    }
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
  std::uint64_t memory_ = 0;  ///< For each of two sets of sorters.
  std::optional<SorterSet<NameTuple>> tuples_;
};

}  // namespace

unsigned rank_by_doubling(const NameString& names, unsigned least_bits, const File& ranks,
                          Workspace& workspace, const Progress& progress) {
  Scatter refined(workspace, names.length, Scatter::kDrainShare.of(workspace.memory().available()));
  const unsigned rounds =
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
  return rounds;
}

}  // namespace exsa
