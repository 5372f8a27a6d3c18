#include "search/mems/lane.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "search/mems/letters.h"

namespace exsa {
namespace {

/// Shorter matches are cheap enough to search for every time, and their lengths may be inexact.
constexpr std::uint64_t kLongProbe = 48;

}  // namespace

Lane::Lane(Span starts, Position stretch_end, Context& context)
    : first_(starts.begin),
      bottom_(first_ - letters_before(context.query, first_, 1)),
      cursor_(std::min(starts.end - 1, stretch_end - context.lengths.begin)),
      bound_(stretch_end) {}

Probe Lane::next_probe(Context& context) const {
  return Probe::longest_match(context.query, cursor_,
                              std::min(bound_ - cursor_, context.lengths.end), cursor_ - bottom_);
}

bool Lane::advance(const Probe& probe, Context& context) {
  const Position end = cursor_ + probe.length;
  const Position pending = std::exchange(pending_, kNone);
  if (pending != kNone && end < bound_)
    report({cursor_ + 1, pending, bound_ - cursor_ - 1}, context);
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
  const Match match{.query = cursor_ - probe.extension,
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

void Lane::report(Match match, Context& context) const {
  context.report(match);
  if (repeat_.period == 0) return;
  while (match.query > repeat_.zone.begin + repeat_.period) {
    match.query -= repeat_.period;
    context.report(match);
  }
}

void Lane::look_for_repeat(std::uint64_t length, Context& context) {
  TextReader& query = context.query;
  // The letter that ended the match must repeat too.
  if (length == anchor_length_ &&
      query.common_prefix(cursor_, query, anchor_, length + 1) > length) {
    const std::uint64_t period = anchor_ - cursor_;
    const std::uint64_t extent = common_suffix(query, cursor_, query, anchor_, cursor_ - bottom_);
    if (extent >= 2 * period) repeat_ = {.zone = {cursor_ - extent, cursor_}, .period = period};
  }
  if (std::has_single_bit(++long_probes_)) {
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
