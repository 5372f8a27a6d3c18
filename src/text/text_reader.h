#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "extmem/containers/paged_file.h"
#include "text/packed_text.h"

namespace exsa {

/// One thread's access to a packed text. Every position must be less than `length()`.
///
/// Memory: `caching.bytes`, shared as the sizes of the files suggest; none if they are mapped.
class TextReader {
 public:
  TextReader(const PackedText& text, MemoryBudget& budget, const Caching& caching);

  const LetterCodes& codes() const { return codes_; }
  std::uint64_t length() const { return length_; }
  bool is_mapped() const { return letters_.is_mapped(); }

  /// The next 64 bits of codes, the first in the top bits. It does not stop at breaks, which read
  /// as code zero: bound any comparison by `next_break`.
  std::uint64_t word(Position position) { return bits_at(position * bits_); }
  /// The same from any bit on, which may lie within a letter.
  std::uint64_t bits_at(std::uint64_t bit) {
    const auto pair = load<std::array<std::uint64_t, 2>>(letters_.at(bit / 64 * 8));
    return bits_across(pair[0], pair[1], bit % 64);
  }
  unsigned code(Position position) { return static_cast<unsigned>(word(position) >> (64 - bits_)); }
  void prefetch(Position position) const { letters_.prefetch(position * bits_ / 64 * 8); }

  /// The first run of breaks that ends after `position`. There is one, as a separator comes last.
  BreakRun break_run(Position position) {
    if (position - run_known_from_ >= run_.end() - run_known_from_) find_run(position);
    return run_;
  }
  /// The first break at or after `position`, where its suffix ends.
  Position next_break(Position position) {
    const Position begin = break_run(position).begin;
    return begin > position ? begin : position;
  }
  bool is_break(Position position) { return break_run(position).begin <= position; }

  /// Calls `visit(begin, end)` for each stretch of letters that overlaps `from` to `to`. The first
  /// `begin` is cut to `from`, but `end` is always the break that ends the stretch.
  template <class Visitor>
  void for_each_stretch(Position from, Position to, Visitor&& visit) {
    while (from < to) {
      const BreakRun run = break_run(from);
      if (from < run.begin) visit(from, run.begin);
      from = run.end();
    }
  }

  /// The characters as they were indexed: ambiguity codes are kept, and separators are kSeparator.
  std::string extract(Position begin, std::uint64_t count);

  /// The length of the common prefix of the suffix at `position` and the one at `other_position`,
  /// up to `limit`. `other` may be this reader, but with little cache a second one saves I/O.
  std::uint64_t common_prefix(Position position, TextReader& other, Position other_position,
                              std::uint64_t limit = kAllOnes);

 private:
  void find_run(Position position);

  const LetterCodes& codes_;
  unsigned bits_;
  std::uint64_t length_;
  PagedFile letters_;
  PagedFile breaks_;
  PagedFile break_directory_;
  BreakRun run_{};
  std::uint64_t next_run_ = 0;  ///< The number of the one after it.
  Position run_known_from_ = 0;
};

}  // namespace exsa
