#include "index/text_fetcher.h"

#include <algorithm>
#include <memory>

#include "text/text_reader.h"

namespace exsa {
namespace {

/// A segment fits in the cache, and each thread gets several.
unsigned text_segment_bits(const PackedText& text, const Caching& caching, unsigned threads) {
  constexpr unsigned kSegmentsPerThread = 4;
  return std::min({bits_for(TextReader::positions_in_window(text, caching.bytes)) - 1,
                   bits_for(text.length / threads / kSegmentsPerThread), 31U});
}

}  // namespace

template <class Answer>
TextFetcher<Answer>::TextFetcher(const StoredIndex& index, Workspace& workspace,
                                 std::uint64_t queue_memory, std::uint64_t text_memory)
    : budget_(workspace.memory()),
      text_(index.text()),
      caching_(Caching::window(workspace.buffer_bytes(
          subtract_or_zero(text_memory / workspace.threads(), Lookup::kAnswerMemory)))),
      segment_bits_(text_segment_bits(text_, caching_, workspace.threads())),
      lookup_(workspace, segment_count(), queue_memory) {}

template <class Answer>
void TextFetcher<Answer>::answer(const Progress& progress) {
  lookup_.answer([&](std::size_t segment) -> typename Lookup::Oracle {
    const auto text = std::make_shared<TextReader>(text_, budget_, caching_);
    const Position base = segment << segment_bits_;
    return [&, text, base](std::span<const std::uint32_t> questions, std::span<Answer> answers) {
      progress(share<std::uint64_t>(base, text_.length));
      if constexpr (std::same_as<Answer, std::uint8_t>) {
        // Without branches, the first loop overlaps its cache misses. A break is stored as code
        // zero.
        for (std::size_t at = 0; at < questions.size(); ++at) {
          answers[at] = static_cast<std::uint8_t>(text->code(base + (questions[at] & ~kOtherKind)));
        }
        for (std::size_t at = 0; at < questions.size(); ++at) {
          if (questions[at] < kOtherKind && answers[at] == 0 &&
              text->is_break(base + questions[at]))
            answers[at] = LetterCodes::kBreak;
        }
      } else {
        std::ranges::transform(questions, answers.begin(), [&](std::uint32_t question) {
          const Position position = base + (question & ~kOtherKind);
          return question >= kOtherKind ? text->next_break(position) - position
                                        : text->word(position);
        });
      }
    };
  });
}

template class TextFetcher<std::uint8_t>;
template class TextFetcher<std::uint64_t>;

}  // namespace exsa
