#include "text/text_reader.h"

#include <algorithm>
#include <cstring>

namespace exsa {
namespace {

// A reader's cache over the part of the directory, and over the least part of the breaks. The
// letters have the rest.
constexpr std::uint64_t kDirectoryPart = 40;
constexpr std::uint64_t kLeastBreaksPart = 10;

/// With very short records the file of breaks is large, and gets a share in proportion to its size.
std::uint64_t bytes_for_breaks(const PackedText& text, std::uint64_t bytes) {
  // Each cached block carries a spare page. Blocks of breaks are small, so they count half again.
  const Uint128 weight = text.breaks.size() / 2 * 3;
  const auto in_proportion = static_cast<std::uint64_t>(weight * (bytes - bytes / kDirectoryPart) /
                                                        (weight + text.letters.size()));
  return std::max(bytes / kLeastBreaksPart, in_proportion);
}

/// A tile of the directory may lie across two blocks, and its bisection goes back and forth.
Caching caching_of_breaks(const PackedText& text, const Caching& caching) {
  const std::uint64_t block_bytes = caching.part(1).block_bytes;
  const std::uint64_t two_blocks = 2 * (block_bytes + kPageBytes) + kKiB;
  return {std::max(two_blocks, bytes_for_breaks(text, caching.bytes)), block_bytes};
}

std::uint64_t bytes_for_letters(const PackedText& text, std::uint64_t bytes) {
  return bytes - bytes / kDirectoryPart - bytes_for_breaks(text, bytes);
}

}  // namespace

TextReader::TextReader(const PackedText& text, MemoryBudget& budget, const Caching& caching)
    : codes_(*text.codes),
      bits_(codes_.bits()),
      length_(text.length),
      letters_(text.letters, budget, {bytes_for_letters(text, caching.bytes), caching.block_bytes}),
      breaks_(text.breaks, budget, caching_of_breaks(text, caching)),
      break_directory_(text.break_directory, budget, caching.part(kDirectoryPart)) {}

void TextReader::find_run(Position position) {
  // A scan asks for one run after the other.
  if (position == run_.end() && next_run_ < breaks_.size() / sizeof(BreakRun)) {
    if (const auto next = breaks_.get<BreakRun>(next_run_); next.end() > position) {
      run_ = next;
      run_known_from_ = position;
      ++next_run_;
      return;
    }
  }
  const std::uint64_t tile = position >> kBreakTileBits;
  auto [low, high] = load<std::array<std::uint64_t, 2>>(break_directory_.at(tile * 8));
  high = std::min(high, breaks_.size() / sizeof(BreakRun) - 1);
  Position known_from = tile << kBreakTileBits;
  while (low < high) {
    const std::uint64_t middle = (low + high) / 2;
    if (const Position end = breaks_.get<BreakRun>(middle).end(); end <= position) {
      low = middle + 1;
      known_from = end;
    } else {
      high = middle;
    }
  }
  const auto run = breaks_.get<BreakRun>(low);
  if (run.end() <= position) breaks_.file().throw_damaged(low * sizeof(BreakRun));
  run_ = run;
  next_run_ = low + 1;
  run_known_from_ = known_from;
}

std::string TextReader::extract(Position begin, std::uint64_t count) {
  std::string characters(count, '\0');
  const unsigned per_word = codes_.letters_per_word();
  const unsigned last_code = codes_.size() - 1;
  for (std::uint64_t done = 0; done < count;) {
    const BreakRun run = break_run(begin + done);
    const std::uint64_t letters_end = std::min(count, subtract_or_zero(run.begin, begin));
    for (; codes_.alphabet() == Alphabet::dna && done + per_word <= letters_end; done += per_word) {
      const std::uint64_t packed = word(begin + done);
      char* const bases = &characters[done];
      for (std::size_t byte = 0; byte < sizeof packed; ++byte) {
        std::memcpy(bases + 4 * byte, kBasesOfByte[packed >> (56 - 8 * byte) & 0xff].data(), 4);
      }
    }
    while (done < letters_end) {
      std::uint64_t packed = word(begin + done);
      for (const std::uint64_t end = std::min(letters_end, done + per_word); done < end; ++done) {
        characters[done] =
            codes_.letter(std::min(last_code, static_cast<unsigned>(packed >> (64 - bits_))));
        packed <<= bits_;
      }
    }
    for (; done < std::min(count, run.end() - begin); ++done) characters[done] = run.character();
  }
  return characters;
}

std::uint64_t TextReader::common_prefix(Position position, TextReader& other,
                                        Position other_position, std::uint64_t limit) {
  limit = std::min(
      {limit, next_break(position) - position, other.next_break(other_position) - other_position});
  const unsigned per_word = codes_.letters_per_word();
  for (std::uint64_t done = 0; done < limit; done += per_word) {
    const std::uint64_t difference = word(position + done) ^ other.word(other_position + done);
    if (difference == 0) continue;
    const unsigned equal = static_cast<unsigned>(std::countl_zero(difference)) / bits_;
    if (equal < per_word) return std::min(limit, done + equal);
  }
  return limit;
}

}  // namespace exsa
