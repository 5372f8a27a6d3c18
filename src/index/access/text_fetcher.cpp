#include "index/access/text_fetcher.h"

#include <algorithm>
#include <memory>

#include "extmem/memory/plan.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

constexpr Caching kOutsideWindow = Caching::random(32 * kKiB);
/// Its three files, and the directory once more while the window is loaded.
constexpr std::uint64_t kReaderMemory = 2 * kOutsideWindow.bytes;
/// An offset within a window then fits in a question.
constexpr std::uint64_t kLargestWindow = 256 * kMiB;
/// To even out the threads' work.
constexpr unsigned kWindowsPerThread = 4;

std::uint64_t window_bytes(const StoredIndex& index, Workspace& workspace,
                           std::uint64_t answer_memory, std::uint64_t most_memory) {
  const MemoryPlan all(workspace, {{"the windows", 7, 0, most_memory}, {"the queues' tables", 1}});
  const std::uint64_t even =
      index.file(Part::text).size() / workspace.threads() / kWindowsPerThread;
  const MemoryPlan own(all.first() / workspace.threads(),
                       {{"a window", 1, 0, std::min(even + 8 * kPageBytes, kLargestWindow)},
                        fixed_need("a batch of answers", answer_memory),
                        fixed_need("a reader of the text", kReaderMemory)});
  return workspace.buffer_bytes(own.first());
}

/// One thread's reader, with a window in memory if there are enough questions for that to pay.
struct LoadedWindow {
  LoadedWindow(const StoredIndex& index, const TextWindows& windows, std::size_t window,
               bool is_held, MemoryBudget& budget)
      : room(budget, is_held ? windows.memory() : 0),
        text((is_held ? windows.load(window, room.bytes()) : index).text(), budget,
             kOutsideWindow) {}

  Buffer<std::byte> room;
  TextReader text;
};

}  // namespace

template <class Answer>
TextFetcher<Answer>::TextFetcher(const StoredIndex& index, Workspace& workspace,
                                 std::uint64_t queue_memory, std::uint64_t most_text_memory)
    : budget_(workspace.memory()),
      index_(index),
      windows_(index_, budget_,
               window_bytes(index, workspace, Lookup::kAnswerMemory, most_text_memory)),
      lookup_(workspace, segment_count(), queue_memory) {}

template <class Answer>
void TextFetcher<Answer>::answer(const Progress& progress) {
  lookup_.answer([&](std::size_t segment) -> typename Lookup::Oracle {
    const bool is_held = windows_.pays_for(asked_ / windows_.count());
    const auto window = std::make_shared<LoadedWindow>(index_, windows_, segment, is_held, budget_);
    const Position base = windows_[segment].begin;
    return [&, window, base](std::span<const std::uint32_t> questions, std::span<Answer> answers) {
      TextReader& text = window->text;
      progress(share<std::uint64_t>(base, text_length()));
      if constexpr (std::same_as<Answer, std::uint8_t>) {
        // Without branches, the first loop overlaps its cache misses. A break is stored as code
        // zero.
        for (std::size_t at = 0; at < questions.size(); ++at) {
          answers[at] = static_cast<std::uint8_t>(text.code(base + (questions[at] & ~kOtherKind)));
        }
        for (std::size_t at = 0; at < questions.size(); ++at) {
          if (questions[at] < kOtherKind && answers[at] == 0 && text.is_break(base + questions[at]))
            answers[at] = LetterCodes::kBreak;
        }
      } else {
        std::ranges::transform(questions, answers.begin(), [&](std::uint32_t question) {
          const Position position = base + (question & ~kOtherKind);
          return question >= kOtherKind ? text.next_break(position) - position
                                        : text.word(position);
        });
      }
    };
  });
}

template class TextFetcher<std::uint8_t>;
template class TextFetcher<std::uint64_t>;

}  // namespace exsa
