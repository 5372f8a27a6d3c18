#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "construct/chunked_text.h"
#include "util/progress.h"

namespace exsa {

/// Which suffixes are ranked before all are sorted.
enum class Sampling {
  /// Each position with a full key picks the minimiser of that key (Roberts et al., "Reducing
  /// storage requirements for biological sequence comparison"): the later position in it where a
  /// short word hashes lowest. That is one base in 13.
  ///
  /// If the suffixes at 100 and 900 have the same key, both pick at the same offset, say 7. So they
  /// compare as the samples at 107 and 907 do, and ranking the samples is enough. A sample's key
  /// also decides where the next sample lies, so the samples can be ranked as the suffixes of the
  /// much shorter string of their keys.
  minimisers,
  /// Each position picks itself.
  everything,
};

/// A text, and the file of marks that tells its samples.
struct SampledText {
  ChunkedText chunks;
  Sampling sampling;
  File marks;
  std::uint64_t sample_count;
};

/// One chunk's entry in the file of marks: two numbers and two bitmaps. Consecutive positions
/// mostly pick the same sample, and the first of them is its "anchor". So a position's pick is
/// found by counting the anchors up to it. A sample belongs to the chunk of its anchor.
class ChunkMarks {
 public:
  ChunkMarks(const ChunkedText& chunks, MemoryBudget& budget)
      : chunk_words_(chunks.chunk_words()), words_(budget, 2 * chunk_words_ + 3) {}

  void load(const File& marks, std::uint64_t chunk) { marks.read(offset(chunk), words_.bytes()); }
  /// Leaves the samples out.
  void load_anchors(const File& marks, std::uint64_t chunk) {
    marks.read(offset(chunk), std::as_writable_bytes(words_.first(2 + chunk_words_)));
  }
  void store(const File& marks, std::uint64_t chunk) const {
    marks.write(offset(chunk), words_.bytes());
  }
  void clear() { std::ranges::fill(words_, 0); }

  std::uint64_t& samples_before() const { return words_[0]; }
  /// The position of the last of those, if there is one.
  std::uint64_t& last_sample_before() const { return words_[1]; }
  std::span<std::uint64_t> anchors() const { return {&words_[2], chunk_words_}; }
  /// One word longer than the chunk, for the picks of its last positions.
  std::span<std::uint64_t> samples() const { return {&words_[2 + chunk_words_], chunk_words_ + 1}; }

  std::uint64_t sample_count() const;
  /// Calls `visit(offset)` for the samples from the offset `begin` up to `end`.
  template <class Visitor>
  void for_each_sample(std::uint64_t begin, std::uint64_t end, Visitor visit) const {
    const std::span words = samples();
    end = std::min<std::uint64_t>(end, 64 * words.size());
    for (std::uint64_t group = begin / 64; 64 * group < end; ++group) {
      for (std::uint64_t bits = words[group] & offsets_in_word(group, begin, end); bits != 0;
           bits &= bits - 1) {
        visit(64 * group + std::countr_zero(bits));
      }
    }
  }

 private:
  std::uint64_t offset(std::uint64_t chunk) const { return chunk * words_.bytes().size(); }

  std::uint64_t chunk_words_;
  Buffer<std::uint64_t> words_;
};

/// Writes the file of marks, and returns the number of samples.
///
/// I/O:    One read of the text, and two bits written for each position.
/// Memory: 1 MiB a thread.
std::uint64_t mark_samples(const ChunkedText& chunks, Sampling sampling, const File& marks,
                           Workspace& workspace, const Progress& progress);

}  // namespace exsa
