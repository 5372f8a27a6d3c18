#include "search/patterns/primer_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/compression/decompression.h"
#include "search/query_input.h"
#include "util/option_checks.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr Setting kPrimerFileSetting{.field = "PrimerInput::file", .flag = "-q"};

SearchRules rules_for_primers(const PcrOptions& options, const StoredIndex& index) {
  if (index.shape().alphabet != Alphabet::dna) {
    throw UsageError(fmt::format("{}: primers are DNA, but this index holds {}; give one of DNA",
                                 index.directory().string(),
                                 alphabet_name(index.shape().alphabet)));
  }
  require_at_most(kPrimerMismatchesSetting, options.mismatches, kMostPatternMismatches);
  return {.mismatches = options.mismatches,
          .iupac = true,
          .by_place = true,
          .exact_end = options.exact_end};
}

}  // namespace

PrimerSource::PrimerSource(const PrimerInput& input, const PcrOptions& options,
                           const StoredIndex& index, Workspace& workspace)
    : rules_(rules_for_primers(options, index)),
      review_(index.shape(), rules_, workspace.monitor()),
      pairs_(input.pairs) {
  for (const PrimerPair& pair : pairs_) {
    review_.check(pair.forward, kPrimerFileSetting.name());
    review_.check(pair.reverse, kPrimerFileSetting.name());
    longest_ = std::max({longest_, pair.forward.size(), pair.reverse.size()});
  }
  if (input.file.empty()) return;
  if (!pairs_.empty()) {
    throw UsageError(fmt::format("give either primers or {}, not both", kPrimerFileSetting.name()));
  }
  longest_ = PrimerTable::kLongestPrimer;
  InputFile file(input.file);
  const InputOptions reading = query_input_options(workspace);
  if (needs_large_decoder(file.container())) {
    decoder_lease_ = MemoryLease(workspace.memory(), reading.decoder_memory);
  }
  table_.emplace(std::move(file), reading);
  if (table_->has_single_primers()) pairing_.emplace(*table_, workspace);
}

bool PrimerSource::next_pair() {
  if (pairing_) return pairing_->next(pair_);
  if (table_) return table_->next(pair_);
  if (taken_ == pairs_.size()) return false;
  pair_ = pairs_[taken_];
  review_.drop_labels(pair_.forward);
  review_.drop_labels(pair_.reverse);
  return true;
}

bool PrimerSource::read(ReadBatch& batch) {
  if (!next_pair()) return false;
  if (pair_.name.empty()) pair_.name = pair_.forward + '/' + pair_.reverse;
  for (std::string* primer : {&pair_.forward, &pair_.reverse}) {
    review_.fold(*primer);
    review_.warn_of(*primer, [&] {
      if (!table_) return "primer " + in_quotes(*primer);
      return fmt::format("{}: primer {}", pairing_ ? table_->input().label() : table_->place(),
                         in_quotes(*primer));
    });
    batch.add_cost(review_.cost(*primer));
  }
  batch.add({.name = pair_.name,
             .sequence = pair_.forward,
             .mate_follows = true,
             .number = 2 * taken_++});
  batch.add({.sequence = pair_.reverse});
  return true;
}

double PrimerSource::share_read() const {
  if (pairing_) return pairing_->share_read();
  return table_ ? table_->share_read() : share(taken_, pairs_.size());
}

}  // namespace exsa
