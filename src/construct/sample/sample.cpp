#include "construct/sample/sample.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "util/tasks.h"

namespace exsa {
namespace {

constexpr unsigned kOffsetBits = 16;

/// The hashed words are as short as can be while they seldom repeat within a key.
unsigned word_letters(const ItemLayout& layout) { return layout.letter_bits() == 2 ? 7 : 2; }

/// Returns for each offset the least (hash, offset) among the `window` offsets from there on. The
/// window doubles in each round, so that all loops are vector code. `spare` is overwritten.
EXSA_CPU_DISPATCH const std::uint32_t* window_minima(ChunkCodes codes, unsigned word_bits,
                                                     std::uint64_t window, std::uint64_t groups,
                                                     std::uint32_t* minima, std::uint32_t* spare) {
  // The addend keeps poly-A, which is common, from being the lowest word.
  constexpr std::uint32_t kFactor = 0x9e3779b1;
  constexpr std::uint32_t kAddend = 0xc2b2ae35;
  for (std::uint64_t group = 0; group < groups; ++group) {
    codes.for_each_word(group, [=](std::uint64_t place, std::uint64_t word) {
      const std::uint32_t hash =
          static_cast<std::uint32_t>(word >> (64 - word_bits)) * kFactor + kAddend;
      minima[64 * group + place] =
          hash >> kOffsetBits << kOffsetBits | static_cast<std::uint32_t>(64 * group + place);
    });
  }
  for (std::uint64_t covered = 1; covered < window;) {
    const std::uint64_t step = std::min(covered, window - covered);
    covered += step;
    for (std::uint64_t at = 0; at + covered <= 64 * groups; ++at) {
      spare[at] = std::min(minima[at], minima[at + step]);
    }
    std::swap(minima, spare);
  }
  return minima;
}

/// The pick of offset i is `minima[i + 1]`.
EXSA_CPU_DISPATCH void mark_picks(const std::uint32_t* minima, const Stretch& stretch,
                                  std::uint64_t* anchors, std::uint64_t* samples) {
  for (std::uint64_t group = stretch.begin / 64; 64 * group < stretch.full_end; ++group) {
    const std::uint32_t* picks = minima + 64 * group;
    std::uint64_t changes = 0;
    for (std::uint64_t place = 0; place < 64; ++place) {
      changes |= std::uint64_t{picks[place + 1] != picks[place]} << place;
    }
    if (stretch.follows_break && group == stretch.begin / 64) {
      changes |= std::uint64_t{1} << stretch.begin % 64;
    }
    changes &= stretch.mask(group, stretch.full_end);
    anchors[group] |= changes;
    for (; changes != 0; changes &= changes - 1) {
      const std::uint64_t sample = picks[std::countr_zero(changes) + 1] & low_bits(kOffsetBits);
      samples[sample / 64] |= std::uint64_t{1} << sample % 64;
    }
  }
}

class Marker {
 public:
  Marker(const ChunkedText& chunks, Sampling sampling, MemoryBudget& budget)
      : layout_(chunks.layout),
        sampling_(sampling),
        groups_(chunks.chunk_words() + 1),
        text_(chunks, budget),
        hashes_(budget, 2 * 64 * groups_) {}

  /// Returns the number of samples.
  std::uint64_t mark(std::uint64_t chunk, ChunkMarks& marks) {
    marks.clear();
    if (!text_.load(chunk)) return 0;
    if (sampling_ == Sampling::everything) {
      mark_everything(marks);
    } else {
      mark_minimisers(marks);
    }
    std::uint64_t count = 0;
    for (const std::uint64_t word : marks.anchors()) count += std::popcount(word);
    return count;
  }

 private:
  void mark_everything(ChunkMarks& marks) {
    text_.for_each_stretch([&](const Stretch& stretch) {
      for (std::uint64_t group = stretch.begin / 64; 64 * group < stretch.end; ++group) {
        marks.samples()[group] = marks.anchors()[group] |= stretch.mask(group, stretch.end);
      }
    });
  }

  void mark_minimisers(ChunkMarks& marks) {
    const unsigned letters = word_letters(layout_);
    const std::uint32_t* minima = window_minima(text_.codes(), letters * layout_.letter_bits(),
                                                layout_.key_letters() - letters, groups_,
                                                &hashes_[0], &hashes_[64 * groups_]);
    text_.for_each_stretch([&](const Stretch& stretch) {
      mark_picks(minima, stretch, marks.anchors().data(), marks.samples().data());
    });
  }

  const ItemLayout& layout_;
  Sampling sampling_;
  std::uint64_t groups_;
  TextChunk text_;
  Buffer<std::uint32_t> hashes_;
};

}  // namespace

std::uint64_t mark_samples(const ChunkedText& chunks, Sampling sampling, const File& marks,
                           Workspace& workspace, const Progress& progress) {
  // A chunk takes microseconds, so threads take many at a time and wait for each other less.
  constexpr std::uint64_t kChunksPerTask = 64;
  const std::uint64_t task_count = divide_up(chunks.chunk_count(), kChunksPerTask);
  std::uint64_t total = 0;
  run_tasks(workspace.threads(), task_count, [&](TaskQueue& tasks) {
    Marker marker(chunks, sampling, workspace.memory());
    std::vector<ChunkMarks> batch;
    while (batch.size() < kChunksPerTask) batch.emplace_back(chunks, workspace.memory());
    while (const auto task = tasks.next()) {
      const std::uint64_t first = *task * kChunksPerTask;
      const std::uint64_t count = std::min(kChunksPerTask, chunks.chunk_count() - first);
      std::array<std::uint64_t, kChunksPerTask> samples{};
      for (std::uint64_t at = 0; at < count; ++at) samples[at] = marker.mark(first + at, batch[at]);
      tasks.in_order(*task, [&] {
        for (std::uint64_t at = 0; at < count; ++at) {
          batch[at].samples_before() = std::exchange(total, total + samples[at]);
        }
      });
      for (std::uint64_t at = 0; at < count; ++at) batch[at].store(marks, first + at);
      progress(share(*task + 1, task_count));
    }
  });
  return total;
}

}  // namespace exsa
