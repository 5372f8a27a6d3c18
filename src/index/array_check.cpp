#include "index/array_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/access/text_fetcher.h"
#include "index/branch_table.h"
#include "index/lcp_reader.h"
#include "text/text_reader.h"
#include "util/pacer.h"
#include "util/rebuild_advice.h"

namespace exsa {
namespace {

[[noreturn]] void throw_wrong(const StoredIndex& index, Part part, std::uint64_t entry) {
  throw IndexError(fmt::format("{}: the array is wrong for the text at or near entry {}; {}",
                               index.file(part).path().string(), entry, rebuild_advice()));
}

/// An LCP value above the branch of the same rank, in one integer.
constexpr unsigned kBranchShift = 8;

std::optional<BranchReader> branches_if_any(const StoredIndex& index, MemoryBudget& budget,
                                            const Caching& caching) {
  if (!index.has(Part::branches)) return std::nullopt;
  return BranchReader(index, budget, caching);
}

/// Walks the suffixes that start with one letter, and compares them with what they should be.
class LetterCursor {
 public:
  LetterCursor(const StoredIndex& index, unsigned letter, Rank begin, Rank end,
               MemoryBudget& budget)
      : index_(index),
        suffixes_(index.suffix_array(budget, kCaching)),
        lcp_(index, budget, kCaching),
        branches_(branches_if_any(index, budget, kCaching)),
        letter_(letter),
        begin_(begin),
        next_(begin),
        end_(end) {}

  /// `packed_lcp` is the LCP and the branch that this suffix and the one before would have without
  /// their first letter.
  void expect(Position position, std::uint64_t packed_lcp) {
    if (next_ == end_ || suffixes_[next_] != position) throw_wrong(index_, Part::sa, next_);
    if (lcp_[next_] != (next_ == begin_ ? 0 : (packed_lcp >> kBranchShift) + 1)) {
      wrong_lcp_ = std::min(wrong_lcp_, next_);
    }
    if (branches_ &&
        (*branches_)[next_] != (next_ == begin_ ? letter_ : packed_lcp & low_bits(kBranchShift))) {
      wrong_branch_ = std::min(wrong_branch_, next_);
    }
    ++next_;
  }

  void expect_end() const {
    if (next_ != end_) throw_wrong(index_, Part::sa, next_);
  }
  /// Reported later, since a wrong suffix array makes right values look wrong.
  void expect_right_lcp() const {
    if (wrong_lcp_ != kAllOnes) throw_wrong(index_, Part::lcp, wrong_lcp_);
  }
  void expect_right_branches() const {
    if (wrong_branch_ != kAllOnes) throw_wrong(index_, Part::branches, wrong_branch_);
  }

 private:
  static constexpr Caching kCaching{.bytes = 0, .block_bytes = 16 * kKiB};

