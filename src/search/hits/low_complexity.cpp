#include "search/hits/low_complexity.h"

#include <algorithm>

namespace exsa {
namespace {

/// A repeat with a period of up to six bases also has one of these.
constexpr std::array<std::uint64_t, 3> kPeriods{4, 5, 6};
/// A genome has a quarter as many copies of a string for each further base, but of a short tandem
/// repeat about three quarters as many.
constexpr std::uint8_t kWeightOfBase = 6;
constexpr std::uint8_t kWeightInRepeat = 1;
constexpr std::uint64_t kBlock = 4;

/// Whether eight bases from some multiple of eight on come again one period later.
bool has_repeat(const PackedQuery& query) {
  constexpr std::uint64_t kLowOfEach = 0x0001000100010001;
  std::uint64_t found = 0;
  for (std::uint64_t offset = 0; offset + 8 + kPeriods.back() <= query.length; offset += 32) {
    const std::uint64_t beyond = ~high_bits(2 * (query.length - offset - kPeriods.back()));
    for (const std::uint64_t period : kPeriods) {
      const std::uint64_t difference = (query.word(offset) ^ query.word(offset + period)) | beyond;
      found |= (difference - kLowOfEach) & ~difference & kLowOfEach << 15;
    }
  }
  return found != 0;
}

std::uint8_t weight_of_block(const PackedQuery& query, std::uint64_t offset) {
  const auto block_at = [&](std::uint64_t at) { return query.word(at) >> (64 - 2 * kBlock); };
  for (const std::uint64_t period : kPeriods) {
    if ((offset >= period && block_at(offset - period) == block_at(offset)) ||
        (offset + period + kBlock <= query.length &&
         block_at(offset + period) == block_at(offset))) {
      return kWeightInRepeat;
    }
  }
  return kWeightOfBase;
}

}  // namespace

void cut_around_repeats(PackedQuery& query, unsigned pieces) {
  if (query.length > PackedQuery::kLongestShort || !has_repeat(query)) return;
  std::array<std::uint8_t, PackedQuery::kLongestShort / kBlock + 1> weights;
  const std::uint64_t blocks = divide_up(query.length, kBlock);
  std::uint64_t odd_blocks = 0;
  for (std::uint64_t block = 0; block < blocks; ++block) {
    weights[block] = weight_of_block(query, block * kBlock);
    odd_blocks += weights[block] == kWeightOfBase;
  }
  // A few odd blocks are likely to be errors in the read, and no help in placing it.
  query.is_all_repeat = odd_blocks <= pieces;
  if (query.is_all_repeat) return;
  query.has_cuts = true;
  std::uint64_t total = 0;
  for (std::uint64_t at = 0; at < query.length; ++at) total += weights[at / kBlock];
  std::uint64_t at = 0;
  std::uint64_t before = 0;
  for (unsigned piece = 1; piece < pieces; ++piece) {
    // No piece is left empty.
    do {
      before += weights[at++ / kBlock];
    } while (before * pieces < total * piece && at + pieces - piece < query.length);
    query.cuts.at(piece - 1) = static_cast<std::uint16_t>(at);
  }
}

}  // namespace exsa
