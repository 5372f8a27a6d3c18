#include "search/mems/lane.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "search/mems/letters.h"

namespace exsa {
namespace {

/// Shorter matches are cheap enough to search for every time, and their lengths may be inexact.
constexpr std::uint64_t kLongProbe = 48;
/// A match has to grow several times in a row before a leap is likely to save probes.
constexpr std::uint64_t kLeastLeap = 16;

}  // namespace

Lane::Lane(Span starts, Position stretch_end, Context& context)
    : first_(starts.begin),
      bottom_(first_ - letters_before(context.query, first_, 1)),
      cursor_(std::min(starts.end - 1, stretch_end - context.lengths.begin)),
      bound_(stretch_end) {}

Probe Lane::next_probe(Context& context) const {
  const Position start = cursor_ - leap(context);
  return Probe::longest_match(context.query, start, std::min(bound_ - start, context.lengths.end),
                              start - bottom_);
}

std::uint64_t Lane::leap(const Context& context) const {
  if (pending_ == kNone || stride_ < kLeastLeap) return 0;
  return std::min({stride_, cursor_ - bottom_, context.lengths.end - (bound_ - cursor_)});
}

bool Lane::advance(const Probe& probe, Context& context) {
  const Position end = probe.start + probe.length;
  if (probe.start < cursor_ && end < bound_) {
    stride_ /= 4;
    return true;
  }
  cursor_ = probe.start;
  const Position pending = std::exchange(pending_, kNone);
  stride_ = pending != kNone && end == bound_ ? 2 * stride_ + 1 : 0;
  if (pending != kNone && end < bound_) {
    report({cursor_ + 1, pending, bound_ - cursor_ - 1}, context);
  }
  if (probe.length < context.lengths.end) bound_ = end;
  if (probe.length >= kLongProbe && repeat_.period == 0) look_for_repeat(probe.length, context);

  if (probe.length >= context.lengths.begin) {
    if (!take_match(probe, context)) return false;
  } else {
    if (end < first_ + context.lengths.begin) return false;
    cursor_ = end - context.lengths.begin;
  }
  if (repeat_.period != 0 && cursor_ + repeat_.period < repeat_.zone.end) skip_repeat();
  return true;
}

bool Lane::take_match(const Probe& probe, Context& context) {
  const ExactMatch match{.query = cursor_ - probe.extension,
                         .reference = probe.position - probe.extension,
                         .length = probe.length + probe.extension};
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

void Lane::report(ExactMatch match, Context& context) const {
  context.report(match);
  if (repeat_.period == 0) return;
  while (match.query > repeat_.zone.begin + repeat_.period) {
    match.query -= repeat_.period;
    context.report(match);
  }
}

void Lane::look_for_repeat(std::uint64_t length, Context& context) {
  TextReader& query = context.query;
  TextReader& shifted = context.shifted_query;
  // The letter that ended the match must repeat too.
  if (length == anchor_length_ &&
      query.common_prefix(cursor_, shifted, anchor_, length + 1) > length) {
    const std::uint64_t period = anchor_ - cursor_;
    const std::uint64_t extent = common_suffix(query, cursor_, shifted, anchor_, cursor_ - bottom_);
    if (extent >= 2 * period) repeat_ = {.zone = {cursor_ - extent, cursor_}, .period = period};
  }
  if (std::has_single_bit(++long_probes_) || length > anchor_length_) {
    anchor_ = cursor_;
    anchor_length_ = length;
  }
}

void Lane::skip_repeat() {
  if (cursor_ >= repeat_.zone.begin) {
    cursor_ = repeat_.zone.begin;
    pending_ = kNone;
  }
  repeat_ = {};
  long_probes_ = 0;
}

}  // namespace exsa
