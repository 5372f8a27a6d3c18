#include "analysis/substrings/substrings.h"

#include <fmt/format.h>

#include <array>
#include <mutex>

#include "analysis/scan/genome_map.h"
#include "analysis/scan/interval_stack.h"
#include "analysis/scan/pieces.h"
#include "exsa/error.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "text/text_reader.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr Setting kGoodLettersSetting{.field = "options.good_letters", .flag = "--good-letters"};

/// An edge of the suffix tree: the strings at `position` of more than `above` letters, up to
/// `depth`. They all occur equally often, and each distinct substring lies on just one edge. In
/// "banana", "an" and "ana" make up the edge with position 1, above 1 and depth 3.
struct Edge {
  static constexpr std::uint64_t kLeaf = 0;  ///< The depth of an edge that runs to the next break.

  std::uint64_t position;
  std::uint64_t above;
  std::uint64_t depth;
};

/// The genomes that the options name, as positions.
struct Scope {
  Span of;
  Span in;
  std::optional<std::uint64_t> occurrences;
};

Scope resolve(const StoredIndex& index, const SubstringOptions& options, MemoryBudget& budget) {
  Catalog catalog(index, budget);
  const auto positions = [&](const std::optional<std::string>& genome, Span otherwise) {
    return genome ? genome_positions(catalog, catalog.find_genome(*genome)) : otherwise;
  };
  const Span of = positions(options.of, {0, index.shape().forward_length()});
  return {.of = of, .in = positions(options.in, of), .occurrences = options.occurrences};
}

struct Leaves {
  Position witness;  ///< Where one of them starts within `of`; all ones if none does.
  std::uint64_t occurrences;

  void append(const Leaves& more) {
    witness = std::min(witness, more.witness);
    occurrences += more.occurrences;
  }
};

/// Calls `visit(edge)` for the wanted strings among those that `ranks` start with.
template <class Visitor>
void for_each_edge(const Scope& scope, Span ranks, RankReader& reader,
                   IntervalStack<Leaves>& intervals, Visitor&& visit) {
  if (!scope.occurrences) {
    // No tree is needed then: the new strings of a suffix are its prefixes that are longer than its
    // LCP with the suffix before.
    return reader.for_each_leaf(
        ranks, [&](Position position) { return scope.of.contains(position); },
        [&](const Leaf& leaf) {
          visit(Edge{leaf.position, leaf.lcp_before, Edge::kLeaf});
          return true;
        });
  }
  const auto consider = [&](std::uint64_t depth, std::uint64_t above, const Leaves& leaves) {
    if (leaves.witness != kAllOnes && leaves.occurrences == scope.occurrences) {
      visit(Edge{leaves.witness, above, depth});
    }
  };
  reader.for_each_leaf(
      ranks, [&](Position at) { return scope.of.contains(at) || scope.in.contains(at); },
      [&](const Leaf& leaf) {
        const Leaves alone{
            .witness = scope.of.contains(leaf.position) ? leaf.position : Position{kAllOnes},
            .occurrences = scope.in.contains(leaf.position)};
        consider(Edge::kLeaf, std::max(leaf.lcp_before, leaf.lcp_after), alone);
        intervals.add(alone, leaf.lcp_after, consider);
        return true;
      });
}

/// The depths of all wanted leaves together, which the breaks tell without a look at any leaf.
Uint128 sum_leaf_depths(const StoredIndex& index, const Scope& scope, MemoryBudget& budget) {
  TextReader text(index.text(), budget, Caching::sequential());
  Uint128 sum = 0;
  text.for_each_stretch(scope.of.begin, scope.of.end, [&](Position begin, Position end) {
    if (scope.occurrences && *scope.occurrences != (scope.in.contains(begin) ? 1 : 0)) return;
    sum += Uint128{end - begin} * (end - begin + 1) / 2;
  });
  return sum;
}

Uint128 count_all(const StoredIndex& index, const Scope& scope, Workspace& workspace,
                  const Progress& progress) {
  Uint128 total = sum_leaf_depths(index, scope, workspace.memory());
  std::mutex mutex;
  scan_pieces(index, workspace,
              {.ranks = all_ranks(index), .depth = 1, .threads = workspace.threads()}, progress,
              [&](RankReader& reader, const NextPiece& next_piece) {
                IntervalStack<Leaves> intervals(workspace);
                Uint128 sum = 0;  // It may wrap around, as the leaves' depths are in the total.
                while (const auto piece = next_piece()) {
                  for_each_edge(scope, *piece, reader, intervals,
                                [&](const Edge& edge) { sum += Uint128{edge.depth} - edge.above; });
                }
                const std::lock_guard lock(mutex);
                total += sum;
              });
  return total;
}

