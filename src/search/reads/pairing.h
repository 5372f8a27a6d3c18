#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "search/reads/hit_list.h"
#include "search/reads/probe.h"
#include "search/reads/record_finder.h"

namespace exsa {

/// Joins the hits of two mates into concordant pairs.
///
/// A pair is concordant if its mates lie in one record, the forward one starts and ends before the
/// reverse one does, and the span of both is within the limits. Pairs are ordered by their total
/// mismatches, then by the first mate's hit, and then by the second's.
///
/// A mate with more than kMostHits hits is looked for again in the text, beside its partner's hits.
/// So pairs are only missed if both mates have that many, or that many lie beside the partner's.
class Pairing {
 public:
  static constexpr std::uint64_t kMostHits = 10'000;
  static constexpr std::uint64_t kMemory = 4 * (kMostHits + 1) * sizeof(Hit);

  struct Limits {
    unsigned mismatches;
    std::uint64_t min_insert;
    std::uint64_t max_insert;
  };
  /// Returns whether to go on.
  using Visitor = std::function<bool(const Hit& first, const Hit& second)>;

  Pairing(const Limits& limits, RecordFinder& records, TextReader& text);

  /// Takes the hits out of two sorted lists that keep kMostHits + 1, and uses the lists as it
  /// likes.
  void start(std::array<std::string_view, 2> mates, std::span<HitList> hits);

  void for_each_pair(const Visitor& visit);
  /// Whether some pairs may have been missed.
  bool is_capped() const { return is_capped_; }
  /// The best hits of one mate, whatever its partner does.
  std::span<const Hit> hits_of(unsigned mate) const { return own_hits_.at(mate); }

 private:
  Span partner_starts(unsigned mate, const Hit& hit) const;
  void search_beside_partner(unsigned mate, HitList& found);
  bool visit_partners(const Hit& first, unsigned mismatches, const Visitor& visit);

  Limits limits_;
  RecordFinder& records_;
  TextReader& text_;
  ProbePacker packer_;
  std::array<std::string_view, 2> mates_;
  std::array<std::vector<Hit>, 2> own_hits_;
  std::vector<Hit> nearby_hits_;
  std::array<std::span<const Hit>, 2> candidates_;
  bool is_capped_ = false;
};

}  // namespace exsa
