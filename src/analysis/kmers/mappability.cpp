#include "analysis/kmers/mappability.h"

#include <cmath>

#include "analysis/kmers/kmer_table.h"
#include "analysis/kmers/near_copies.h"
#include "analysis/scan/pieces.h"
#include "analysis/scan/settings.h"
#include "extmem/distribute/scatter.h"
#include "extmem/memory/plan.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

constexpr Setting kKmerMismatchesSetting{.field = "options.mismatches", .flag = "-v"};
constexpr std::uint64_t kLongestInexactKmer = 10'000;  ///< Both flanks are held for each copy.
// The pairs of copies that one processor compares in an hour. The first letters of the flanks rule
// out most chance pairs, but few pairs from a repeat.
constexpr double kChanceComparisonsPerHour = 1e12;
constexpr double kRepeatComparisonsPerHour = 3e11;

double chance_comparisons(const IndexShape& index, const FlankShape& shape) {
  return std::pow(index.suffix_count, 2) / std::pow(4, shape.seed);
}

/// Values for the forward positions, which arrive in order of rank and leave in order of position.
class Track {
 public:
  Track(const StoredIndex& index, Workspace& workspace, const Progress& progress)
      : index_(index),
        workspace_(workspace),
        progress_(progress),
        catalog_(index, workspace.memory()),
        values_(workspace, index.shape().forward_length()) {}

  /// Calls `place(reader, cluster, assign)` for each cluster, on several threads. That may call
  /// `assign(rank, value)`.
  template <class Placer>
  void fill(std::uint64_t depth, Placer&& place) {
    const std::uint64_t forward_length = index_.shape().forward_length();
    const unsigned threads =
        MemoryPlan(workspace_, {kRankReaderNeed, thread_need("a writer", values_.writer_memory())})
            .threads();
    scan_pieces(
        index_, workspace_, {.ranks = all_ranks(index_), .depth = depth, .threads = threads},
        part_of(progress_, 0, filled()), [&](RankReader& reader, const NextPiece& next_piece) {
          Scatter::Writer writer(values_, values_.writer_memory());
          const auto assign = [&](Rank rank, std::uint64_t value) {
            const Position position = reader.position(rank);
            if (position < forward_length) writer.assign(position, value);
            reader.reach(rank);
          };
          while (const auto piece = next_piece()) {
            reader.for_each_cluster(*piece, depth, 2,
                                    [&](Span cluster) { place(reader, cluster, assign); });
          }
          writer.finish();
        });
  }

  /// Takes the values from a table of all k-mers, or else the steps from each value to the next.
  void fill_with_mismatches(const MappabilityOptions& options) {
    const FlankShape shape(options.k, options.mismatches);
    if (does_kmer_table_pay(options, chance_comparisons(index_.shape(), shape), values_,
                            workspace_)) {
      return count_by_kmer_table(index_, options, values_, workspace_,
                                 part_of(progress_, 0, filled()));
    }
    combine_ = Scatter::Combine::add;
    constexpr double kForeseen = 0.01;
    warn_of_long_run(shape, part_of(progress_, 0, kForeseen));
    find_near_copies(index_, shape, values_, workspace_, part_of(progress_, kForeseen, filled()));
  }

  /// A suffix that is in no cluster has the value 1. A position is listed if its suffix has at
  /// least `letters_needed(value)` letters.
  template <class Need>
  void list(Need&& letters_needed, const TrackVisitor& visit) {
    TextReader text(index_.text(), workspace_.memory(), Caching::sequential());
    Pacer pacer(part_of(progress_, filled(), 1), {0, index_.shape().forward_length()});
    Span run;
    std::uint64_t run_value = 0;
    std::uint64_t value = 1;
    const auto list_segment = [&](Position first, std::span<const std::uint64_t> values) {
      const Position last = first + values.size();
      text.for_each_stretch(first, last, [&](Position position, Position end) {
        for (; position < std::min(end, last); ++position) {
          const std::uint64_t stored = values[position - first];
          if (has_steps()) {
            value = (value + stored) & Scatter::kValueMask;
          } else {
            value = stored == Scatter::kUnset ? 1 : stored;
          }
          if (end - position < letters_needed(value)) continue;
          if (position != run.end || value != run_value) {
            show(run, run_value, visit);
            run = {position, position};
            run_value = value;
          }
          ++run.end;
        }
      });
      pacer.reach(last);
    };
    values_.drain(Scatter::Order::ascending, list_segment, combine_);
    show(run, run_value, visit);
    pacer.finish();
  }