/// A window that slides along the text: at each position, the longest string that has no more bad
/// letters than are allowed.
class GoodWindow {
 public:
  GoodWindow(const StoredIndex& index, MemoryBudget& budget, const SubstringOptions& options)
      : head_(index.text(), budget, Caching::sequential()),
        tail_(index.text(), budget, Caching::sequential()),
        most_bad_(options.max_bad) {
    is_bad_.fill(true);
    const std::string letters = options.good_letters.value_or("");
    for (const char letter : letters) {
      const std::uint8_t code = index.codes().code(letter);
      if (!LetterCodes::is_letter(code)) {
        throw UsageError(fmt::format("{} cannot be {}; give only letters of the {} alphabet",
                                     kGoodLettersSetting.name(), in_quotes(letters),
                                     alphabet_name(index.shape().alphabet)));
      }
      is_bad_[code] = false;
    }
  }

  /// Positions must not descend.
  std::uint64_t length_at(Position position) {
    if (position >= window_.end) {
      window_ = {position, position};
      bad_ = 0;
    }
    for (; window_.begin < position; ++window_.begin) bad_ -= is_bad_[tail_.code(window_.begin)];
    for (const Position stop = tail_.next_break(position); window_.end < stop; ++window_.end) {
      const bool is_bad = is_bad_[head_.code(window_.end)];
      if (bad_ + is_bad > most_bad_) break;
      bad_ += is_bad;
    }
    return window_.size();
  }

 private:
  TextReader head_;
  TextReader tail_;
  std::uint64_t most_bad_;
  std::array<bool, LetterCodes::kBreak> is_bad_{};
  Span window_;
  std::uint64_t bad_ = 0;
};

Uint128 count_good(const StoredIndex& index, const Scope& scope, GoodWindow window,
                   Workspace& workspace, const Progress& progress) {
  constexpr double kScanned = 0.6;
  RankReader reader(index, workspace.memory());
  reader.follow(all_ranks(index), part_of(progress, 0, kScanned));
  IntervalStack<Leaves> intervals(workspace);
  const unsigned bits = index.shape().position_bits();
  Sorter<Edge> edges(workspace,
                     MemoryPlan(workspace, {{"the edges", 3}, {"their tables", 1}}).first(),
                     {bits, bits, scope.occurrences ? bits : 1});
  for_each_edge(scope, all_ranks(index), reader, intervals,
                [&](const Edge& edge) { edges.push(edge); });
  Uint128 total = 0;
  Pacer pacer(part_of(progress, kScanned, 1), scope.of);
  for (edges.sort(); !edges.empty(); ++edges) {
    pacer.reach(edges->position);
    const std::uint64_t good = window.length_at(edges->position);
    total += subtract_or_zero(edges->depth == Edge::kLeaf ? good : std::min(good, edges->depth),
                              edges->above);
  }
  pacer.finish();
  return total;
}

}  // namespace

Uint128 count_substrings(const StoredIndex& index, const SubstringOptions& options,
                         Workspace& workspace, const Progress& progress) {
  constexpr Setting kIn{.field = "options.in", .flag = "--in"};
  constexpr Setting kOccurrences{.field = "options.occurrences", .flag = "--occurrences"};
  if (options.in && !options.occurrences) {
    throw UsageError(fmt::format("{} says where to count occurrences; add {}", kIn.name(),
                                 kOccurrences.with("K")));
  }
  const Scope scope = resolve(index, options, workspace.memory());
  if (!options.good_letters) return count_all(index, scope, workspace, progress);
  return count_good(index, scope, GoodWindow(index, workspace.memory(), options), workspace,
                    progress);
}

LargeCount count_substrings(const Index& index, const SubstringOptions& options,
                            const Resources& resources) {
  Workspace workspace(resources);
  const Uint128 count =
      count_substrings(index.stored(), options, workspace, workspace.monitor().phase("count"));
  return {.high = static_cast<std::uint64_t>(count >> 64),
          .low = static_cast<std::uint64_t>(count)};
}

std::string LargeCount::to_string() const { return fmt::format("{}", Uint128{high} << 64 | low); }

}  // namespace exsa
