#include "analysis/extensions/common_extension.h"

#include <algorithm>
#include <utility>

#include "extmem/containers/range_minimum.h"
#include "extmem/merge/memory_sort.h"
#include "index/access/index_access.h"
#include "index/lcp_reader.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

constexpr std::uint64_t kUnanswered = kAllOnes;

/// Compares letters for as long as that costs less, over all questions, than a scan of the index.
/// Returns the number of questions that are left.
std::size_t compare_directly(const StoredIndex& stored, std::span<ExtensionQuestion> questions,
                             Workspace& workspace, const Progress& progress) {
  const IndexAccess access(stored, workspace, {fixed_need("two readers of the text", kMiB)});
  const StoredIndex& index = access.index();
  const std::uint64_t scan_cost = workspace.buffer_bytes(index.file(Part::sa).size());
  const bool can_look = access.text_fits() || questions.size() * 2 * kPageBytes < scan_cost;
  const std::uint64_t limit = can_look ? 4 * scan_cost / questions.size() : 0;

  TextReader first(index.text(), workspace.memory(), Caching::random(256 * kKiB));
  TextReader second(index.text(), workspace.memory(), Caching::random(256 * kKiB));
  std::size_t left = 0;
  Pacer pacer(progress, {0, questions.size()});
  for (ExtensionQuestion& question : questions) {
    pacer.reach(&question - questions.data());
    if (question.first == question.second) {
      question.length = first.next_break(question.first) - question.first;
      continue;
    }
    if (limit > 0) {
      question.length = first.common_prefix(question.first, second, question.second, limit);
    }
    if (limit == 0 || question.length == limit) {
      question.length = kUnanswered;
      ++left;
    }
  }
  return left;
}

/// The positions that the open questions ask about. A position's place is its number among them in
/// the order of their suffixes.
class AskedSuffixes {
 public:
  /// The place of a break, which has no rank.
  static constexpr std::uint64_t kNoPlace = kAllOnes;

  AskedSuffixes(std::span<const ExtensionQuestion> questions, std::size_t open,
                MemoryBudget& budget)
      : positions_(budget, 2 * open),
        places_(budget, 2 * open),
        filter_bits_(std::max(16U, bits_for(open) + 5)),
        filter_(budget, std::size_t{1} << (filter_bits_ - 6)) {
    std::uint64_t* next = positions_.begin();
    for (const ExtensionQuestion& question : questions) {
      if (question.length != kUnanswered) continue;
      for (const Position position : {question.first, question.second}) {
        *next++ = position;
        filter_[hash(position) / 64] |= std::uint64_t{1} << hash(position) % 64;
      }
    }
    sort_in_memory(positions_.first(positions_.size()));
    std::ranges::fill(places_, kNoPlace);
  }

  /// Null if no question asks about the position.
  std::uint64_t* place(Position position) const {
    if ((filter_[hash(position) / 64] >> hash(position) % 64 & 1) == 0) return nullptr;
    const std::uint64_t* found = std::ranges::lower_bound(positions_, std::uint64_t{position});
    if (found == positions_.end() || *found != position) return nullptr;
    return &places_[found - positions_.begin()];
  }

 private:
  std::uint64_t hash(Position position) const {
    return position * 0x9e3779b97f4a7c15 >> (64 - filter_bits_);
  }

  Buffer<std::uint64_t> positions_;
  Buffer<std::uint64_t> places_;
  unsigned filter_bits_;
  Buffer<std::uint64_t> filter_;  ///< Spares most suffixes the binary search.
};

/// Gives the asked suffixes their places, and returns each one's LCP with the one before.
std::span<std::uint64_t> scan_arrays(const StoredIndex& index, const AskedSuffixes& asked,
                                     const Buffer<std::uint64_t>& lengths, MemoryBudget& budget,
                                     const Progress& progress) {
  SuffixArrayReader suffixes = index.suffix_array(budget, Caching::sequential());
  LcpReader lcp(index, budget, Caching::sequential());
  std::size_t count = 0;
  std::uint64_t least = kAllOnes;
  Pacer pacer(progress, {0, index.shape().suffix_count});
  for (Rank rank = 0; rank < index.shape().suffix_count && count < lengths.size(); ++rank) {
    pacer.reach(rank);
    least = std::min(least, lcp[rank]);
    if (std::uint64_t* place = asked.place(suffixes[rank])) {
      *place = count;
      lengths[count++] = std::exchange(least, kAllOnes);
    }
  }
  return lengths.first(count);
}

}  // namespace

void answer_extensions(const StoredIndex& index, std::span<ExtensionQuestion> questions,
                       Workspace& workspace, const Progress& progress) {
  constexpr double kCompared = 0.3;
  if (questions.empty()) return;
  const std::size_t open =
      compare_directly(index, questions, workspace, part_of(progress, 0, kCompared));
  if (open == 0) return;

  MemoryBudget& budget = workspace.memory();
  const AskedSuffixes asked(questions, open, budget);
  const Buffer<std::uint64_t> lengths(budget, 2 * open);
  const RangeMinimum minimum(
      scan_arrays(index, asked, lengths, budget, part_of(progress, kCompared, 1)), budget);
  for (ExtensionQuestion& question : questions) {
    if (question.length != kUnanswered) continue;
    const auto [low, high] =
        std::minmax(*asked.place(question.first), *asked.place(question.second));
    question.length = high == AskedSuffixes::kNoPlace ? 0 : minimum(low + 1, high + 1);
  }
}

}  // namespace exsa