  const StoredIndex& index_;
  SuffixArrayReader suffixes_;
  LcpReader lcp_;
  std::optional<BranchReader> branches_;
  unsigned letter_;
  Rank begin_;
  Rank next_;
  Rank end_;
  Rank wrong_lcp_ = kAllOnes;
  Rank wrong_branch_ = kAllOnes;
};

std::vector<LetterCursor> make_cursors(const StoredIndex& index, TextReader& text,
                                       MemoryBudget& budget, const Progress& progress) {
  Pacer pacer(progress, {0, text.length()});
  std::vector<std::uint64_t> counts(std::size_t{1} << index.codes().bits());
  text.for_each_stretch(0, text.length(), [&](Position begin, Position end) {
    for (; begin < end; ++begin) {
      pacer.reach(begin);
      ++counts[text.code(begin)];
    }
  });
  std::vector<LetterCursor> cursors;
  Rank begin = 0;
  for (unsigned code = 0; code < index.codes().size(); begin += counts[code++]) {
    cursors.emplace_back(index, code, begin, begin + counts[code], budget);
  }
  if (begin != index.shape().suffix_count) throw_wrong(index, Part::sa, begin);
  return cursors;
}

void check_order_and_lcp(const StoredIndex& index, Workspace& workspace, const Progress& progress) {
  constexpr double kCounted = 0.1;
  constexpr double kAsked = 0.3;
  constexpr double kAnswered = 0.45;
  MemoryBudget& budget = workspace.memory();
  TextReader text(index.text(), budget, Caching::sequential());
  std::vector<LetterCursor> cursors =
      make_cursors(index, text, budget, part_of(progress, 0, kCounted));
  text.for_each_stretch(0, text.length(), [&](Position, Position end) {
    cursors[text.code(end - 1)].expect(end - 1, 0);
  });

  const Rank count = index.shape().suffix_count;
  SuffixArrayReader suffixes = index.suffix_array(budget, Caching::sequential());
  LcpReader lcp(index, budget, Caching::sequential());
  auto branches = branches_if_any(index, budget, Caching::sequential());
  LetterFetcher letters(index, workspace,
                        MemoryPlan(workspace, {{"the queues", 3}, {"their tables", 1}}).first());
  Pacer asking(part_of(progress, kCounted, kAsked), {0, count});
  for (Rank rank = 0; rank < count; ++rank) {
    asking.reach(rank);
    if (suffixes[rank] >= text.length()) throw_wrong(index, Part::sa, rank);
    letters.ask_before(suffixes[rank]);
  }
  letters.answer(part_of(progress, kAsked, kAnswered));

  // For each letter, the least LCP since the last suffix that it precedes. Of equal values, the
  // latest gives the branch.
  std::vector<std::uint64_t> least(cursors.size(), 0);
  Pacer checking(part_of(progress, kAnswered, 1), {0, count});
  for (Rank rank = 0; rank < count; ++rank) {
    checking.reach(rank);
    const std::uint64_t value = lcp[rank] << kBranchShift;
    const std::uint64_t packed_lcp = value | (branches ? (*branches)[rank] : 0);
    for (std::uint64_t& minimum : least) minimum = value <= minimum ? packed_lcp : minimum;
    if (const std::uint8_t code = letters.next(); code < cursors.size()) {
      cursors[code].expect(suffixes[rank] - 1, std::exchange(least[code], kAllOnes));
    }
  }
  for (const LetterCursor& cursor : cursors) cursor.expect_end();
  for (const LetterCursor& cursor : cursors) cursor.expect_right_lcp();
  for (const LetterCursor& cursor : cursors) cursor.expect_right_branches();
}

/// As the suffixes are sorted, a slot is right if its first and its last suffix belong to it.
void check_prefix_table(const StoredIndex& index, Workspace& workspace, const Progress& progress) {
  struct Claim {
    Position position;
    std::uint64_t slot;
  };
  const IndexShape& shape = index.shape();
  MemoryBudget& budget = workspace.memory();
  IntegerReader table = index.prefix_table(budget, Caching::sequential());
  SuffixArrayReader suffixes = index.suffix_array(budget, Caching::sequential());
  TextReader text(index.text(), budget, Caching::sequential());
  Sorter<Claim> claims(workspace, std::min(budget.available(), 64 * kMiB),
                       {shape.position_bits(), static_cast<unsigned>(shape.prefix_bits)});

  const std::uint64_t slots = table.size() - 1;
  if (table[0] != 0 || table[slots] != shape.suffix_count) throw_wrong(index, Part::prefixes, 0);
  Pacer claiming(part_of(progress, 0, 0.5), {0, slots});
  for (std::uint64_t slot = 0; slot < slots; ++slot) {
    claiming.reach(slot);
    const Rank begin = table[slot];
    const Rank end = table[slot + 1];
    if (end < begin || end > shape.suffix_count) throw_wrong(index, Part::prefixes, slot + 1);
    if (begin == end) continue;
    claims.push({suffixes[begin], slot});
    claims.push({suffixes[end - 1], slot});
  }
  Pacer checking(part_of(progress, 0.5, 1), {0, text.length()});
  for (claims.sort(); !claims.empty(); ++claims) {
    checking.reach(claims->position);
    const std::uint64_t length = text.next_break(claims->position) - claims->position;
    const std::uint64_t prefix =
        text.word(claims->position) & high_bits(length * index.codes().bits());
    if (prefix >> (64 - shape.prefix_bits) != claims->slot) {
      throw_wrong(index, Part::prefixes, claims->slot);
    }
  }
}

}  // namespace

void check_arrays(const StoredIndex& index, Workspace& workspace, const Progress& progress) {
  check_order_and_lcp(index, workspace, part_of(progress, 0, 0.85));
  check_prefix_table(index, workspace, part_of(progress, 0.85, 1));
}

}  // namespace exsa
