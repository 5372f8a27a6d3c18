#include "search/mems/sampled_matches.h"

#include <algorithm>
#include <optional>

#include "search/lookup/lookups.h"
#include "search/mems/letters.h"
#include "search/mems/seeds.h"

namespace exsa {
namespace {

/// A look-up's tag is its position within the part.
constexpr std::uint64_t kLongestPart = std::uint64_t{1} << 28;
/// If every position is looked up: the look-up in a bucket and in a request, and the answer.
constexpr std::uint64_t kMostScratchPerPosition = 192;
constexpr std::uint64_t kSampledSlice = 256 * kKiB;
constexpr Caching kSampleCaching = Caching::window(192 * kKiB);

/// The longest match at one position, as far as a look-up sees.
struct Sample {
  Position query;
  std::uint64_t length;
  Position reference;
  std::uint64_t copies;
  /// The positions that are still in doubt lie from `nearest` to `furthest` before this one.
  std::uint64_t nearest;
  std::uint64_t furthest;

  Position end() const { return query + length; }
  bool may_go_on() const { return length == Lookup::kLongestKey; }
  std::uint64_t diagonal() const { return reference - query; }
};

/// A look-up's words have the letters of the gap before its key. If the occurrence has those too,
/// the sample moves left over them, as no match from there can end later.
class SampleCollector final : public LookupVisitor {
 public:
  SampleCollector(SharedSorter<Sample>& samples, TextReader& reference, Position origin,
                  std::uint64_t least_length)
      : feeder_(samples), reference_(reference), origin_(origin), least_length_(least_length) {}

  void visit(const Lookup& lookup, const Found& found) override {
    const Position position = found.positions[0];
    const std::uint64_t equal = equal_before(lookup, position);
    // A length of kLongestKey means that the match may go on. So a match that has ended is extended
    // to the left only as far as it stays shorter than that.
    const bool may_go_on = found.length == Lookup::kLongestKey;
    const std::uint64_t moved =
        may_go_on ? equal : std::min(equal, Lookup::kLongestKey - 1 - found.length);
    // If the match is unique, any match of `least_length_` that starts up to this many letters
    // before it would contain its unique part, and so be this very match.
    const std::uint64_t ruled_out =
        found.copies == Copies::one && moved == equal
            ? subtract_or_zero(least_length_, found.unique_length + moved)
            : 0;
    const std::uint64_t furthest = lookup.key_start - moved;
    const bool keeps_copies = moved == 0 || found.copies == Copies::one;
    feeder_.push(
        {.query = origin_ + lookup.tag - moved,
         .length = may_go_on ? found.length : found.length + moved,
         .reference = position - moved,
         .copies = static_cast<std::uint64_t>(keeps_copies ? found.copies : Copies::unknown),
         .nearest = std::min(ruled_out, furthest) + 1,
         .furthest = furthest});
  }
  void finish() override { feeder_.flush(); }

 private:
  std::uint64_t equal_before(const Lookup& lookup, Position position) {
    const unsigned bits = reference_.codes().bits();
    const std::uint64_t count = std::min<std::uint64_t>(lookup.key_start, position);
    if (count == 0) return 0;
    const std::uint64_t gap = lookup.words[0] >> (64 - lookup.key_start * bits);
    const std::uint64_t difference = codes_at(reference_, position - count, count) ^ gap;
    const std::uint64_t equal = std::min<std::uint64_t>(std::countr_zero(difference) / bits, count);
    return equal == 0 ? 0 : letters_before(reference_, position, equal);
  }

  SharedSorter<Sample>::Feeder feeder_;
  TextReader& reference_;
  Position origin_;
  std::uint64_t least_length_;
};

/// Turns samples, in the order of the query, into the outer matches that start in a span.
class SampleChain {
 public:
  SampleChain(const MatchingJob& job, Span starts, const MatchVisitor& visit,
              Spool<Span>& unsettled)
      : min_length_(job.min_length),
        starts_(starts),
        collector_(job, visit),
        unsettled_(unsettled) {}

