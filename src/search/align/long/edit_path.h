#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "search/reads/long_alignment.h"

namespace exsa {

/// A place between the bases of a chunk of a query, and one between those of the TargetText.
struct GridPoint {
  std::int64_t query = 0;
  std::int64_t target = 0;

  std::int64_t diagonal() const { return target - query; }
  bool operator==(const GridPoint&) const = default;

  void advance(const CigarStep& step) {
    if (step.operation != CigarOperation::deletion) query += step.length;
    if (step.operation != CigarOperation::insertion) target += step.length;
  }
};

/// The part of the alignment grid between two corners.
struct GridBox {
  GridPoint begin;
  GridPoint end;

  std::int64_t query_size() const { return end.query - begin.query; }
  std::int64_t target_size() const { return end.target - begin.target; }
  std::int64_t shorter_side() const { return std::min(query_size(), target_size()); }
};

/// Steps of =, X, I and D in the order of the query. Neighbours differ in their operation.
class EditPath {
 public:
  void add(CigarOperation operation, std::uint64_t length) {
    if (length == 0) return;
    if (steps_.empty() || steps_.back().operation != operation) steps_.push_back({operation, 0});
    steps_.back().length += static_cast<std::uint32_t>(length);
  }
  template <class Steps>
  void add_all(const Steps& steps) {
    for (const CigarStep& step : steps) add(step.operation, step.length);
  }
  /// Pairs the letters of two strings of one length.
  void add_columns(std::string_view query, std::string_view target) {
    for (std::size_t at = 0; at < query.size(); ++at) {
      add(query[at] == target[at] ? CigarOperation::equal : CigarOperation::different, 1);
    }
  }
  void reverse() { std::ranges::reverse(steps_); }
  void clear() { steps_.clear(); }

  std::span<const CigarStep> steps() const { return steps_; }

 private:
  std::vector<CigarStep> steps_;
};

/// Two-piece affine scores: a gap costs the lesser of two linear functions of its length.
struct PathScores {
  int match;
  int mismatch;
  int gap_open;
  int gap_extend;
  int long_gap_open;
  int long_gap_extend;
  int z_drop;  ///< No alignment goes on through a greater fall of its merit.

  std::int64_t gap_cost(std::int64_t length) const {
    return std::min(gap_open + length * gap_extend, long_gap_open + length * long_gap_extend);
  }
  std::int64_t score(const CigarStep& step) const {
    if (is_gap(step.operation)) return -gap_cost(step.length);
    return std::int64_t{step.length} *
           (step.operation == CigarOperation::equal ? match : -mismatch);
  }
  /// The score, with a long gap as one event. One such gap stays within the Z-drop, but an
  /// insertion beside a deletion, which is unrelated sequence, does not. Short gaps grow as cheaply
  /// as long ones, since the worst stretches of real reads lose bases all along.
  std::int64_t merit(const CigarStep& step) const {
    if (!is_gap(step.operation)) return score(step);
    const std::int64_t lenient = gap_open + std::int64_t{step.length} * long_gap_extend;
    return -std::min({gap_cost(step.length), lenient, std::int64_t{z_drop} * 3 / 5});
  }
};

}  // namespace exsa
