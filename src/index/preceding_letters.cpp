#include "index/preceding_letters.h"

#include <algorithm>
#include <memory>

#include "text/text_reader.h"

namespace exsa {

PrecedingLetters::PrecedingLetters(const StoredIndex& index, Workspace& workspace,
                                   std::uint64_t queue_memory, std::uint64_t text_memory)
    : workspace_(workspace),
      text_(index.text()),
      cache_bytes_(
          workspace.buffer_bytes(text_memory / workspace.threads() - Lookup::kAnswerMemory)),
      segment_bits_(
          std::min({bits_for(TextReader::positions_in_window(index.codes(), cache_bytes_)) - 1,
                    bits_for(text_.length / workspace.threads() / 4), 32U})),
      lookup_(workspace, (text_.length >> segment_bits_) + 1, queue_memory) {}

void PrecedingLetters::answer() {
  lookup_.answer([&](std::size_t segment) -> Lookup::Oracle {
    const auto text =
        std::make_shared<TextReader>(text_, workspace_.memory(), Caching::window(cache_bytes_));
    const Position base = segment << segment_bits_;
    return [text, base](std::span<const std::uint32_t> offsets, std::span<std::uint8_t> codes) {
      for (std::size_t at = 0; at < offsets.size(); ++at) {
        codes[at] = static_cast<std::uint8_t>(text->code(base + offsets[at]));
      }
      for (std::size_t at = 0; at < offsets.size(); ++at) {
        if (codes[at] == 0 && text->is_break(base + offsets[at])) codes[at] = LetterCodes::kBreak;
      }
    };
  });
}

}  // namespace exsa
