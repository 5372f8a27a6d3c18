#include "search/patterns/pattern_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "search/batches/batch_pipeline.h"
#include "search/query_input.h"
#include "util/option_checks.h"
#include "util/user_text.h"

namespace exsa {

namespace {

constexpr Setting kPatternMismatchesSetting{.field = "FindOptions::mismatches", .flag = "-v"};
constexpr Setting kMaxHitsSetting{.field = "FindOptions::max_hits", .flag = "--max-hits"};
constexpr Setting kPatternFileSetting{.field = "PatternInput::file", .flag = "-q"};
/// A pattern from a file may have one letter for this many bytes of the memory limit.
constexpr std::uint64_t kLimitBytesPerLetter = 32;

static_assert(kMostPatternMismatches <= kMostMismatches);

SearchRules rules_for_patterns(const FindOptions& options, Alphabet alphabet) {
  if (options.iupac) require_dna(kIupacSetting, alphabet);
  if (options.mismatches > 0) require_dna(kPatternMismatchesSetting, alphabet);
  require_at_most(kPatternMismatchesSetting, options.mismatches, kMostPatternMismatches);
  require_at_least(kMaxHitsSetting, options.max_hits, 1);
  return {.mismatches = options.mismatches,
          .iupac = options.iupac,
          .forward_only = options.forward_only,
          .by_place = true,
          .exact_start = options.exact_start,
          .exact_end = options.exact_end,
          .each_place_once = true,
          .keep = options.max_hits};
}

}  // namespace

PatternSource::PatternSource(const PatternInput& input, const FindOptions& options,
                             const IndexShape& shape, Workspace& workspace)
    : rules_(rules_for_patterns(options, shape.alphabet)),
      review_(shape, rules_, workspace.monitor()),
      patterns_(input.patterns) {
  for (const std::string& pattern : patterns_) {
    review_.check(pattern, kPatternFileSetting.name());
    longest_ = std::max(longest_, pattern.size());
  }
  if (input.file.empty()) return;
  if (!patterns_.empty()) {
    throw UsageError(
        fmt::format("give either patterns or {}, not both", kPatternFileSetting.name()));
  }
  longest_ = workspace.memory_limit() / kLimitBytesPerLetter;
  InputOptions reading = query_input_options(workspace);
  reading.content = review_.content();
  reading.advise_for_length = [](std::uint64_t letters) {
    return advise_memory(letters * kLimitBytesPerLetter);
  };
  reading.may_be_empty = false;  // A filter may leave no reads, but no patterns is a mistake.
  reader_.emplace(input.file, shape.alphabet, std::move(reading), longest_);
  decoder_lease_ = MemoryLease(workspace.memory(), reader_->decoder_memory());
}

bool PatternSource::read(ReadBatch& batch) {
  if (reader_) {
    if (!reader_->next(query_)) return false;
  } else {
    if (taken_ == patterns_.size()) return false;
    query_.name = query_.sequence = patterns_[taken_];
    review_.drop_labels(query_.sequence);
    review_.fold(query_.sequence);
  }
  review_.warn_of(query_.sequence, [this] {
    return reader_ ? reader_->place() : "pattern " + in_quotes(query_.name);
  });
  batch.add_cost(review_.cost(query_.sequence));
  batch.add({.name = query_.name, .sequence = query_.sequence, .number = taken_++});
  if (query_.sequence.size() > kLongQuery) query_.free_letters();
  return true;
}

double PatternSource::share_read() const {
  return reader_ ? reader_->share_read() : share(taken_, patterns_.size());
}

}  // namespace exsa
