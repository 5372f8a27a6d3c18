#include "index/preceding_letters.h"

#include <memory>

#include "text/text_reader.h"

namespace exsa {

PrecedingLetters::PrecedingLetters(const StoredIndex& index, Workspace& workspace,
                                   std::uint64_t queue_memory, std::uint64_t text_memory)
    : workspace_(workspace),
      text_(index.text()),
      segments_(index, workspace, text_memory / workspace.threads() - Lookup::kAnswerMemory),
      lookup_(workspace, segments_.count, queue_memory) {}

void PrecedingLetters::answer() {
  lookup_.answer([&](std::size_t segment) -> Lookup::Oracle {
    const auto text = std::make_shared<TextReader>(text_, workspace_.memory(), segments_.caching);
    const Position base = segment << segments_.bits;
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
