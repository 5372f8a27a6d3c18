#include "construct/sample/sample.h"

#include <atomic>
#include <bit>

#include "construct/sample/chunk_marking.h"
#include "construct/sample/minimisers.h"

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
      : chunks_(chunks),
        budget_(budget),
        sampling_(sampling),
        groups_(chunks.chunk_words() + 1),
        text_(chunks, budget),
        hashes_(budget, 2 * 64 * groups_) {}

  ChunkMarks make_marks() const { return {chunks_, budget_}; }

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
    const KeyMinimisers minimisers(chunks_.layout);
    hash_words(text_.codes(), minimisers.word_bits(), groups_, hashes_.data());
    const std::uint32_t* minima =
        window_minima(hashes_.first(64 * groups_), minimisers.window(), &hashes_[64 * groups_]);
    text_.for_each_stretch([&](const Stretch& stretch) {
      mark_picks(minima, stretch, marks.anchors().data(), marks.samples().data());
    });
  }

  const ChunkedText& chunks_;
  MemoryBudget& budget_;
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
  constexpr std::uint64_t kChunksInTask = 64;
  constexpr std::uint64_t kTasksBetweenSyncs = 16;
  std::uint64_t last_sample = 0;
  const auto number = [&](std::uint64_t chunk, ChunkMarks& own, Span samples) {
    own.samples_before() = samples.begin;
    own.last_sample_before() = last_sample;
    if (samples.size() > 0)
      last_sample = chunk * chunks.chunk_positions + offset_of_last_sample(own);
  };
  std::atomic<std::uint64_t> tasks_done = 0;
  return mark_chunks(
      chunks.chunk_count(), kChunksInTask,
      [&] { return Marker(chunks, sampling, workspace.memory()); }, number, marks, workspace,
      [&](double done) {
        if (++tasks_done % kTasksBetweenSyncs == 0) marks.start_sync();
        progress(done);
      });
}

}  // namespace exsa