  void add(const Sample& sample) {
    if (first_) {
      is_broken_ |= sample.diagonal() != first_->diagonal();
      // A match is unique if any part of it is.
      if (static_cast<Copies>(sample.copies) == Copies::one) copies_ = Copies::one;
    } else if (sample.end() > known_end_) {
      first_ = sample;
      is_broken_ = false;
      copies_ = static_cast<Copies>(sample.copies);
      if (sample.may_go_on() && copies_ == Copies::several) copies_ = Copies::unknown;
    }
    if (!first_ || sample.may_go_on()) return;
    known_end_ = sample.end();
    if (is_broken_) return give_up(sample.query + 1);
    const std::uint64_t length = sample.end() - first_->query;
    if (starts_.contains(first_->query) && length >= min_length_) {
      collector_.add({{first_->query, first_->reference, length}, copies_});
    }
    first_.reset();
  }

  void finish() {
    if (first_) give_up(starts_.end);
    collector_.flush();
  }

 private:
  void give_up(std::uint64_t end) {
    const Span starts{std::max<std::uint64_t>(first_->query, starts_.begin),
                      std::min(end, starts_.end)};
    if (starts.begin < starts.end) unsettled_.push(starts);
    first_.reset();
  }

  std::uint64_t min_length_;
  Span starts_;
  MatchCollector collector_;
  Spool<Span>& unsettled_;
  Position known_end_ = 0;
  std::optional<Sample> first_;  ///< The start of a match whose end is yet to come.
  Copies copies_ = Copies::unknown;
  bool is_broken_ = false;
};

/// The two rounds for the matches that start in one part of the query.
class SampledPart {
 public:
  SampledPart(const MatchingJob& job, Span starts)
      : job_(job),
        starts_(starts),
        // A look-up sees at most kLongestKey letters, and a sample may lie a step into its match.
        least_(std::min(job.min_length, Lookup::kLongestKey - kLongestStep)),
        // The step is short enough that a chance match at a sample seldom reaches
        // `least_of_sample_`, which would have every position of its step looked up.
        step_(std::clamp(
            subtract_or_zero(least_ + 1, rare_length(job.shape())), kShortestStep,
            std::min<std::uint64_t>(kLongestStep, job.queries.text().codes->letters_per_word()))),
        least_of_sample_(subtract_or_zero(least_, step_) + 1),
        sampled_{std::max(job.positions.begin, subtract_or_zero(starts.begin, step_)),
                 std::min(job.positions.end, starts.end + step_)},
        origin_(subtract_or_zero(sampled_.begin, step_)),
        bits_{job.queries.position_bits(), bits_for(Lookup::kLongestKey),
              job.shape().position_bits(), 2,
              bits_for(kLongestStep),      bits_for(kLongestStep)} {}

  void run(const MatchVisitor& visit, Spool<Span>& unsettled, const Progress& progress) {
    Workspace& workspace = job_.workspace();
    Spool<Sample> samples(workspace, bits_);
    SharedSorter<Sample> gaps(workspace, job_.sorter_memory(), bits_);
    look_up_samples_and_gaps(samples, gaps, progress);

    SampleChain chain(job_, starts_, visit, unsettled);
    gaps.sort();
    for (Spool<Sample>::Reader sample(samples); !sample.empty(); ++sample) {
      for (; !gaps.empty() && gaps->query < sample->query; ++gaps) chain.add(*gaps);
      chain.add(*sample);
    }
    chain.finish();
  }

 private:
  static constexpr std::uint64_t kShortestStep = 4;
  static constexpr std::uint64_t kLongestStep = 16;

  /// One thread's way to ask for the longest match at positions of the query.
  class PositionAsker {
   public:
    PositionAsker(const SampledPart& part, Lookups& lookups)
        : origin_(part.origin_),
          query_(part.job_.queries.text(), part.job_.workspace().memory(), kSampleCaching),
          asker_(lookups) {}

    TextReader& query() { return query_; }
    void ask(Position position, Position stretch_end, std::uint64_t gap) {
      const std::uint64_t length = std::min(stretch_end - position, Lookup::kLongestKey);
      words_.clear();
      append_key(query_, position - gap, gap + length, words_);
      asker_.ask({.words = words_,
                  .tag = static_cast<std::uint32_t>(position - origin_),
                  .key_start = static_cast<std::uint16_t>(gap),
                  .key_length = static_cast<std::uint8_t>(length),
                  .want = Want::longest});
    }
    void finish() { asker_.finish(); }

