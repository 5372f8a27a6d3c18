#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "search/align/short/align_reporter.h"
#include "search/align/short/candidates.h"
#include "search/lookup/packed_pattern.h"

namespace exsa {

/// What holds for all the reads of a call.
struct AlignSetup {
  const IndexShape& shape;
  const AlignOptions& options;
};

/// One thread's aligner. It takes a block of reads through fixed steps, and between two of them
/// waits for answers from the index:
///
///     seed -keys-> chain -text-> extend -text-> rescue, and seed again where there is doubt
///          -keys-> chain -text-> extend -text-> rescue, and choose -text-> report
///
/// While it waits, its state can be saved, and the thread can work on another block. A read's
/// result depends on the others of its block only through the InsertModel that they help to fit.
///
/// Memory: kMemory, as every list has a fixed limit for each read or base.
class Aligner {
 public:
  static constexpr std::uint64_t kMemory = 5 * kMiB;
  static constexpr std::size_t kMostReads = 512;  ///< With kMostBases, this bounds kMemory.
  static constexpr std::size_t kMostBases = 64 * kKiB;
  static constexpr std::uint64_t kUsualKeysPerRead = 12;  ///< Six seeds, on two strands.

  /// The step that waits for its answers.
  enum class Step : std::uint8_t { chain, extend, rescue, report };

  Aligner(const AlignSetup& setup, RecordFinder& records);

  /// Starts on a batch within the limits above. Go on with `seed` or `load`.
  void take_block(const ReadBatch& batch);
  void seed();
  void save(const std::function<void(std::span<const std::byte>)>& write) const;
  void load(const std::function<void(std::span<std::byte>)>& read);

  Step step() const { return step_; }
  SeedRound round() const { return round_; }
  const InsertModel& inserts() const { return inserts_; }
  /// What Step::chain waits for.
  std::size_t key_count() const { return seeds_.size() * finder_.keys_per_seed(); }
  PackedPattern key(std::size_t number) const;
  std::uint32_t read_of_key(std::size_t number) const { return seed_of_key(number).read; }
  OccurrenceLimits limits() const { return limits_of(round_); }
  /// What the other steps wait for. Each lies within the forward strand.
  std::span<const SignedSpan> ranges() const { return ranges_; }

  void chain(KeyAnswers& answers);
  /// Step::extend is these three.
  void extend(TextAnswers& answers);
  /// The geometry of the pairs that so far leave no doubt of it.
  std::vector<MateGeometry> sample_inserts();
  void plan_rescues(const InsertModel& inserts);
  void rescue(TextAnswers& answers);
  void report(TextAnswers& answers, const AlignReporter::Visitor& visit);

 private:
  template <class Self, class Visitor>
  static void for_each_saved_list(Self& self, Visitor visit);
  const ReadSeed& seed_of_key(std::size_t number) const {
    return seeds_[number >> (finder_.keys_per_seed() - 1)];
  }
  std::span<ReadState> mates_of(Fragment fragment) {
    return std::span(states_).subspan(fragment.first, fragment.count);
  }
  void seed_again();
  void choose();
  void wait_for(Step step);

  const AlignSetup& setup_;
  std::vector<QueryView> queries_;
  std::vector<Fragment> fragments_;
  OrientedReads reads_;

  SeedRound round_ = SeedRound::first;
  Step step_ = Step::chain;
  InsertModel inserts_;
  std::vector<ReadState> states_;
  std::vector<ReadSeed> seeds_;
  std::vector<Candidate> candidates_;
  std::vector<Rescue> rescues_;
  std::vector<GapSearch> gap_searches_;
  std::vector<ReportedLine> lines_;
  std::vector<SignedSpan> ranges_;

  BandedAligner banded_;
  SeedPlanner planner_;
  CandidateFinder finder_;
  Extender extender_;
  PrimarySelector selector_;
  AlignReporter reporter_;
};

}  // namespace exsa
