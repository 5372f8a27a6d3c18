#pragma once

#include <cstdint>
#include <span>

#include "construct/rank/names.h"

namespace exsa {

/// A sample of a string of names, made as that of the text is: each symbol picks, among the next
/// few, the one whose name hashes lowest. The first symbol with a given pick is its "anchor".
///
/// The file has an entry for each chunk of symbols: the number of anchors before it, and for each
/// symbol a byte, which is the distance to its pick for an anchor, and otherwise zero.
class ChunkPicks {
 public:
  ChunkPicks(std::uint64_t chunk_symbols, MemoryBudget& budget)
      : words_(budget, 1 + chunk_symbols / sizeof(std::uint64_t)) {}

  static std::uint64_t file_bytes(std::uint64_t length, std::uint64_t chunk_symbols) {
    return divide_up(length, chunk_symbols) * (sizeof(std::uint64_t) + chunk_symbols);
  }

  void load(const File& picks, std::uint64_t chunk) { picks.read(offset(chunk), words_.bytes()); }
  void store(const File& picks, std::uint64_t chunk) const {
    picks.write(offset(chunk), words_.bytes());
  }

  std::uint64_t& anchors_before() const { return words_[0]; }
  std::uint8_t* distances() const { return reinterpret_cast<std::uint8_t*>(&words_[1]); }

 private:
  std::uint64_t offset(std::uint64_t chunk) const { return chunk * words_.bytes().size(); }

  Buffer<std::uint64_t> words_;
};

/// Writes that file for picks among the next `window` symbols, and returns their number.
///
/// I/O:    One read of the string, and a byte written for each symbol.
/// Memory: 400 KiB a thread.
std::uint64_t pick_names(const NameString& names, std::uint64_t window, std::uint64_t chunk_symbols,
                         const File& picks, Workspace& workspace);

}  // namespace exsa
