#include "search/align/shared/excerpt.h"

#include <array>
#include <cstring>

#include "util/letter_codes.h"

namespace exsa {
namespace {

SignedSpan overlap_with(const BreakRun& run, SignedSpan range) {
  return {std::max(range.begin, static_cast<std::int64_t>(run.begin)),
          std::min(range.end, static_cast<std::int64_t>(run.end()))};
}

}  // namespace

void Excerpt::reset(SignedSpan wanted) {
  range = wanted;
  words.assign(divide_up(wanted.size(), kBasesPerWord) + 1, 0);
  breaks.clear();
}

void Excerpt::copy_from(TextReader& text, SignedSpan wanted) {
  reset(wanted);
  for (std::size_t at = 0; at + 1 < words.size(); ++at) {
    words[at] = text.word(wanted.begin + at * kBasesPerWord);
  }
  for (Position from = wanted.begin; static_cast<std::int64_t>(from) < wanted.end;) {
    const BreakRun run = text.break_run(from);
    if (static_cast<std::int64_t>(run.begin) >= wanted.end) break;
    breaks.push_back(run);
    from = run.end();
  }
}

std::uint64_t Excerpt::break_marks(std::int64_t position) const {
  std::uint64_t marks = 0;
  for (const BreakRun& run : breaks) {
    const SignedSpan shared = overlap_with(run, {position, position + kBasesPerWord});
    if (shared.size() > 0) marks |= high_bits(2 * shared.size()) >> 2 * (shared.begin - position);
  }
  return marks & kLowBitOfEachCode;
}

void Excerpt::spell(SignedSpan wanted, SignedSpan record, std::string& letters) const {
  const SignedSpan held{std::max(wanted.begin, record.begin), std::min(wanted.end, record.end)};
  const std::size_t start = letters.size();
  letters.append(wanted.size() + kBasesPerWord, kSeparator);
  const auto place_of = [&](std::int64_t position) {
    return &letters[start + (position - wanted.begin)];
  };
  for (std::int64_t position = held.begin; position < held.end; position += kBasesPerWord) {
    const std::uint64_t codes = word(position);
    char* const place = place_of(position);
    for (unsigned byte = 0; byte < 8; ++byte) {
      std::memcpy(place + 4 * byte, &kBasesOfByte[codes >> (56 - 8 * byte) & 0xff], 4);
    }
  }
  if (held.size() > 0) std::fill_n(place_of(held.end), kBasesPerWord, kSeparator);
  for (const BreakRun& run : breaks) {
    const SignedSpan shared = overlap_with(run, held);
    if (shared.size() > 0) std::fill_n(place_of(shared.begin), shared.size(), run.character());
  }
  letters.resize(start + wanted.size());
}

}  // namespace exsa
