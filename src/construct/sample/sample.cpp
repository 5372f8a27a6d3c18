#include "construct/sample/sample.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "construct/sample/minimisers.h"
#include "util/tasks.h"

namespace exsa {
namespace {

EXSA_CPU_DISPATCH void hash_words(ChunkCodes codes, unsigned word_bits, std::uint64_t groups,
                                  std::uint32_t* hashes) {
  for (std::uint64_t group = 0; group < groups; ++group) {
    codes.for_each_word(group, [=](std::uint64_t place, std::uint64_t word) {
      hashes[64 * group + place] = hash_with_offset(word >> (64 - word_bits), 64 * group + place);
    });
  }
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
    if (stretch.letters_before == 0 && group == stretch.begin / 64) {
      changes |= std::uint64_t{1} << stretch.begin % 64;
    }
    changes &= offsets_in_word(group, stretch.begin, stretch.full_end);
    anchors[group] |= changes;
    for (; changes != 0; changes &= changes - 1) {
      const std::uint64_t sample = offset_of_hash(picks[std::countr_zero(changes) + 1]);
      samples[sample / 64] |= std::uint64_t{1} << sample % 64;
    }
  }
}

EXSA_CPU_DISPATCH std::uint64_t count_ones(std::span<const std::uint64_t> words) {
  std::uint64_t count = 0;
  for (const std::uint64_t word : words) count += std::popcount(word);
  return count;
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
    return marks.sample_count();
  }

 private:
  void mark_everything(ChunkMarks& marks) {
    text_.for_each_stretch([&](const Stretch& stretch) {
      for (std::uint64_t group = stretch.begin / 64; 64 * group < stretch.end; ++group) {
        marks.samples()[group] = marks.anchors()[group] |=
            offsets_in_word(group, stretch.begin, stretch.end);
      }
    });
  }

  void mark_minimisers(ChunkMarks& marks) {
    const KeyMinimisers minimisers(layout_);
    hash_words(text_.codes(), minimisers.word_bits(), groups_, hashes_.data());
    const std::uint32_t* minima =
        window_minima(hashes_.first(64 * groups_), minimisers.window(), &hashes_[64 * groups_]);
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

/// The chunk must have a sample.
std::uint64_t offset_of_last_sample(const ChunkMarks& marks) {
  std::size_t group = marks.samples().size() - 1;
  while (marks.samples()[group] == 0) --group;
  return 64 * group + bits_for(marks.samples()[group]) - 1;
}

}  // namespace

std::uint64_t ChunkMarks::sample_count() const { return count_ones(anchors()); }

std::uint64_t mark_samples(const ChunkedText& chunks, Sampling sampling, const File& marks,
                           Workspace& workspace, const Progress& progress) {
  // A chunk takes microseconds, so threads take many at a time and wait for each other less.
  constexpr std::uint64_t kChunksPerTask = 64;
  const std::uint64_t task_count = divide_up(chunks.chunk_count(), kChunksPerTask);
  std::uint64_t total = 0;
  std::uint64_t last_sample = 0;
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
          batch[at].last_sample_before() = last_sample;
          if (samples[at] == 0) continue;
          last_sample = (first + at) * chunks.chunk_positions + offset_of_last_sample(batch[at]);
        }
      });
      for (std::uint64_t at = 0; at < count; ++at) batch[at].store(marks, first + at);
      if (*task % 16 == 15) marks.start_sync();
      progress(share(*task + 1, task_count));
    }
  });
  return total;
}

}  // namespace exsa
