#include "analysis/kmers/kmers.h"

#include <array>
#include <cstring>
#include <optional>
#include <string>

#include "analysis/scan/count_range.h"
#include "analysis/scan/genome_map.h"
#include "analysis/scan/one_strand.h"
#include "analysis/scan/pieces.h"
#include "extmem/memory/plan.h"
#include "index/access/text_fetcher.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// The letters of a k-mer that are fetched in a batch. Any others are read directly, as a random
/// read costs little beside so much output.
constexpr std::uint64_t kMostFetchedLetters = 512;

/// Counts a k-mer's sites in each genome.
class GenomeCounter {
 public:
  GenomeCounter(const StoredIndex& index, MemoryBudget& budget)
      : forward_length_(index.shape().forward_length()),
        genomes_(index, budget),
        counts_(budget, index.shape().genome_count()) {}

  std::span<const std::uint64_t> count(RankReader& reader, Span ranks, bool is_palindrome) {
    std::ranges::fill(counts_, 0);
    for (Rank rank = ranks.begin; rank < ranks.end; ++rank) {
      const Position position = reader.position(rank);
      // A palindrome has each site on both strands.
      counts_[genomes_.genome_at(position)] += !is_palindrome || position < forward_length_;
    }
    return counts_;
  }

 private:
  std::uint64_t forward_length_;
  GenomeMap genomes_;
  Buffer<std::uint64_t> counts_;
};

class KmerLister {
 public:
  KmerLister(const StoredIndex& index, const KmerOptions& options, Workspace& workspace)
      : index_(index),
        codes_(index.codes()),
        workspace_(workspace),
        k_(options.k),
        shown_letters_(std::min(k_, options.max_letters.value_or(k_))),
        counts_(checked_counts(1, options.min_count, options.max_count)),
        per_word_(codes_.letters_per_word()),
        kmer_{.letters = std::string(std::min(k_, kMostFetchedLetters), '\0')},
        reader_(index, workspace.memory()),
        text_(index.text(), workspace.memory(), Caching::random(256 * kKiB)) {}

  /// Without this, the visitor gets no counts by genome.
  void count_by_genome() { counter_.emplace(index_, workspace_.memory()); }

  void list(const Progress& progress, const KmerByGenomeVisitor& visit) {
    // A round is long enough to pay for its read of the text, and no longer, to save scratch space.
    const std::uint64_t round_words =
        workspace_.buffer_bytes(std::max(4 * kMiB, index_.shape().text_length / 8));
    const std::uint64_t step =
        divide_up(round_words, 1 + divide_up(kmer_.letters.size(), per_word_));
    for (Span rest = all_ranks(index_); rest.size() > 0;) {
      const Rank cut = reader_.next_cut({rest.begin + std::min(step, rest.size()), rest.end}, k_);
      list_round(
          {rest.begin, cut},
          part_of(progress, share(rest.begin, rest.end), share<std::uint64_t>(cut, rest.end)),
          visit);
      rest.begin = cut;
    }
    progress(1);
  }

 private:
  /// Calls `visit(ranks)` for each run of suffixes with the same first k letters whose
  /// count may be wanted. A suffix that stands alone may be shorter than k.
  template <class Visitor>
  void for_each_group(Span ranks, const Progress& progress, Visitor&& visit) {
    Pacer pacer(progress, ranks);
    const bool has_palindromes = index_.shape().both_strands && k_ % 2 == 0;
    while (ranks.size() > 0) {
      const Span cluster = reader_.next_cluster(ranks, k_);
      for (; counts_.contains(1) && ranks.begin < cluster.begin; ++ranks.begin) {
        visit(Span{ranks.begin, ranks.begin + 1});
        pacer.reach(ranks.begin);
      }
      const std::uint64_t size = cluster.size();
      if (size > 0 && (counts_.contains(size) || (has_palindromes && counts_.contains(size / 2)))) {
        visit(cluster);
      }
      ranks.begin = cluster.end;
      pacer.reach(ranks.begin);
    }
  }