 private:
  bool has_steps() const { return combine_ == Scatter::Combine::add; }
  /// The share of the time that filling takes.
  double filled() const { return has_steps() ? 0.9 : 0.4; }

  void warn_of_long_run(const FlankShape& shape, const Progress& progress) {
    std::string_view cause = "k-mers this short are alike nearly everywhere";
    double hours = chance_comparisons(index_.shape(), shape) / kChanceComparisonsPerHour;
    if (hours < 1) {
      cause = "the index has repeats with very many slightly different copies";
      hours = count_repeat_comparisons(index_, shape, kRepeatComparisonsPerHour, values_,
                                       workspace_, progress) /
              kRepeatComparisonsPerHour;
    }
    if (hours < 1) return;
    workspace_.monitor().warning(fmt::format(
        "{}: expect about {:.0f} processor hours; for less, raise {} or lower {}", cause,
        std::ceil(hours), kKmerLengthSetting.name(), kKmerMismatchesSetting.name()));
  }

  void show(Span run, std::uint64_t value, const TrackVisitor& visit) {
    if (run.size() == 0) return;
    if (!record_positions_.contains(run.begin)) {
      record_ = catalog_.record_at(run.begin);
      record_positions_ = catalog_.record(record_);
    }
    visit({.record = record_,
           .start = run.begin - record_positions_.begin,
           .end = run.end - record_positions_.begin,
           .value = value});
  }

  const StoredIndex& index_;
  Workspace& workspace_;
  const Progress& progress_;
  Catalog catalog_;
  std::uint64_t record_ = 0;
  Span record_positions_;
  Scatter values_;
  Scatter::Combine combine_ = Scatter::Combine::assign;
};

void check_mismatches(const IndexShape& shape, const MappabilityOptions& options) {
  require_dna(kKmerMismatchesSetting, shape.alphabet);
  require_at_most(kKmerMismatchesSetting, options.mismatches, kMostKmerMismatches);
  if (options.k > options.mismatches && options.k <= kLongestInexactKmer) return;
  throw UsageError(fmt::format("with {}, {} cannot be {}; give {} to {}",
                               kKmerMismatchesSetting.with(std::to_string(options.mismatches)),
                               kKmerLengthSetting.name(), options.k, options.mismatches + 1,
                               kLongestInexactKmer));
}

}  // namespace

void kmer_count_track(const StoredIndex& index, const MappabilityOptions& options,
                      Workspace& workspace, const Progress& progress, const TrackVisitor& visit) {
  const std::uint64_t k = options.k;
  require_at_least(kKmerLengthSetting, k, 1);
  if (options.mismatches > 0) check_mismatches(index.shape(), options);
  Track track(index, workspace, progress);
  if (options.mismatches > 0) {
    track.fill_with_mismatches(options);
  } else {
    track.fill(k, [](RankReader&, Span cluster, const auto& assign) {
      for (Rank rank = cluster.begin; rank < cluster.end; ++rank) assign(rank, cluster.size());
    });
  }
  track.list([k](std::uint64_t) { return k; }, visit);
}

void shortest_unique_track(const StoredIndex& index, Workspace& workspace, const Progress& progress,
                           const TrackVisitor& visit) {
  Track track(index, workspace, progress);
  track.fill(1, [](RankReader& reader, Span cluster, const auto& assign) {
    std::uint64_t before = 0;
    for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
      const std::uint64_t after = rank + 1 < cluster.end ? reader.lcp(rank + 1) : 0;
      assign(rank, std::max(before, after) + 1);
      before = after;
    }
  });
  track.list([](std::uint64_t length) { return length; }, visit);
}

void kmer_count_track(const Index& index, const MappabilityOptions& options,
                      const TrackVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  kmer_count_track(index.stored(), options, workspace, workspace.monitor().phase("track"), visit);
}

void shortest_unique_track(const Index& index, const TrackVisitor& visit,
                           const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  shortest_unique_track(index.stored(), workspace, workspace.monitor().phase("track"), visit);
}

}  // namespace exsa
