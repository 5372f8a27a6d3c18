#include "analysis/matches/maximal.h"

#include <array>

#include "analysis/matches/candidates.h"
#include "analysis/matches/match_table.h"
#include "analysis/matches/match_walker.h"
#include "analysis/scan/pieces.h"
#include "extmem/memory/plan.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

constexpr std::uint64_t kTextCache = 128 * kKiB;

/// Judges the maximality of an interval that ends with the latest leaf, in constant time. Its
/// string is maximal unless all its suffixes follow the same letter. It is supermaximal if no two
/// follow the same letter or go on with the same letter. So it is enough to know how far back each
/// holds.
class Flanks {
 public:
  void add(const Leaf& leaf, std::uint8_t letter) {
    const bool is_break = letter == LetterCodes::kBreak;
    if (is_break || letter != letter_) changed_at_ = leaf.rank;
    // Two different LCP values in an interval mean that some leaves go on with the same letter.
    if (leaf.lcp_before != latest_.lcp_before) {
      distinct_from_ = std::max(distinct_from_, latest_.rank);
    }
    if (!is_break) {
      distinct_from_ = std::max(distinct_from_, after_letter_[letter]);
      after_letter_[letter] = leaf.rank + 1;
    }
    latest_ = leaf;
    letter_ = letter;
  }

  bool allow(Maximality maximality, Rank begin) const {
    return maximality == Maximality::maximal ? begin < changed_at_ : begin >= distinct_from_;
  }

 private:
  Leaf latest_{};
  std::uint8_t letter_ = 0;
  Rank changed_at_ = 0;     ///< The latest leaf whose letter differs from that of the one before.
  Rank distinct_from_ = 0;  ///< No two leaves from here on have a letter in common on either side.
  std::array<Rank, LetterCodes::kBreak> after_letter_{};  ///< One past each letter's latest leaf.
};

/// Whether some letter extends every site of a palindrome, each read along the strand that suits.
/// The interval cannot tell, as it holds each site on both strands. Palindromes are rare, and the
/// first few sites nearly always settle it, so this looks at the text itself.
bool palindrome_extends(const Match& match, const IndexShape& shape, const MatchFilter& filter,
                        RankReader& reader, TextReader& text) {
  const auto letter_before = [&](Position position) -> unsigned {
    return position == 0 || text.is_break(position - 1) ? 0 : 1U << text.code(position - 1);
  };
  unsigned letters = ~0U;
  for (Rank rank = match.ranks.begin; rank < match.ranks.end && letters != 0; ++rank) {
    const Position position = reader.position(rank);
    if (position >= shape.forward_length() || !filter.keeps(position)) continue;
    letters &= letter_before(position) | letter_before(shape.mirror_of(position, match.length));
  }
  return letters != 0;
}

}  // namespace

void list_maximal(const StoredIndex& index, Workspace& workspace, const MatchFilter& filter,
                  std::uint64_t least_length, Maximality maximality, const Progress& progress,
                  const MatchRowVisitor& visit) {
  constexpr double kSifted = 0.1;
  constexpr double kGathered = 0.5;
  constexpr double kReplayed = 0.8;
  const IndexShape& shape = index.shape();
  const DiverseClusters diverse(index, workspace, least_length, filter.least_suffixes(),
                                part_of(progress, 0, kSifted));
  auto batches =
      Candidates::gather(index, workspace, filter, diverse, part_of(progress, kSifted, kGathered));
  MatchTable table(index, workspace, filter);
  const unsigned threads =
      MemoryPlan(workspace, {kRankReaderNeed,
                             thread_need("a list of clusters", WordSpool::kMemory),
                             thread_need("a cache of the text", kTextCache),
                             thread_need("a walker", MatchWalker::memory_for(shape, filter), 7),
                             {"the rows", 1}})
          .threads();
  SharedProgress replayed(part_of(progress, kGathered, kReplayed), total_size(batches));
  run_tasks(threads, batches.size(), [&](TaskQueue& tasks) {
    RankReader reader(index, workspace.memory());
    TextReader text(index.text(), workspace.memory(), Caching::random(kTextCache));
    while (const auto batch = tasks.next()) {
      MatchWalker walker(shape, workspace, filter);
      Flanks flanks;
      const auto consider = [&](const Match& match) {
        // The reverse complement of a maximal match is maximal too, and has its own interval.
        if (match.reversed || !flanks.allow(maximality, match.ranks.begin)) return;
        if (match.palindrome && palindrome_extends(match, shape, filter, reader, text)) return;
        table.add(match, reader);
      };
      Candidates& candidates = *batches[*batch];
      candidates.replay(reader, replayed.task(candidates.size()),
                        [&](const Leaf& leaf, std::uint8_t letter) {
                          flanks.add(leaf, letter);
                          walker.add(leaf, least_length, consider);
                        });
    }
  });
  batches.clear();
  table.list(part_of(progress, kReplayed, 1), visit);
}

}  // namespace exsa