  void list_round(Span ranks, const Progress& progress, const KmerByGenomeVisitor& visit) {
    constexpr double kAsked = 0.2;
    constexpr double kAnswered = 0.4;
    constexpr MemoryNeed kQueues{"the queues of the words", 1};
    constexpr MemoryNeed kWindows{"the windows of the text", 2};
    const MemoryPlan plan(workspace_, {kQueues, kWindows, {"the visitor", 1}});
    const std::uint64_t last_position = index_.shape().text_length - 1;
    WordFetcher words(index_, workspace_, plan[kQueues], plan[kWindows]);
    for_each_group(ranks, part_of(progress, 0, kAsked), [&](Span group) {
      const Position position = reader_.position(group.begin);
      if (group.size() == 1) words.ask_length(position);
      for (std::size_t at = 0; at < kmer_.letters.size(); at += per_word_) {
        // A suffix that is too short may end the text.
        words.ask(std::min(position + at, last_position));
      }
    });
    words.answer(part_of(progress, kAsked, kAnswered));
    for_each_group(ranks, part_of(progress, kAnswered, 1), [&](Span group) {
      const bool is_whole = group.size() > 1 || words.next() >= k_;
      for (std::size_t at = 0; at < kmer_.letters.size(); at += per_word_) spell(at, words.next());
      if (is_whole) show(group, visit);
    });
  }

  /// Shows the k-mer that has been spelled, if it is canonical and its count is wanted.
  void show(Span group, const KmerByGenomeVisitor& visit) {
    kmer_.position = reader_.position(group.begin);
    const int order = index_.shape().both_strands ? compare_strands(kmer_.position) : -1;
    kmer_.count = order == 0 ? group.size() / 2 : group.size();
    if (order > 0 || !counts_.contains(kmer_.count)) return;

    std::span<const std::uint64_t> by_genome;
    if (counter_) by_genome = counter_->count(reader_, group, order == 0);
    if (shown_letters_ == kmer_.letters.size()) return visit(kmer_, by_genome);
    Kmer shown = kmer_;
    shown.letters.resize(std::min(shown_letters_, shown.letters.size()));
    shown.letters +=
        text_.extract(shown.position + shown.letters.size(), shown_letters_ - shown.letters.size());
    visit(shown, by_genome);
  }

  void spell(std::size_t from, std::uint64_t word) {
    std::span letters =
        std::span(kmer_.letters).subspan(from, std::min(per_word_, kmer_.letters.size() - from));
    if (codes_.alphabet() == Alphabet::dna) {
      for (; letters.size() >= 4; letters = letters.subspan(4), word <<= 8) {
        std::memcpy(letters.data(), kBasesOfByte[word >> 56].data(), 4);
      }
    }
    const unsigned bits = codes_.bits();
    const unsigned last_code = codes_.size() - 1;
    for (char& letter : letters) {
      letter = codes_.letter(std::min(last_code, static_cast<unsigned>(word >> (64 - bits))));
      word <<= bits;
    }
  }

  /// Negative if the k-mer sorts before its reverse complement, and zero if they are equal.
  int compare_strands(Position position) {
    if (k_ > kmer_.letters.size()) {
      const Position mirror = index_.shape().mirror_of(position, k_);
      const std::uint64_t same = text_.common_prefix(position, text_, mirror, k_);
      if (same == k_) return 0;
      return text_.code(position + same) < text_.code(mirror + same) ? -1 : 1;
    }
    for (std::size_t at = 0; 2 * at < k_; ++at) {
      if (const int order = kmer_.letters[at] - complement(kmer_.letters[k_ - 1 - at]);
          order != 0) {
        return order;
      }
    }
    return 0;
  }

  const StoredIndex& index_;
  const LetterCodes& codes_;
  Workspace& workspace_;
  std::uint64_t k_;
  std::uint64_t shown_letters_;
  CountRange counts_;
  std::size_t per_word_;
  Kmer kmer_;
  RankReader reader_;
  TextReader text_;
  std::optional<GenomeCounter> counter_;
};

}  // namespace

void list_kmers(const StoredIndex& index, const KmerOptions& options, Workspace& workspace,
                const Progress& progress, const std::function<void(const Kmer&)>& visit) {
  require_at_least(kKmerLengthSetting, options.k, 1);
  KmerLister(index, options, workspace)
      .list(progress, [&](const Kmer& kmer, std::span<const std::uint64_t>) { visit(kmer); });
}

void list_kmers_by_genome(const StoredIndex& index, const KmerOptions& options,
                          Workspace& workspace, const Progress& progress,
                          const KmerByGenomeVisitor& visit) {
  require_at_least(kKmerLengthSetting, options.k, 1);
  KmerLister lister(index, options, workspace);
  lister.count_by_genome();
  lister.list(progress, visit);
}

void list_kmers(const Index& index, const KmerOptions& options,
                const std::function<void(const Kmer&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  list_kmers(index.stored(), options, workspace, workspace.monitor().phase("k-mers"), visit);
}

void list_kmers_by_genome(const Index& index, const KmerOptions& options,
                          const KmerByGenomeVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  list_kmers_by_genome(index.stored(), options, workspace, workspace.monitor().phase("k-mers"),
                       visit);
  warn_if_one_strand(index.stored(), workspace.monitor());
}

}  // namespace exsa
