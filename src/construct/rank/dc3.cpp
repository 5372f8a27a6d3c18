#include "construct/rank/dc3.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "extmem/containers/spool.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "util/pacer.h"

namespace exsa {
namespace {

// A step has three strings open, and two or three sorters. Their weights follow their items.
constexpr MemoryNeed kStrings = fixed_need("three strings", 3 * WordSpool::kMemory);
constexpr MemoryNeed kTriples{"the triples", 1};
constexpr MemoryNeed kOthers{"the suffixes outside the cover", 1};
constexpr MemoryNeed kCover{"the suffixes of the cover", 2};
constexpr MemoryNeed kAssignments{"the names or ranks, by index", 1};

/// A symbol or a rank. Both count from one, and zero lies beyond the end of a string.
struct Symbol {
  std::uint64_t value;
};
using String = Spool<Symbol>;

struct Triple {
  std::array<std::uint64_t, 3> symbols;
  std::uint64_t slot;  ///< The place in the reduced string.
};

struct Assignment {
  std::uint64_t index;
  std::uint64_t value;
};

/// A suffix at a multiple of three, with all that compares it to any other.
struct OtherSuffix {
  std::uint64_t first;
  std::uint64_t rank_after_one;
  std::uint64_t second;
  std::uint64_t rank_after_two;
  std::uint64_t index;
};

/// A suffix of the difference cover, at an index of 1 or 2 modulo three.
struct CoverSuffix {
  std::uint64_t rank;
  std::uint64_t first;
  std::uint64_t second;
  std::uint64_t next_rank;  ///< Of the next suffix of the cover.
  std::uint64_t index;
};

bool precedes(const OtherSuffix& other, const CoverSuffix& cover) {
  if (cover.index % 3 == 1) {
    return std::tie(other.first, other.rank_after_one) < std::tie(cover.first, cover.next_rank);
  }
  return std::tie(other.first, other.second, other.rank_after_two) <
         std::tie(cover.first, cover.second, cover.next_rank);
}

/// Reads part of a string, and then zeros without end.
class PaddedReader {
 public:
  explicit PaddedReader(const String& string, std::uint64_t begin = 0, std::uint64_t end = kAllOnes)
      : reader_(string, begin, end) {}

  std::uint64_t take() {
    if (reader_.empty()) return 0;
    const std::uint64_t value = reader_->value;
    ++reader_;
    return value;
  }

 private:
  String::Reader reader_;
};

/// Streams the indexes of all suffixes in sorted order.
class SuffixMerger {
 public:
  SuffixMerger(Sorter<OtherSuffix>& others, Sorter<CoverSuffix>& cover)
      : others_(others), cover_(cover) {
    choose();
  }

  bool empty() const { return others_.empty() && cover_.empty(); }
  std::uint64_t operator*() const { return other_is_next_ ? others_->index : cover_->index; }
  void operator++() {
    if (other_is_next_) {
      ++others_;
    } else {
      ++cover_;
    }
    choose();
  }

 private:
  void choose() {
    other_is_next_ = !others_.empty() && (cover_.empty() || precedes(*others_, *cover_));
  }

  Sorter<OtherSuffix>& others_;
  Sorter<CoverSuffix>& cover_;
  bool other_is_next_ = false;
};

/// One level of the recursion. The reduced string has the names of the triples at 1, 4, 7, ... and
/// then of those at 2, 5, 8, ... Its first half always ends in a triple that passes the end of the
/// text, if need be one that lies wholly beyond it, so that no comparison runs into the second.
class Level {
 public:
  Level(const String& text, unsigned symbol_bits, unsigned least_bits, Workspace& workspace)
      : text_(text),
        workspace_(workspace),
        half_(divide_up(text.size(), 3)),
        symbol_bits_(symbol_bits),
        least_bits_(least_bits),
        index_bits_(std::max(least_bits, bits_for(text.size() + 1))) {}

  String rank_suffixes(const Progress& progress) {
    begin_steps(part_of(progress, 0, 0.12), 5 * half_);
    auto [reduced, distinct] = name_triples();
    if (distinct < reduced.size()) {
      Level next(reduced, std::max(least_bits_, bits_for(distinct)), least_bits_, workspace_);
      reduced = next.rank_suffixes(part_of(progress, 0.12, 0.78));
      depth_ += next.depth();
    }
    progress(0.78);
    begin_steps(part_of(progress, 0.78, 1), 7 * half_);
    return merge(std::move(reduced));
  }

  /// This level and those that it has called.
  unsigned depth() const { return depth_; }

 private:
  /// A step is one turn of any of the loops below.
  void begin_steps(const Progress& progress, std::uint64_t count) {
    pacer_ = Pacer(progress, {steps_, steps_ + count});
  }
  void count_step() { pacer_.reach(++steps_); }

