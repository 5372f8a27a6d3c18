#include "search/align/short/job/swept_answers.h"

#include <array>
#include <bit>

namespace exsa {
namespace {

/// In the order of a key's items. A read's counts come before its positions.
constexpr std::uint64_t kIsPosition = std::uint64_t{1} << 16;
/// In the order of a range's items, below its number. Its words come before its breaks.
constexpr unsigned kPieceBits = 16;

/// A run of breaks, cut to a range and counted from its start.
struct RunInRange {
  std::uint64_t begin : 24;
  std::uint64_t end : 24;
  std::uint64_t character : 16;
};

/// A look-up's first word is its number among the keys of its read.
class KeyCollector final : public LookupVisitor {
 public:
  explicit KeyCollector(AnswerSorter& answers) : feeder_(answers) {}

  void visit(const Lookup& lookup, const Found& found) override {
    feeder_.push({.read = lookup.tag, .order = lookup.words[0], .value = found.count});
    for (const std::uint64_t position : found.positions) {
      feeder_.push({.read = lookup.tag, .order = kIsPosition | lookup.words[0], .value = position});
    }
  }
  void finish() override { feeder_.flush(); }

 private:
  AnswerSorter::Feeder feeder_;
};

}  // namespace

void ask_for_keys(const Aligner& aligner, std::uint32_t first_read, Lookups::Asker& asker) {
  std::array<std::uint64_t, 2 + kLongestSeed / kBasesPerWord> words{};
  for (std::size_t number = 0; number < aligner.key_count(); ++number) {
    const std::uint32_t read = aligner.read_of_key(number);
    words[0] = number > 0 && read == aligner.read_of_key(number - 1) ? words[0] + 1 : 0;
    const PackedPattern key = aligner.key(number);
    std::size_t used = 1;
    for (std::uint64_t done = 0; done < key.length; done += kBasesPerWord) {
      words[used++] = key.word(done, 2);
    }
    asker.ask({.words = std::span(words).first(used),
               .tag = first_read + read,
               .key_start = kBasesPerWord,
               .key_length = static_cast<std::uint8_t>(key.length),
               .want = Want::sample});
  }
}

LookupRules rules_for_keys(OccurrenceLimits limits, std::uint64_t expected,
                           const std::unique_ptr<AnswerSorter>& answers) {
  return {.expected = expected,
          .expected_words = 2,
          .most = limits.most,
          .sample_size = limits.sample,
          .thread_memory = sizeof(KeyCollector),
          .make_visitor = [&answers](BinarySearch&) {
            return std::make_unique<KeyCollector>(*answers);
          }};
}

void ask_for_text(const Aligner& aligner, std::uint32_t first_read, TextSweep::Writer& writer) {
  std::uint64_t number = 0;
  for (const SignedSpan& range : aligner.ranges()) {
    auto begin = static_cast<std::uint64_t>(range.begin);
    const std::uint64_t note =
        std::uint64_t{first_read} << 32 | number++ << kPieceBits | range.size();
    writer.push({&begin, 1}, {&note, 1});
  }
}

void answer_text_requests(TextReader& text, TextSweep::Reader& requests, AnswerSorter& answers) {
  AnswerSorter::Feeder feeder(answers);
  Excerpt excerpt;
  requests.for_each(text, [&](const TextSweep::Request& request) {
    const std::uint64_t note = request.words[0];
    const std::uint64_t begin = request.positions[0];
    const std::uint64_t end = begin + (note & low_bits(kPieceBits));
    excerpt.copy_from(text, {static_cast<std::int64_t>(begin), static_cast<std::int64_t>(end)});
    std::uint64_t order = note & low_bits(32) & ~low_bits(kPieceBits);
    const auto push = [&](std::uint64_t value) { feeder.push({note >> 32, order++, value}); };
    for (const std::uint64_t word : std::span(excerpt.words).first(excerpt.words.size() - 1)) {
      push(word);
    }
    for (const BreakRun& run : excerpt.breaks) {
      push(std::bit_cast<std::uint64_t>(
          RunInRange{.begin = subtract_or_zero(run.begin, begin) & low_bits(24),
                     .end = (std::min<std::uint64_t>(run.end(), end) - begin) & low_bits(24),
                     .character = static_cast<std::uint8_t>(run.character())}));
    }
  });
  feeder.flush();
}

std::span<const std::uint64_t> SweptAnswers::counts(std::uint32_t read, Span keys) {
  skip_rest();
  read_ = first_read_ + read;
  counts_.assign(keys.size(), 0);
  for (advance(); item_ != nullptr && item_->order < kIsPosition; advance()) {
    counts_[item_->order] = item_->value;
  }
  return counts_;
}

void SweptAnswers::append_positions(std::size_t key, std::vector<Position>& positions) {
  for (; item_ != nullptr && item_->order <= (kIsPosition | key); advance()) {
    if (item_->order == (kIsPosition | key)) positions.emplace_back(item_->value);
  }
}

void SweptAnswers::skip_rest() {
  while (item_ != nullptr) advance();
}

void SweptAnswers::next(Excerpt& excerpt) {
  if (next_range_ == 0) advance();
  const SignedSpan range = aligner_.ranges()[next_range_];
  excerpt.reset(range);
  for (; item_ != nullptr && item_->order >> kPieceBits == next_range_; advance()) {
    const std::size_t piece = item_->order & low_bits(kPieceBits);
    if (piece + 1 < excerpt.words.size()) {
      excerpt.words[piece] = item_->value;
    } else {
      const auto run = std::bit_cast<RunInRange>(item_->value);
      const auto begin = static_cast<std::uint64_t>(range.begin);
      excerpt.breaks.push_back(
          BreakRun::of(begin + run.begin, begin + run.end, static_cast<char>(run.character)));
    }
  }
  ++next_range_;
}

}  // namespace exsa
