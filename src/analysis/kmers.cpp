#include "analysis/kmers.h"

#include <memory>
#include <string>

#include "analysis/scan/pieces.h"
#include "analysis/scan/strands.h"
#include "extmem/batched_lookup.h"
#include "index/text_segments.h"

namespace exsa {
namespace {

/// Fetches words of the text, and lengths of suffixes, for many positions in any order.
class TextLookup {
 public:
  TextLookup(const StoredIndex& index, Workspace& workspace)
      : text_(index.text()),
        budget_(workspace.memory()),
        segments_(
            index, workspace,
            subtract_or_zero(budget_.available() / 2 / workspace.threads(), Lookup::kAnswerMemory)),
        lookup_(workspace, segments_.count, budget_.available() / 4) {}

  void ask_word(Position position) { ask(position, 0); }
  void ask_length(Position position) { ask(position, kLength); }
  std::uint64_t next() { return lookup_.next(); }

  void answer() {
    lookup_.answer([&](std::size_t segment) -> Lookup::Oracle {
      const auto text = std::make_shared<TextReader>(text_, budget_, segments_.caching);
      const Position base = segment << segments_.bits;
      return [=](std::span<const std::uint32_t> questions, std::span<std::uint64_t> answers) {
        std::ranges::transform(questions, answers.begin(), [&](std::uint32_t question) {
          const Position position = base + (question & ~kLength);
          return question >= kLength ? text->next_break(position) - position : text->word(position);
        });
      };
    });
  }

 private:
  using Lookup = BatchedLookup<std::uint32_t, std::uint64_t>;
  static constexpr std::uint32_t kLength = 1U << 31;

  void ask(Position position, std::uint32_t kind) {
    // A suffix that is too short may end the text.
    position = std::min<Position>(position, text_.length - 1);
    lookup_.ask(position >> segments_.bits, segments_.offset_of(position) | kind);
  }

  PackedText text_;
  MemoryBudget& budget_;
  TextSegments segments_;
  Lookup lookup_;
};

class KmerLister {
 public:
  KmerLister(const StoredIndex& index, std::uint64_t k, const CountRange& counts,
             Workspace& workspace)
      : index_(index),
        workspace_(workspace),
        k_(k),
        counts_(counts),
        per_word_(index.codes().letters_per_word()),
        letters_(std::min(k, Kmer::kMostSpelled), '\0'),
        reader_(index, workspace.memory()),
        text_(index.text(), workspace.memory(), Caching::random(256 * kKiB)) {}

  void list(const std::function<void(const Kmer&)>& visit) {
    // A round is long enough to pay for its read of the text, and no longer, to save scratch space.
    const std::uint64_t lookups =
        workspace_.buffer_bytes(std::max(4 * kMiB, index_.shape().text_length / 8));
    const std::uint64_t step = divide_up(lookups, 1 + divide_up(letters_.size(), per_word_));
    for (Span rest = all_ranks(index_); rest.size() > 0;) {
      const Rank cut = reader_.next_cut({rest.begin + std::min(step, rest.size()), rest.end}, k_);
      list_round({rest.begin, cut}, visit);
      rest.begin = cut;
    }
  }

 private:
  /// Calls `visit(position, suffixes)` for each run of suffixes with the same first k letters whose
  /// count may be wanted. A suffix that stands alone may be shorter than k.
  template <class Visitor>
  void for_each_group(Span ranks, Visitor&& visit) {
    const bool has_palindromes = index_.shape().both_strands && k_ % 2 == 0;
    while (ranks.size() > 0) {
      const Span cluster = reader_.next_cluster(ranks, k_);
      for (; counts_.contains(1) && ranks.begin < cluster.begin; ++ranks.begin) {
        visit(reader_.position(ranks.begin), 1);
      }
      const std::uint64_t size = cluster.size();
      if (size > 0 && (counts_.contains(size) || (has_palindromes && counts_.contains(size / 2)))) {
        visit(reader_.position(cluster.begin), size);
      }
      ranks.begin = cluster.end;
    }
  }

  void list_round(Span ranks, const std::function<void(const Kmer&)>& visit) {
    TextLookup lookup(index_, workspace_);
    for_each_group(ranks, [&](Position position, std::uint64_t suffixes) {
      if (suffixes == 1) lookup.ask_length(position);
      for (std::size_t at = 0; at < letters_.size(); at += per_word_) {
        lookup.ask_word(position + at);
      }
    });
    lookup.answer();
    for_each_group(ranks, [&](Position position, std::uint64_t suffixes) {
      const bool is_whole = suffixes > 1 || lookup.next() >= k_;
      for (std::size_t at = 0; at < letters_.size(); at += per_word_) spell(at, lookup.next());
      if (!is_whole) return;
      const int order = index_.shape().both_strands ? compare_strands(position) : -1;
      const std::uint64_t count = order == 0 ? suffixes / 2 : suffixes;
      if (order <= 0 && counts_.contains(count)) visit({letters_, position, count});
    });
  }

  void spell(std::size_t from, std::uint64_t word) {
    const LetterCodes& codes = index_.codes();
    const unsigned bits = codes.bits();
    const unsigned last_code = codes.size() - 1;
    const std::size_t count = std::min(per_word_, letters_.size() - from);
    for (char& letter : std::span(letters_).subspan(from, count)) {
      letter = codes.letter(std::min(last_code, static_cast<unsigned>(word >> (64 - bits))));
      word <<= bits;
    }
  }

  /// Negative if the k-mer sorts before its reverse complement, and zero if they are equal.
  int compare_strands(Position position) {
    if (k_ > letters_.size()) {
      const Position mirror = index_.shape().mirror_of(position, k_);
      const std::uint64_t same = text_.common_prefix(position, text_, mirror, k_);
      if (same == k_) return 0;
      return text_.code(position + same) < text_.code(mirror + same) ? -1 : 1;
    }
    for (std::size_t at = 0; 2 * at < k_; ++at) {
      if (const int order = letters_[at] - complement(letters_[k_ - 1 - at]); order != 0) {
        return order;
      }
    }
    return 0;
  }

  const StoredIndex& index_;
  Workspace& workspace_;
  std::uint64_t k_;
  CountRange counts_;
  std::size_t per_word_;
  std::string letters_;
  RankReader reader_;
  TextReader text_;
};

}  // namespace

void list_kmers(const StoredIndex& index, std::uint64_t k, const CountRange& counts,
                Workspace& workspace, const std::function<void(const Kmer&)>& visit) {
  KmerLister(index, k, counts, workspace).list(visit);
}

}  // namespace exsa
