#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "exsa/search.h"
#include "search/hits/hit_list.h"
#include "search/hits/packed_query.h"
#include "search/reads/record_finder.h"

namespace exsa {

/// Joins the hits of two mates into concordant pairs.
///
/// The first mate lies on the left of a fragment from the forward strand, and on the right of one
/// from the reverse strand. For the usual orientation, fr:
///
///     forward fragment   1----->     <-----2
///     reverse fragment   2----->     <-----1
///
/// A pair is concordant if its mates lie so in one record, the left one starts and ends before the
/// right one does (or one contains the other, if that is allowed), and the span of both is within
/// the limits. Pairs are ordered by their total mismatches, then by the first mate's hit, and then
/// by the second's.
///
/// A mate with more than kMostHits hits is looked for again in the text, beside its partner's hits.
/// So pairs are only missed if both mates have that many, or that many lie beside the partner's.
class Pairing {
 public:
  static constexpr std::uint64_t kMostHits = 10'000;  ///< Four lists of them take 625 KiB.
  static constexpr std::uint64_t kMemory = 4 * (kMostHits + 1) * sizeof(Hit);

  struct Rules {
    unsigned mismatches;
    std::uint64_t min_insert;
    std::uint64_t max_insert;
    MateOrientation orientation;
    bool allow_contain;
    /// A mate whose hits are the forward ones of its reverse complement.
    std::optional<unsigned> turned_mate;
  };
  /// Returns whether to go on.
  using Visitor = std::function<bool(const Hit& first, const Hit& second)>;

  Pairing(const Rules& rules, RecordFinder& records, TextReader& text);

  /// Takes the hits out of two sorted lists that keep kMostHits + 1, and overwrites the lists.
  void start(std::array<std::string_view, 2> mates, std::span<HitList> hits);

  void for_each_pair(const Visitor& visit);
  /// Whether some pairs may have been missed.
  bool is_capped() const { return is_capped_; }
  /// The best hits of one mate, up to kMostHits, whatever its partner does.
  std::span<const Hit> hits_of(unsigned mate) const;
  /// Whether the mate has more hits than were considered.
  bool is_cut(unsigned mate) const { return own_hits_.at(mate).size() > kMostHits; }

 private:
  bool is_of_reverse_fragment(unsigned mate, const Hit& hit) const;
  bool is_partner_reverse(const Hit& hit) const;
  Span partner_starts(unsigned mate, const Hit& hit) const;
  void search_beside_partner(unsigned mate, HitList& found);
  bool visit_partners(const Hit& first, unsigned mismatches, const Visitor& visit);

  Rules rules_;
  RecordFinder& records_;
  TextReader& text_;
  QueryPacker packer_;
  std::array<std::string_view, 2> mates_;
  std::array<std::vector<Hit>, 2> own_hits_;
  std::vector<Hit> nearby_hits_;
  std::array<std::span<const Hit>, 2> candidates_;
  bool is_capped_ = false;
};

}  // namespace exsa