   private:
    Position origin_;
    TextReader query_;
    Lookups::Asker asker_;
    std::vector<std::uint64_t> words_;
  };

  LookupRules rules_for(SharedSorter<Sample>& answers, std::uint64_t shortest) const {
    return {.expected = sampled_.size() / step_,
            .expected_words = Lookup::kLongestKey * job_.queries.text().codes->bits() / 64,
            .shortest = shortest,
            .only = job_.only,
            .thread_memory = kSampleCaching.bytes,
            .make_visitor = [&answers, this](BinarySearch& search) {
              return std::make_unique<SampleCollector>(answers, search.text(), origin_, least_);
            }};
  }

  void look_up_samples_and_gaps(Spool<Sample>& samples, SharedSorter<Sample>& gaps,
                                const Progress& progress) {
    std::optional<SharedSorter<Sample>> sorted(std::in_place, job_.workspace(),
                                               job_.sorter_memory(), bits_);
    look_up_samples(*sorted, part_of(progress, 0, 0.6));
    sorted->sort();
    Lookups lookups(job_.access, rules_for(gaps, least_));
    ask_in_gaps(*sorted, samples, lookups);
    sorted.reset();
    lookups.finish(part_of(progress, 0.6, 1));
  }

  /// Samples are counted back from the last position of a stretch at which one can be long enough.
  void look_up_samples(SharedSorter<Sample>& samples, const Progress& progress) {
    Lookups lookups(job_.access, rules_for(samples, least_of_sample_));
    const std::uint64_t slice_count = divide_up(sampled_.size(), kSampledSlice);
    run_tasks(lookups.threads(), slice_count, [&](TaskQueue& slices) {
      PositionAsker asker(*this, lookups);
      while (const auto slice = slices.next()) {
        progress(0.1 * share(*slice, slice_count));
        const std::uint64_t from = sampled_.begin + *slice * kSampledSlice;
        const std::uint64_t to = std::min(sampled_.end, from + kSampledSlice);
        asker.query().for_each_stretch(from, to, [&](Position begin, Position end) {
          if (end - begin < least_of_sample_) return;
          const std::uint64_t last = end - least_of_sample_;
          for (Position at = begin + (last - begin) % step_; at <= last && at < to; at += step_) {
            asker.ask(at, end, letters_before(asker.query(), at, step_ - 1));
          }
        });
      }
      asker.finish();
    });
    lookups.finish(part_of(progress, 0.1, 1));
  }

  void ask_in_gaps(Sorter<Sample>& sorted, Spool<Sample>& samples, Lookups& lookups) {
    PositionAsker asker(*this, lookups);
    for (Sample previous{}; !sorted.empty(); previous = *sorted, ++sorted) {
      const Sample& sample = *sorted;
      if (!previous.may_go_on() && previous.end() == sample.end()) continue;
      samples.push(sample);
      if (previous.may_go_on()) continue;
      for (std::uint64_t back = sample.furthest;
           back >= sample.nearest && back + sample.length >= least_; --back) {
        asker.ask(sample.query - back, asker.query().next_break(sample.query), 0);
      }
    }
    asker.finish();
    samples.finish();
  }

  const MatchingJob& job_;
  Span starts_;
  std::uint64_t least_;
  std::uint64_t step_;
  std::uint64_t least_of_sample_;
  Span sampled_;     ///< A step more at each end tells which matches start inside.
  Position origin_;  ///< Where the tags of look-ups count from.
  FieldBits<Sample> bits_;
};

}  // namespace

void sample_outer_matches(const MatchingJob& job, const MatchVisitor& visit, Spool<Span>& unsettled,
                          const Progress& progress) {
  Workspace& workspace = job.workspace();
  const std::uint64_t part_length = workspace.buffer_bytes(
      std::clamp(workspace.scratch().room() / kMostScratchPerPosition, 4 * kKiB, kLongestPart));
  const std::uint64_t parts = divide_up(job.positions.size(), part_length);
  for (std::uint64_t part = 0; part < parts; ++part) {
    const std::uint64_t begin = job.positions.begin + part * part_length;
    SampledPart(job, {begin, std::min(job.positions.end, begin + part_length)})
        .run(visit, unsettled, part_of(progress, share(part, parts), share(part + 1, parts)));
  }
}

}  // namespace exsa
