#include "search/reads/pairing.h"

#include <algorithm>

namespace exsa {
namespace {

void take_all(HitList& list, std::vector<Hit>& hits) {
  hits.resize(list.size());
  for (Hit& hit : hits) hit = list.next();
}

}  // namespace

// The packer is told of a forward text, so that it gives a probe for each strand.
Pairing::Pairing(const Limits& limits, RecordFinder& records, TextReader& text)
    : limits_(limits),
      records_(records),
      text_(text),
      packer_({.both_strands = false}, {.mismatches = limits.mismatches}) {}

void Pairing::start(std::array<std::string_view, 2> mates, std::span<HitList> hits) {
  mates_ = mates;
  for (const unsigned mate : {0U, 1U}) {
    take_all(hits[mate], own_hits_[mate]);
    candidates_[mate] = own_hits_[mate];
  }
  const auto is_cut = [&](unsigned mate) { return candidates_[mate].size() > kMostHits; };
  if (is_cut(0) || is_cut(1)) {
    const unsigned mate = is_cut(1) ? 1 : 0;
    search_beside_partner(mate, hits[mate]);
    candidates_[mate] = nearby_hits_;
  }
  is_capped_ = is_cut(0) || is_cut(1);
}

/// Where the other mate may start, on the other strand, to be concordant with this hit.
Span Pairing::partner_starts(unsigned mate, const Hit& hit) const {
  const std::uint64_t own = mates_[mate].size();
  const std::uint64_t other = mates_[1 - mate].size();
  const std::uint64_t least = std::max({limits_.min_insert, own + 1, other + 1});
  if (least > limits_.max_insert) return {};
  if (!hit.reverse()) {
    return {hit.position() + least - other, hit.position() + limits_.max_insert - other + 1};
  }
  const Position end = hit.position() + own;
  return {subtract_or_zero(end, limits_.max_insert), subtract_or_zero(end + 1, least)};
}

void Pairing::search_beside_partner(unsigned mate, HitList& found) {
  nearby_hits_ = own_hits_[1 - mate];
  std::sort(nearby_hits_.begin(), nearby_hits_.end(),
            [](const Hit& left, const Hit& right) { return left.position() < right.position(); });
  const QueryProbes probes = packer_.pack({&mates_[mate], 1}).front();
  std::array<Position, 2> searched_to{};
  found.clear();
  for (const Hit& partner : nearby_hits_) {
    const QueryProbe& probe = probes.items[!partner.reverse()];
    const Span starts = partner_starts(1 - mate, partner);
    const Span record = records_.at(partner.position()).positions;
    const Position end = std::min(starts.end, subtract_or_zero(record.end + 1, probe.length));
    Position& start = searched_to[probe.reverse];
    for (start = std::max<std::uint64_t>({start, starts.begin, record.begin});
         start < end && found.wants(Hit::at(0, start)); ++start) {
      const unsigned most = found.most_mismatches();
      const unsigned mismatches = probe.mismatches(text_, start, most);
      if (mismatches <= most && text_.next_break(start) >= start + probe.length) {
        found.add(probe.describe(text_, start, mismatches));
      }
    }
  }
  found.sort();
  take_all(found, nearby_hits_);
}

void Pairing::for_each_pair(const Visitor& visit) {
  const auto [firsts, seconds] = candidates_;
  if (firsts.empty() || seconds.empty()) return;
  for (unsigned total = firsts.front().mismatches() + seconds.front().mismatches();
       total <= firsts.back().mismatches() + seconds.back().mismatches(); ++total) {
    for (const Hit& first : firsts) {
      if (first.mismatches() + seconds.front().mismatches() > total) break;
      if (!visit_partners(first, total - first.mismatches(), visit)) return;
    }
  }
}

bool Pairing::visit_partners(const Hit& first, unsigned mismatches, const Visitor& visit) {
  const Span starts = partner_starts(0, first);
  const std::span seconds = candidates_[1];
  for (auto second =
           std::lower_bound(seconds.begin(), seconds.end(), Hit::at(mismatches, starts.begin));
       second != seconds.end() && second->mismatches() == mismatches &&
       second->position() < starts.end;
       ++second) {
    if (second->reverse() != first.reverse() &&
        records_.at(first.position()).positions.contains(second->position()) &&
        !visit(first, *second)) {
      return false;
    }
  }
  return true;
}

}  // namespace exsa