  String in_index_order(Sorter<Assignment>& assignments) {
    String string(workspace_, {index_bits_});
    for (assignments.sort(); !assignments.empty(); ++assignments) {
      string.push({assignments->value});
      count_step();
    }
    string.finish();
    return string;
  }

  /// Returns the reduced string and the number of distinct names in it.
  std::pair<String, std::uint64_t> name_triples() {
    const MemoryPlan plan(workspace_, {kStrings, kTriples, kAssignments});
    Sorter<Triple> triples(workspace_, plan[kTriples],
                           {symbol_bits_, symbol_bits_, symbol_bits_, index_bits_});
    PaddedReader text(text_, 1);
    std::uint64_t carried = text.take();
    for (std::uint64_t block = 0; block < half_; ++block) {
      const std::array symbols{carried, text.take(), text.take(), text.take()};
      triples.push({{symbols[0], symbols[1], symbols[2]}, block});
      if (3 * block + 2 < text_.size()) {
        triples.push({{symbols[1], symbols[2], symbols[3]}, half_ + block});
      }
      carried = symbols[3];
      count_step();
    }

    Sorter<Assignment> names(workspace_, plan[kAssignments], {index_bits_, index_bits_});
    std::uint64_t name = 0;
    std::array<std::uint64_t, 3> previous{kAllOnes};
    for (triples.sort(); !triples.empty(); ++triples) {
      name += std::exchange(previous, triples->symbols) != triples->symbols;
      names.push({.index = triples->slot, .value = name});
      count_step();
    }
    return {in_index_order(names), name};
  }

  void describe_suffixes(const String& cover_ranks, Sorter<OtherSuffix>& others,
                         Sorter<CoverSuffix>& cover) {
    PaddedReader text(text_);
    PaddedReader ranks_at_one(cover_ranks, 0, half_);
    PaddedReader ranks_at_two(cover_ranks, half_);
    std::uint64_t carried = text.take();
    std::uint64_t carried_rank = ranks_at_one.take();
    for (std::uint64_t index = 0; index < text_.size(); index += 3) {
      const std::array symbols{carried, text.take(), text.take(), text.take()};
      const std::array ranks{carried_rank, ranks_at_two.take(), ranks_at_one.take()};
      others.push({symbols[0], ranks[0], symbols[1], ranks[1], index});
      if (index + 1 < text_.size()) cover.push({ranks[0], symbols[1], 0, ranks[1], index + 1});
      if (index + 2 < text_.size()) {
        cover.push({ranks[1], symbols[2], symbols[3], ranks[2], index + 2});
      }
      carried = symbols[3];
      carried_rank = ranks[2];
      count_step();
    }
  }

  String merge(String cover_ranks) {
    const MemoryPlan plan(workspace_, {kStrings, kOthers, kCover, kAssignments});
    Sorter<OtherSuffix> others(workspace_, plan[kOthers],
                               {symbol_bits_, index_bits_, symbol_bits_, index_bits_, index_bits_});
    Sorter<CoverSuffix> cover(workspace_, plan[kCover],
                              {index_bits_, symbol_bits_, symbol_bits_, index_bits_, index_bits_});
    describe_suffixes(String(std::move(cover_ranks)), others, cover);

    others.sort();
    cover.sort();
    Sorter<Assignment> ranks(workspace_, plan[kAssignments], {index_bits_, index_bits_});
    for (SuffixMerger suffixes(others, cover); !suffixes.empty(); ++suffixes) {
      ranks.push({.index = *suffixes, .value = ranks.size() + 1});
      count_step();
    }
    return in_index_order(ranks);
  }

  const String& text_;
  Workspace& workspace_;
  std::uint64_t half_;
  unsigned symbol_bits_;
  unsigned least_bits_;
  unsigned index_bits_;
  unsigned depth_ = 1;
  Pacer pacer_;
  std::uint64_t steps_ = 0;
};

}  // namespace

unsigned rank_by_dc3(const NameString& names, unsigned least_bits, const File& ranks,
                     Workspace& workspace, const Progress& progress) {
  const unsigned bits = std::max(least_bits, bits_for(names.length));
  String text(workspace, {bits});
  IntegerReader entries = names.read(workspace.memory());
  for (std::uint64_t index = 0; index < names.length; ++index) {
    text.push({NameString::name_of(entries[index]) + 1});
  }
  text.finish();

  Level top(text, bits, least_bits, workspace);
  const String ranked = top.rank_suffixes(progress);
  IntegerWriter writer(ranks, names.entry_bytes(), workspace.memory());
  for (String::Reader rank(ranked); !rank.empty(); ++rank) {
    writer.push(
        NameString::encode(rank->value - 1, NameString::is_unique(entries[writer.index()])));
  }
  writer.flush();
  return top.depth();
}

}  // namespace exsa
