#include "analysis/kmers/kmers.h"

#include <string>

#include "analysis/scan/count_range.h"
#include "analysis/scan/pieces.h"
#include "extmem/memory_share.h"
#include "index/reader_memory.h"
#include "index/text_fetcher.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

// Shares of the memory that is free when a round starts.
constexpr MemoryShare kWordQueuesShare{1, 4};
constexpr MemoryShare kKmerTextShare{1, 2};

/// The letters of a k-mer that are fetched in a batch. Any others are read directly, as a random
/// read costs little beside so much output.
constexpr std::uint64_t kMostFetchedLetters = 512;

class KmerLister {
 public:
  KmerLister(const StoredIndex& index, const KmerOptions& options, Workspace& workspace)
      : index_(index),
        workspace_(workspace),
        k_(options.k),
        shown_letters_(std::min(k_, options.max_letters.value_or(k_))),
        counts_(checked_counts(1, options.min_count, options.max_count)),
        per_word_(index.codes().letters_per_word()),
        kmer_{.letters = std::string(std::min(k_, kMostFetchedLetters), '\0')},
        reader_(index, workspace.memory()),
        text_(index.text(), workspace.memory(), Caching::random(256 * kKiB)) {}

  void list(const Progress& progress, const std::function<void(const Kmer&)>& visit) {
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
  /// Calls `visit(position, suffixes)` for each run of suffixes with the same first k letters whose
  /// count may be wanted. A suffix that stands alone may be shorter than k.
  template <class Visitor>
  void for_each_group(Span ranks, const Progress& progress, Visitor&& visit) {
    Pacer pacer(progress, ranks);
    const bool has_palindromes = index_.shape().both_strands && k_ % 2 == 0;
    while (ranks.size() > 0) {
      const Span cluster = reader_.next_cluster(ranks, k_);
      for (; counts_.contains(1) && ranks.begin < cluster.begin; ++ranks.begin) {
        visit(reader_.position(ranks.begin), 1);
        pacer.reach(ranks.begin);
      }
      const std::uint64_t size = cluster.size();
      if (size > 0 && (counts_.contains(size) || (has_palindromes && counts_.contains(size / 2)))) {
        visit(reader_.position(cluster.begin), size);
      }
      ranks.begin = cluster.end;
      pacer.reach(ranks.begin);
    }
  }

  void list_round(Span ranks, const Progress& progress,
                  const std::function<void(const Kmer&)>& visit) {
    constexpr double kAsked = 0.2;
    constexpr double kAnswered = 0.4;
    const std::uint64_t memory = workspace_.memory().available();
    const std::uint64_t last_position = index_.shape().text_length - 1;
    WordFetcher words(index_, workspace_, kWordQueuesShare.of(memory), kKmerTextShare.of(memory));
    for_each_group(ranks, part_of(progress, 0, kAsked),
                   [&](Position position, std::uint64_t suffixes) {
                     if (suffixes == 1) words.ask_length(position);
                     for (std::size_t at = 0; at < kmer_.letters.size(); at += per_word_) {
                       // A suffix that is too short may end the text.
                       words.ask(std::min(position + at, last_position));
                     }
                   });
    words.answer(part_of(progress, kAsked, kAnswered));
    for_each_group(ranks, part_of(progress, kAnswered, 1),
                   [&](Position position, std::uint64_t suffixes) {
                     const bool is_whole = suffixes > 1 || words.next() >= k_;
                     for (std::size_t at = 0; at < kmer_.letters.size(); at += per_word_)
                       spell(at, words.next());
                     if (!is_whole) return;
                     const int order = index_.shape().both_strands ? compare_strands(position) : -1;
                     const std::uint64_t count = order == 0 ? suffixes / 2 : suffixes;
                     if (order > 0 || !counts_.contains(count)) return;
                     kmer_.count = count;
                     kmer_.position = position;
                     show(visit);
                   });
  }

  void show(const std::function<void(const Kmer&)>& visit) {
    if (shown_letters_ == kmer_.letters.size()) return visit(kmer_);
    Kmer shown = kmer_;
    shown.letters.resize(std::min(shown_letters_, shown.letters.size()));
    shown.letters +=
        text_.extract(shown.position + shown.letters.size(), shown_letters_ - shown.letters.size());
    visit(shown);
  }

  void spell(std::size_t from, std::uint64_t word) {
    const LetterCodes& codes = index_.codes();
    const unsigned bits = codes.bits();
    const unsigned last_code = codes.size() - 1;
    const std::size_t count = std::min(per_word_, kmer_.letters.size() - from);
    for (char& letter : std::span(kmer_.letters).subspan(from, count)) {
      letter = codes.letter(std::min(last_code, static_cast<unsigned>(word >> (64 - bits))));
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
  Workspace& workspace_;
  std::uint64_t k_;
  std::uint64_t shown_letters_;
  CountRange counts_;
  std::size_t per_word_;
  Kmer kmer_;
  RankReader reader_;
  TextReader text_;
};

}  // namespace

void list_kmers(const StoredIndex& index, const KmerOptions& options, Workspace& workspace,
                const Progress& progress, const std::function<void(const Kmer&)>& visit) {
  require_at_least(kKmerLengthSetting, options.k, 1);
  KmerLister(index, options, workspace).list(progress, visit);
}

void list_kmers(const Index& index, const KmerOptions& options,
                const std::function<void(const Kmer&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  list_kmers(index.stored(), options, workspace, workspace.monitor().phase("k-mers"), visit);
}

}  // namespace exsa
