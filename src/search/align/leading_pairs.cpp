#include "search/align/leading_pairs.h"

#include <utility>
#include <vector>

#include "search/align/direct_answers.h"

namespace exsa {
namespace {

/// These give the mean to a twentieth of the deviation.
constexpr std::size_t kEnoughSamples = 400;
/// A string that grows may take twice its size.
constexpr std::uint64_t kMostHeldBytes = LeadingPairs::kHeldMemory / 2 - 128 * kKiB;
constexpr std::uint64_t kFinderMemory = 128 * kKiB;

}  // namespace

LeadingPairs::LeadingPairs(ReadSource& source, IndexAccess& access, AlignSetup& setup)
    : source_(source), access_(access), setup_(setup), awaits_pair_(source.may_have_pairs()) {
  if (!awaits_pair_) return;
  MemoryBudget& budget = access.workspace().memory();
  held_lease_ = MemoryLease(budget, kHeldMemory);
  aligner_lease_ = MemoryLease(budget, Aligner::kMemory + DirectAnswers::kMemory + kFinderMemory);
  // As a rule the first read is a mate, and then the aligner's memory is free for the threads.
  look_for_pair();
}

bool LeadingPairs::read(ReadBatch& batch) {
  if (handed_on_ == held_.size() && awaits_pair_) look_for_pair();
  if (handed_on_ == held_.size()) return !has_ended_ && source_.read(batch);
  do {
    batch.add(held_[handed_on_]);
  } while (held_[handed_on_++].mate_follows);
  if (handed_on_ == held_.size() && !awaits_pair_) {
    handed_on_ = 0;
    const ReadBatch freed = std::exchange(held_, {});
    held_lease_ = {};
  }
  return true;
}

void LeadingPairs::look_for_pair() {
  held_.clear();
  handed_on_ = 0;
  has_ended_ = !source_.read(held_);
  if (held_.size() == 1) return;
  awaits_pair_ = false;
  while (!has_ended_ && !held_.is_full(kMostHeldBytes)) has_ended_ = !source_.read(held_);
  aligner_lease_ = {};
  estimate();
}

void LeadingPairs::estimate() {
  // If the whole input makes it worth mapping the index, that had better happen now.
  if (const double read = source_.share_read(); read > 0) {
    access_.expect(static_cast<std::uint64_t>(
        static_cast<double>(held_.size() * Aligner::kUsualKeysPerRead) / read));
  }
  MemoryBudget& budget = access_.workspace().memory();
  const MemoryLease lease(budget, Aligner::kMemory);
  RecordFinder records(access_.index(), budget, kFinderMemory);
  Aligner aligner(setup_, records);
  DirectAnswers answers(access_.index(), budget, aligner);
  const auto sample = [&] {
    aligner.chain(answers.keys());
    aligner.advance(answers.text());
    return aligner.sample_inserts();
  };
  std::vector<MateGeometry> samples;
  for (std::size_t first = 0; first < held_.size() && samples.size() < kEnoughSamples;) {
    const std::size_t reads = aligner.take_group(held_, first);
    first += reads;
    aligner.seed();
    std::vector<MateGeometry> found = sample();
    // In a collection of many strains, all seeds are too frequent for the first round.
    if (found.size() < reads / 16) {
      aligner.seed_repeats();
      found = sample();
    }
    samples.insert(samples.end(), found.begin(), found.end());
  }
  setup_.inserts = estimate_inserts(samples);
}

}  // namespace exsa
