#include "search/patterns/pattern_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "search/batches/batch_pipeline.h"
#include "search/hits/packed_query.h"
#include "search/query_input.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {

namespace {

constexpr Setting kIupacSetting{.field = "FindOptions::iupac", .flag = "--iupac"};
constexpr Setting kPatternFileSetting{.field = "PatternInput::file", .flag = "-q"};
/// A pattern from a file may have one letter for this many bytes of the memory limit.
constexpr std::uint64_t kLimitBytesPerLetter = 32;

}  // namespace

PatternSource::PatternSource(const PatternInput& input, const FindOptions& options,
                             Alphabet alphabet, Workspace& workspace)
    : content_(options.iupac ? Content::iupac_patterns : Content::patterns),
      patterns_(input.patterns),
      monitor_(workspace.monitor()),
      codes_(codes_for(alphabet, content_)) {
  if (options.iupac && alphabet != Alphabet::dna) {
    throw UsageError(fmt::format("{} is for DNA, but the index holds {}; drop the option",
                                 kIupacSetting.name(), alphabet_name(alphabet)));
  }
  for (const std::string& pattern : patterns_) {
    check(pattern);
    longest_ = std::max(longest_, pattern.size());
  }
  if (input.file.empty()) return;
  if (!patterns_.empty()) {
    throw UsageError(
        fmt::format("give either patterns or {}, not both", kPatternFileSetting.name()));
  }
  longest_ = workspace.memory_limit() / kLimitBytesPerLetter;
  InputOptions reading = query_input_options(workspace);
  reading.content = content_;
  reading.may_be_empty = false;  // A filter may leave no reads, but no patterns is a mistake.
  reader_.emplace(input.file, alphabet, std::move(reading), longest_);
  decoder_lease_ = MemoryLease(workspace.memory(), reader_->decoder_memory());
}

void PatternSource::check(const std::string& pattern) const {
  if (pattern.empty()) throw UsageError("a pattern is empty; give at least one letter");
  for (const char character : pattern) {
    if (codes_.fold(character) != 0) continue;
    std::error_code too_long_for_a_path;
    if (std::filesystem::exists(pattern, too_long_for_a_path)) {
      throw UsageError(fmt::format("{} is a file, not a pattern; give it with {}",
                                   in_quotes(pattern), kPatternFileSetting.name()));
    }
    throw UsageError(
        fmt::format("pattern {}: {}", in_quotes(pattern),
                    describe_foreign_letter(character, codes_.alphabet(), content_, pattern)));
  }
}

bool PatternSource::read(ReadBatch& batch) {
  if (reader_) {
    if (!reader_->next(query_)) return false;
  } else {
    if (taken_ == patterns_.size()) return false;
    query_.name = query_.sequence = patterns_[taken_];
    for (char& character : query_.sequence) character = codes_.fold(character);
  }
  if (should_warn_) warn_if_hopeless();
  batch.add({.name = query_.name, .sequence = query_.sequence, .number = taken_++});
  if (query_.sequence.size() > kLongQuery) query_.free_letters();
  return true;
}

double PatternSource::share_read() const {
  return reader_ ? reader_->share_read() : share(taken_, patterns_.size());
}

void PatternSource::warn_if_hopeless() {
  std::uint8_t any = 0;
  for (const char character : query_.sequence) any |= codes_.code(character);
  if (LetterCodes::is_letter(any)) return;
  for (const char character : query_.sequence) {
    const bool can_expand =
        codes_.alphabet() == Alphabet::dna && kIupacCodes.find(character, 1) != kIupacCodes.npos;
    if (LetterCodes::is_letter(codes_.code(character)) ||
        (can_expand && content_ == Content::iupac_patterns)) {
      continue;
    }
    monitor_.warning(fmt::format(
        "{} holds '{}', so it matches nothing, as do any others like it{}",
        reader_ ? reader_->place() : "pattern " + in_quotes(query_.name), character,
        can_expand ? fmt::format("; give {} to expand such codes", kIupacSetting.name()) : ""));
    should_warn_ = false;
    return;
  }
}

}  // namespace exsa
