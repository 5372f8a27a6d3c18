#include "analysis/distances/distances.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "analysis/distances/kmer_census.h"
#include "analysis/scan/one_strand.h"
#include "analysis/scan/settings.h"
#include "extmem/memory/plan.h"
#include "index/reader_memory.h"
#include "util/pacer.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The k-mers that each two members share, for a band of rows at a time.
///
/// A set of genomes that lack some k-mers is added to the pairs within it, just as one that has
/// them. By inclusion and exclusion, two genomes share all such k-mers, less those that the first
/// lacks and those that the second lacks, plus those that both lack.
class SharedCounts {
 public:
  SharedCounts(const GenomeSets& sets, std::uint64_t members, std::uint64_t most_kmers, bool square,
               Workspace& workspace)
      : sets_(sets),
        members_(members),
        most_kmers_(most_kmers),
        square_(square),
        workspace_(workspace),
        lacked_(workspace.memory(), members) {
    GenomeSets::Reader reader(sets, workspace.memory());
    while (const auto set = reader.next()) {
      if (!set->is_lacking) continue;
      widespread_ += set->kmers;
      for (const std::uint32_t member : set->genomes) lacked_[member] += set->kmers;
    }
  }

  /// Works out the rows from `first` on, as many as fit in memory, and returns them.
  Span load_band(std::uint64_t first, const std::function<Progress(Span rows)>& progress_of) {
    cells_.reset();
    MemoryBudget& budget = workspace_.memory();
    const MemoryPlan plan(workspace_,
                          {{"a band of counts", 5},
                           thread_need("a reader of sets", WordSpool::kMemory + 2 * members_, 2),
                           {"the output", 1}});
    const std::uint64_t rows =
        workspace_.buffer_bytes(plan.first()) / CompactArray::entry_bytes(most_kmers_) / members_;
    band_ = {first, std::min(members_, first + std::max<std::uint64_t>(rows, 1))};
    cells_.emplace(budget, band_.size() * members_, most_kmers_);

    const std::uint64_t threads = std::min<std::uint64_t>(plan.threads(), band_.size());
    std::deque<GenomeSets::Reader> readers;
    while (readers.size() < threads) readers.emplace_back(sets_, budget);
    SharedProgress shared(progress_of(band_), threads * sets_.size());
    run_tasks(static_cast<unsigned>(threads), threads, [&](TaskQueue& tasks) {
      while (const auto task = tasks.next()) {
        add_sets(readers[*task], *task, threads, shared.task(sets_.size()));
      }
    });
    return band_;
  }

  /// The row must be in the band. Unless the table is square, the column must be a later one.
  std::uint64_t shared(std::uint64_t row, std::uint64_t column) const {
    return (*cells_)[row_start(row) + column] + widespread_ - lacked_[row] - lacked_[column];
  }

 private:
  std::uint64_t row_start(std::uint64_t row) const { return (row - band_.begin) * members_; }

  /// Threads take turns at the rows, so that each has a like share of the long ones.
  void add_sets(GenomeSets::Reader& reader, std::uint64_t turn, std::uint64_t threads,
                const Progress& progress) {
    constexpr std::uint64_t kUpdatesPerReport = 16 * kMiB;
    CompactArray& cells = *cells_;
    std::uint64_t added = 0;
    std::uint64_t updates = 0;
    while (const auto set = reader.next()) {
      const std::span genomes = set->genomes;
      const std::uint64_t kmers = set->kmers;
      for (auto row = std::ranges::lower_bound(genomes, band_.begin);
           row != genomes.end() && *row < band_.end; ++row) {
        if (*row % threads != turn) continue;
        const std::uint64_t start = row_start(*row);
        for (const std::uint32_t column :
             std::span(square_ ? genomes.begin() : row, genomes.end())) {
          cells.set(start + column, cells[start + column] + kmers);
        }
        updates += genomes.size();
      }
      ++added;
      if ((updates += 1 + genomes.size()) >= kUpdatesPerReport) {
        progress(share(added, sets_.size()));
        updates = 0;
      }
    }
  }

  const GenomeSets& sets_;
  std::uint64_t members_;
  std::uint64_t most_kmers_;
  bool square_;
  Workspace& workspace_;
  std::uint64_t widespread_ = 0;  ///< The k-mers of all sets that name the genomes that lack them.
  Buffer<std::uint64_t> lacked_;  ///< How many of those each member lacks.
  Span band_;
  std::optional<CompactArray> cells_;
};

/// The distance is that of Ondov et al. (2016): a share d of differing bases leaves a share of
/// exp(-k d) of the k-mers intact.
PairDistance describe_pair(const CountedGenome& first, const CountedGenome& second,
                           std::uint64_t shared, std::uint64_t k) {
  PairDistance pair{.first_genome = first.genome,
                    .second_genome = second.genome,
                    .shared = shared,
                    .first_kmers = first.kmers,
                    .second_kmers = second.kmers};
  if (first.genome == second.genome) {
    pair.jaccard = 1;
  } else if (shared == 0) {
    pair.distance = 1;
  } else {
    const std::uint64_t sum = first.kmers + second.kmers;
    pair.jaccard = share(shared, sum - shared);
    pair.distance = std::min(1.0, std::log(share(sum, 2 * shared)) / static_cast<double>(k));
  }
  return pair;
}

}  // namespace

void find_distances(const StoredIndex& index, const DistanceOptions& options, Workspace& workspace,
                    const Progress& progress,
                    const std::function<void(const PairDistance&)>& visit) {
  constexpr double kCounted = 0.8;
  constexpr double kLoaded = 0.7;
  require_at_least(kKmerLengthSetting, options.k, 1);
  std::optional<GenomeChoice> genomes(std::in_place, index, workspace.memory(), options.genomes);
  genomes->require_two("distances", index);
  GenomeSets sets(workspace, genomes->member_count());
  const Buffer<CountedGenome> members =
      take_kmer_census(index, *genomes, options.k, workspace, part_of(progress, 0, kCounted), sets);
  genomes.reset();

  const std::uint64_t count = members.size();
  const auto progress_of = [&](Span rows) {
    return part_of(part_of(progress, kCounted, 1), share(rows.begin, count),
                   share(rows.end, count));
  };
  SharedCounts counts(sets, count, index.shape().forward_length(), options.square, workspace);
  for (Span band; band.end < count;) {
    band = counts.load_band(band.end,
                            [&](Span rows) { return part_of(progress_of(rows), 0, kLoaded); });
    const Progress listed = part_of(progress_of(band), kLoaded, 1);
    for (std::uint64_t row = band.begin; row < band.end; ++row) {
      for (std::uint64_t column = options.square ? 0 : row + 1; column < count; ++column) {
        const std::uint64_t shared =
            row == column ? members[row].kmers : counts.shared(row, column);
        visit(describe_pair(members[row], members[column], shared, options.k));
      }
      listed(share(row + 1 - band.begin, band.size()));
    }
  }
  progress(1);
}

void find_distances(const Index& index, const DistanceOptions& options,
                    const std::function<void(const PairDistance&)>& visit,
                    const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_genome_names(index.stored(), workspace, options.genomes);
  find_distances(index.stored(), options, workspace, workspace.monitor().phase("distances"), visit);
  warn_if_one_strand(index.stored(), workspace.monitor());
}

}  // namespace exsa
