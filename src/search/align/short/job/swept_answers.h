#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "index/access/text_sweep.h"
#include "search/align/short/aligner.h"
#include "search/batches/findings.h"
#include "search/lookup/lookups.h"

// How an aligner's questions go into a sweep, and how the answers come back in the order of the
// reads. `first_read` is the number of a block's first read, from StoredReads::read_number.

namespace exsa {

/// A count or a position of one of the keys of `read`; or a word or a run of breaks of one of the
/// ranges of the block that starts with `read`.
struct AnswerItem {
  std::uint64_t read;
  std::uint64_t order;
  std::uint64_t value;
};
inline constexpr FieldBits<AnswerItem> kAnswerBits{32, 32, 64};
using AnswerSorter = SharedSorter<AnswerItem>;

void ask_for_keys(const Aligner& aligner, std::uint32_t first_read, Lookups::Asker& asker);
/// Rules whose visitors put the answers to those into `answers`, which must be set by then.
LookupRules rules_for_keys(OccurrenceLimits limits, std::uint64_t expected,
                           const std::unique_ptr<AnswerSorter>& answers);

void ask_for_text(const Aligner& aligner, std::uint32_t first_read, TextSweep::Writer& writer);
/// One thread's work on one window of the text.
void answer_text_requests(TextReader& text, TextSweep::Reader& requests, AnswerSorter& answers);

/// The answers to one block, out of a sorted AnswerSorter.
class SweptAnswers final : public KeyAnswers, public TextAnswers {
 public:
  SweptAnswers(const Aligner& aligner, std::uint32_t first_read,
               BatchFindings<AnswerItem>& findings)
      : aligner_(aligner), first_read_(first_read), findings_(findings) {}

  std::span<const std::uint64_t> counts(std::uint32_t read, Span keys) override;
  void append_positions(std::size_t key, std::vector<Position>& positions) override;
  void next(Excerpt& excerpt) override;
  /// Passes over the positions that were not asked for. Call it after the last read.
  void skip_rest();

 private:
  void advance() { item_ = findings_.next(read_); }

  const Aligner& aligner_;
  std::uint32_t first_read_;
  BatchFindings<AnswerItem>& findings_;
  std::uint32_t read_ = first_read_;
  const AnswerItem* item_ = nullptr;
  std::vector<std::uint64_t> counts_;
  std::size_t next_range_ = 0;
};

}  // namespace exsa
