#pragma once

#include <functional>
#include <span>

#include "search/mems/job.h"

namespace exsa {

/// Hears of matches in no order, and from several threads at once, each with a reader of its own.
using MatchVisitor = std::function<void(std::span<const OuterMatch>, QueryBatch::Reader&)>;

/// Gathers one thread's matches for a MatchVisitor.
class MatchCollector {
 public:
  MatchCollector(const MatchingJob& job, const MatchVisitor& visit)
      : visit_(visit), queries_(job.queries) {}

  void add(const OuterMatch& match) {
    matches_.push_back(match);
    if (matches_.size() == 512) flush();
  }
  void flush() {
    visit_(matches_, queries_);
    matches_.clear();
  }

 private:
  const MatchVisitor& visit_;
  QueryBatch::Reader queries_;
  std::vector<OuterMatch> matches_;
};

/// Finds the outer matches of at least `job.min_length` letters. Matching statistics, MUMs and
/// SMEMs all follow from these.
///
/// The query is cut into pieces, whose MatchWalks run side by side. If each read a match to its
/// end, a query that nearly equals the reference would take quadratic time. So a pass reads only as
/// far as its pieces are wide, and leaves any longer matches to a further pass with far wider
/// pieces.
///
/// Each step of a walk needs the answer to the one before, which a sweep cannot give. So where the
/// index is swept, `sample_outer_matches` goes first, and leaves only a few pieces to be walked.
void find_outer_matches(const MatchingJob& job, const MatchVisitor& visit,
                        const Progress& progress);

/// Adds `item_of(match, reader)` to a sorter for each of them.
template <class Item, class Converter>
void find_outer_matches(const MatchingJob& job, SharedSorter<Item>& sorter, Converter item_of,
                        const Progress& progress) {
  const auto add = [&](std::span<const OuterMatch> matches, QueryBatch::Reader& queries) {
    typename SharedSorter<Item>::Feeder feeder(sorter);
    for (const OuterMatch& match : matches) feeder.push(item_of(match, queries));
    feeder.flush();
  };
  find_outer_matches(job, add, progress);
}

}  // namespace exsa
