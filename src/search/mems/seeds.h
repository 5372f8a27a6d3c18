#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "search/lookup/lookup.h"
#include "search/mems/letters.h"

namespace exsa {

/// Strings of this many letters seldom occur by chance.
inline std::uint64_t rare_length(const IndexShape& shape) {
  return bits_for(shape.suffix_count) / (bits_for(LetterCodes::of(shape.alphabet).size()) - 1) + 2;
}

/// The letters on both sides of a seed, up to the step between seeds or to a break. Each side has
/// their codes, last letter lowest, below a one bit that marks how many there are.
struct SeedFlanks {
  std::uint64_t left;
  std::uint64_t right;

  bool operator==(const SeedFlanks&) const = default;
};

/// Seeds of `length()` letters start at every multiple of `step()`, so each long enough match holds
/// one. A match goes on to the next seed if, and only if, a whole flank is equal.
class SeedShape {
 public:
  /// A seed is rare and no longer, which allows the longest step.
  SeedShape(const IndexShape& shape, std::uint64_t min_length)
      : bits_(LetterCodes::of(shape.alphabet).bits()),
        step_(std::clamp<std::uint64_t>(subtract_or_zero(min_length + 1, rare_length(shape)), 1,
                                        62 / bits_)),
        length_(std::min(min_length + 1 - step_, Lookup::kLongestKey)) {}

  std::uint64_t length() const { return length_; }
  /// As many of a seed's letters as a word holds.
  std::uint64_t key_letters() const { return std::min<std::uint64_t>(length_, 64 / bits_); }
  std::uint64_t step() const { return step_; }
  unsigned flank_bits() const { return static_cast<unsigned>(step_ * bits_ + 1); }

  SeedFlanks flanks(TextReader& text, Position seed) const {
    const std::uint64_t before = letters_before(text, seed, step_);
    const std::uint64_t after = std::min(step_, text.next_break(seed) - seed - length_);
    return {marked(codes_at(text, seed - before, before), before),
            marked(codes_at(text, seed + length_, after), after)};
  }
  bool is_whole(std::uint64_t flank) const { return flank >> step_ * bits_ != 0; }

  /// The number of equal letters in two flanks, counted from the seed.
  unsigned equal_left(std::uint64_t flank, std::uint64_t other) const {
    const int stop = std::countr_zero((flank ^ other) | std::bit_floor(std::min(flank, other)));
    return static_cast<unsigned>(stop) / bits_;
  }
  unsigned equal_right(std::uint64_t flank, std::uint64_t other) const {
    const int stop =
        std::countl_zero(flank << std::countl_zero(flank) ^ other << std::countl_zero(other));
    return (std::min<unsigned>(stop, bits_for(std::min(flank, other))) - 1) / bits_;
  }

 private:
  std::uint64_t marked(std::uint64_t codes, std::uint64_t count) const {
    return std::uint64_t{1} << count * bits_ | codes;
  }

  unsigned bits_;
  std::uint64_t step_;
  std::uint64_t length_;
};

}  // namespace exsa
