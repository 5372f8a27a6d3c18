#include "construct/chunked_text.h"

namespace exsa {

TextChunk::TextChunk(const ChunkedText& chunks, MemoryBudget& budget)
    : chunks_(chunks),
      reader_(chunks.text, budget, {.bytes = 0, .block_bytes = 16 * kKiB}),
      // One margin before the chunk; after it, one for its last samples and one for their keys.
      words_(budget, (chunks.chunk_words() + 3) * chunks.layout.letter_bits() + 1) {}

bool TextChunk::load(std::uint64_t chunk) {
  begin_ = chunk * chunks_.chunk_positions;
  end_ = std::min(begin_ + chunks_.chunk_positions, chunks_.text.length);
  if (const BreakRun run = reader_.break_run(begin_); run.begin <= begin_ && run.end() >= end_) {
    return false;
  }

  // Whatever stays in the buffer beyond either end of the text is never part of a key.
  const std::uint64_t margin_bytes = ChunkCodes::kMargin * chunks_.layout.letter_bits() / 8;
  const std::uint64_t offset = begin_ * chunks_.layout.letter_bits() / 8;
  chunks_.letters.read_some(subtract_or_zero(offset, margin_bytes),
                            words_.bytes().subspan(chunk == 0 ? margin_bytes : 0));
  return true;
}

}  // namespace exsa
