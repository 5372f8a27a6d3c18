#include "search/mems/match_walk.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "search/mems/letters.h"

namespace exsa {
namespace {

/// Shorter matches are cheap enough to search for every time, and their lengths may be inexact.
constexpr std::uint64_t kLongMatch = 48;
/// A match has to grow several times in a row before a leap is likely to save searches.
constexpr std::uint64_t kLeastLeap = 16;

}  // namespace

MatchWalk::MatchWalk(Span starts, Position stretch_end, Context& context)
    : first_(starts.begin),
      bottom_(first_ - letters_before(context.query, first_, 1)),
      cursor_(std::min(starts.end - 1, stretch_end - context.lengths.begin)),
      bound_(stretch_end) {}

TextPattern MatchWalk::next_pattern(Context& context) const {
  const Position start = cursor_ - leap(context);
  return {&context.query, start, std::min(bound_ - start, context.lengths.end)};
}

std::uint64_t MatchWalk::leap(const Context& context) const {
  if (pending_ == kNone || stride_ < kLeastLeap) return 0;
  return std::min({stride_, cursor_ - bottom_, context.lengths.end - (bound_ - cursor_)});
}

bool MatchWalk::advance(Position start, const LongestMatch& found, Context& context) {
  const Position end = start + found.length;
  if (start < cursor_ && end < bound_) {
    stride_ /= 4;
    return true;
  }
  cursor_ = start;
  const Position pending = std::exchange(pending_, kNone);
  stride_ = pending != kNone && end == bound_ ? 2 * stride_ + 1 : 0;
  if (pending != kNone && end < bound_) {
    report({cursor_ + 1, pending, bound_ - cursor_ - 1}, context);
  }
  if (found.length < context.lengths.end) bound_ = end;
  if (found.length >= kLongMatch && repeat_.period == 0) look_for_repeat(found.length, context);

  if (found.length >= context.lengths.begin) {
    if (!take_match(found, context)) return false;
  } else {
    if (end < first_ + context.lengths.begin) return false;
    cursor_ = end - context.lengths.begin;
  }
  if (repeat_.period != 0 && cursor_ + repeat_.period < repeat_.zone.end) skip_repeat();
  return true;
}

bool MatchWalk::take_match(const LongestMatch& found, Context& context) {
  const std::uint64_t equal =
      common_suffix(context.reference, found.position, context.query, cursor_,
                    std::min<std::uint64_t>(cursor_ - bottom_, found.position));
  const std::uint64_t extension = letters_before(context.reference, found.position, equal);
  const ExactMatch match{.query = cursor_ - extension,
                         .reference = found.position - extension,
                         .length = found.length + extension};
  const bool is_wanted = context.lengths.contains(match.length);
  context.met_longer_match |= !is_wanted;
  if (match.query == bottom_) {
    if (is_wanted && bottom_ == first_) report(match, context);
    return false;
  }
  if (is_wanted) pending_ = match.reference;
  cursor_ = match.query - 1;
  return true;
}

void MatchWalk::report(ExactMatch match, Context& context) const {
  context.report(match);
  if (repeat_.period == 0) return;
  while (match.query > repeat_.zone.begin + repeat_.period) {
    match.query -= repeat_.period;
    context.report(match);
  }
}

void MatchWalk::look_for_repeat(std::uint64_t length, Context& context) {
  TextReader& query = context.query;
  TextReader& shifted = context.shifted_query;
  // The query has a period here if the cursor repeats the anchor's match, and also the letter that
  // ended that match.
  if (length == anchor_length_ &&
      query.common_prefix(cursor_, shifted, anchor_, length + 1) > length) {
    const std::uint64_t period = anchor_ - cursor_;
    const std::uint64_t extent = common_suffix(query, cursor_, shifted, anchor_, cursor_ - bottom_);
    if (extent >= 2 * period) repeat_ = {.zone = {cursor_ - extent, cursor_}, .period = period};
  }
  if (std::has_single_bit(++long_matches_) || length > anchor_length_) {
    anchor_ = cursor_;
    anchor_length_ = length;
  }
}

void MatchWalk::skip_repeat() {
  if (cursor_ >= repeat_.zone.begin) {
    cursor_ = repeat_.zone.begin;
    pending_ = kNone;
  }
  repeat_ = {};
  long_matches_ = 0;
}

}  // namespace exsa
