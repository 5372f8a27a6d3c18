#include "search/reads/pairing.h"

#include <algorithm>

namespace exsa {
namespace {

void take_all(HitList& list, std::vector<Hit>& hits) {
  hits.resize(list.size());
  for (Hit& hit : hits) hit = list.next();
}

}  // namespace

// The packer is told of a forward text, so that it packs a mate for each strand.
Pairing::Pairing(const Rules& rules, RecordFinder& records, TextReader& text)
    : rules_(rules),
      records_(records),
      text_(text),
      packer_({.both_strands = false}, {.mismatches = rules.mismatches}) {}

void Pairing::start(std::array<std::string_view, 2> mates, std::span<HitList> hits) {
  mates_ = mates;
  for (const unsigned mate : {0U, 1U}) {
    take_all(hits[mate], own_hits_[mate]);
    if (mate == rules_.turned_mate) {
      for (Hit& hit : own_hits_[mate]) hit.order |= Hit::at(0, 0, true).order;
    }
    candidates_[mate] = own_hits_[mate];
  }
  if (is_cut(0) || is_cut(1)) {
    const unsigned mate = is_cut(1) ? 1 : 0;
    search_beside_partner(mate, hits[mate]);
    candidates_[mate] = nearby_hits_;
  }
  is_capped_ = std::max(candidates_[0].size(), candidates_[1].size()) > kMostHits;
}

std::span<const Hit> Pairing::hits_of(unsigned mate) const {
  const std::span<const Hit> hits = own_hits_.at(mate);
  return hits.first(std::min(hits.size(), kMostHits));
}

bool Pairing::is_of_reverse_fragment(unsigned mate, const Hit& hit) const {
  const MateOrientation puts_it_reverse = mate == 0 ? MateOrientation::rf : MateOrientation::fr;
  return hit.reverse() != (rules_.orientation == puts_it_reverse);
}

bool Pairing::is_partner_reverse(const Hit& hit) const {
  return hit.reverse() == (rules_.orientation == MateOrientation::ff);
}

/// Where the other mate may start, on its proper strand, to be concordant with this hit.
Span Pairing::partner_starts(unsigned mate, const Hit& hit) const {
  const std::uint64_t own = mates_[mate].size();
  const std::uint64_t other = mates_[1 - mate].size();
  // Mates span just the longer one's length if that contains the other, and more otherwise.
  const std::uint64_t longer = std::max(own, other);
  const std::uint64_t least = std::max(rules_.min_insert, longer + (rules_.allow_contain ? 0 : 1));
  if (least > rules_.max_insert) return {};
  // How far the partner's outer end must lie from this mate's outer end.
  const std::uint64_t reach = least == longer ? std::min(own, other) : least;
  const std::uint64_t start = hit.position();
  if ((mate == 0) != is_of_reverse_fragment(mate, hit)) {
    return {subtract_or_zero(start + reach, other), start + rules_.max_insert - other + 1};
  }
  const std::uint64_t end = start + own;
  return {subtract_or_zero(end, rules_.max_insert), subtract_or_zero(end + 1, reach)};
}

void Pairing::search_beside_partner(unsigned mate, HitList& found) {
  nearby_hits_ = own_hits_[1 - mate];
  std::sort(nearby_hits_.begin(), nearby_hits_.end(),
            [](const Hit& left, const Hit& right) { return left.position() < right.position(); });
  const PackedStrands strands = packer_.pack({&mates_[mate], 1}).front();
  std::array<Position, 2> searched_to{};
  found.clear();
  for (const Hit& partner : nearby_hits_) {
    const PackedQuery& query = strands.items[is_partner_reverse(partner)];
    const Span starts = partner_starts(1 - mate, partner);
    const Span record = records_.at(partner.position()).positions;
    const Position end = std::min(starts.end, subtract_or_zero(record.end + 1, query.length));
    Position& start = searched_to[query.reverse];
    for (start = std::max<std::uint64_t>({start, starts.begin, record.begin});
         start < end && found.wants(Hit::at(0, start)); ++start) {
      const unsigned most = found.most_mismatches();
      const unsigned mismatches = query.mismatches(text_, start, most);
      if (mismatches <= most && text_.next_break(start) >= start + query.length) {
        const Hit hit = Hit::at(mismatches, start, query.reverse);
        found.add(query.list_mismatches(text_, start, mismatches).describe(hit));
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
    if (second->reverse() == is_partner_reverse(first) &&
        records_.at(first.position()).positions.contains(second->position()) &&
        !visit(first, *second)) {
      return false;
    }
  }
  return true;
}

}  // namespace exsa
