#include "search/align/long/filler.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace exsa {
namespace {

std::size_t equal_prefix(std::string_view one, std::string_view other) {
  constexpr std::size_t kWord = 8;
  const std::size_t most = std::min(one.size(), other.size());
  std::size_t equal = 0;
  while (equal + kWord <= most && std::memcmp(&one[equal], &other[equal], kWord) == 0) {
    equal += kWord;
  }
  while (equal < most && one[equal] == other[equal]) ++equal;
  return equal;
}

std::size_t equal_suffix(std::string_view one, std::string_view other) {
  return std::mismatch(one.rbegin(), one.rend(), other.rbegin(), other.rend()).first - one.rbegin();
}

std::int64_t count_mismatches(std::string_view one, std::string_view other) {
  std::int64_t count = 0;
  for (std::size_t at = 0; at < one.size(); ++at) count += one[at] != other[at];
  return count;
}

/// The next link that the alignment must pass through. In a tandem repeat, a chain may hop between
/// units and so force needless gaps. So links between nearby changes of diagonal are passed over.
std::size_t next_fixed_link(AnchorChain chain, std::size_t from) {
  constexpr std::int64_t kLeastSpacing = 48;
  constexpr std::int64_t kLeastHop = 8;
  constexpr std::int64_t kNearby = 200;
  constexpr std::int64_t kFarthest = 800;  // Twice that fits a tile.
  const auto distance = [&](std::size_t first, std::size_t second) {
    return GridBox{chain[first].point(), chain[second].point()}.shorter_side();
  };
  const auto hops_to = [&](std::size_t link) {
    return std::abs(chain[link].diagonal() - chain[link - 1].diagonal()) >= kLeastHop;
  };
  std::size_t next = from + 1;
  bool has_hopped = hops_to(next);
  while (next + 1 < chain.size() && distance(from, next) < kLeastSpacing) {
    has_hopped |= hops_to(++next);
  }
  for (std::size_t link = next + 1;
       has_hopped && link < chain.size() && distance(next, link - 1) <= kNearby &&
       distance(from, link) <= kFarthest;
       ++link) {
    if (hops_to(link)) next = link;
  }
  return next;
}

/// How far the small gaps within a box may lead off its corners' diagonals.
int margin_for(const GridBox& box) { return static_cast<int>(8 + box.shorter_side() / 16); }

}  // namespace

PlacedPath ChainFiller::fill(AnchorChain chain, Span bases) {
  const Span record = target_.record_at(chain.front().target);
  const auto point = [](std::uint64_t query, std::uint64_t target) {
    return GridPoint{static_cast<std::int64_t>(query), static_cast<std::int64_t>(target)};
  };
  EditPath path;
  GridBox before{point(bases.begin, record.begin), chain.front().point()};
  extend(before, Heading::backwards, path);
  path.reverse();
  for (std::size_t link = 0; link + 1 < chain.size();) {
    const std::size_t next = next_fixed_link(chain, link);
    const GridBox box{chain[link].point(), chain[next].point()};
    bridge(box, margin_for(box), path);
    link = next;
  }
  GridBox after{chain.back().point(), point(bases.end, record.end)};
  extend(after, Heading::forwards, path);
  return {{before.end, after.begin}, std::move(path)};
}

void ChainFiller::bridge(GridBox box, int margin, EditPath& path) {
  std::string_view query = query_.substr(box.begin.query, box.query_size());
  std::string_view target = target_.view(box.begin.target, box.target_size());
  const auto prefix = static_cast<std::int64_t>(equal_prefix(query, target));
  query.remove_prefix(prefix);
  target.remove_prefix(prefix);
  const auto suffix = static_cast<std::int64_t>(equal_suffix(query, target));
  query.remove_suffix(suffix);
  target.remove_suffix(suffix);

  path.add(CigarOperation::equal, prefix);
  if (query.empty() || target.empty()) {
    path.add(CigarOperation::insertion, query.size());
    path.add(CigarOperation::deletion, target.size());
  } else if (is_best_without_gaps(query, target)) {
    path.add_columns(query, target);
  } else if (!tiles_.align(query, target, margin, path)) {
    bridge_from_both_ends({{box.begin.query + prefix, box.begin.target + prefix},
                           {box.end.query - suffix, box.end.target - suffix}},
                          path);
  }
  path.add(CigarOperation::equal, suffix);
}

/// Any other path has an insertion and a deletion, and one pair fewer.
bool ChainFiller::is_best_without_gaps(std::string_view query, std::string_view target) const {
  return query.size() == target.size() &&
         count_mismatches(query, target) * (scores_.match + scores_.mismatch) <=
             2 * scores_.gap_cost(1) + scores_.match;
}

/// For a box beyond a tile. What neither extension reaches is a long gap, or unrelated sequence.
void ChainFiller::bridge_from_both_ends(GridBox box, EditPath& path) {
  extend(box, Heading::forwards, path);
  EditPath tail;
  extend(box, Heading::backwards, tail);
  tail.reverse();
  const std::string_view query = query_.substr(box.begin.query, box.query_size());
  const std::string_view target = target_.view(box.begin.target, box.target_size());
  if (!tiles_.align(query, target, margin_for(box), path)) {
    // A few bases on the shorter side cost less as mismatches than as a second gap.
    std::int64_t paired = box.shorter_side();
    const std::int64_t mismatches = count_mismatches(query.substr(0, paired), target);
    if (mismatches * scores_.mismatch > std::min(scores_.gap_cost(paired), scores_.gap_cost(100))) {
      paired = 0;
    }
    path.add_columns(query.substr(0, paired), target);
    path.add(CigarOperation::insertion, query.size() - paired);
    path.add(CigarOperation::deletion, target.size() - paired);
  }
  path.add_all(tail.steps());
}

/// Aligns from a corner of the box into it, tile by tile until one gains nothing, and moves that
/// corner along. The steps are added in the order in which they are taken.
void ChainFiller::extend(GridBox& box, Heading heading, EditPath& path) {
  constexpr std::int64_t kTileSide = 512;
  constexpr std::int64_t kRoomForGaps = 64;
  while (box.shorter_side() > 0) {
    const std::int64_t side = std::min(kTileSide, box.shorter_side() + kRoomForGaps);
    const std::int64_t rows = std::min(side, box.query_size());
    const std::int64_t columns = std::min(side, box.target_size());
    const bool is_forwards = heading == Heading::forwards;
    std::string_view query =
        query_.substr(is_forwards ? box.begin.query : box.end.query - rows, rows);
    std::string_view target =
        target_.view(is_forwards ? box.begin.target : box.end.target - columns, columns);
    if (!is_forwards) {
      query = turned_query_.assign(query.rbegin(), query.rend());
      target = turned_target_.assign(target.rbegin(), target.rend());
    }
    const auto equal = static_cast<std::int64_t>(equal_prefix(query, target));
    path.add(CigarOperation::equal, equal);
    const GridPoint taken =
        equal > 0 ? GridPoint{equal, equal} : tiles_.extend(query, target, path);
    if (taken.query == 0) return;
    GridPoint& corner = is_forwards ? box.begin : box.end;
    corner.query += is_forwards ? taken.query : -taken.query;
    corner.target += is_forwards ? taken.target : -taken.target;
  }
}

}  // namespace exsa
