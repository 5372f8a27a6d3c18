#include "analysis/distances/kmer_census.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "analysis/kmers/windows.h"
#include "analysis/scan/pieces.h"
#include "analysis/scan/strands.h"
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// More would only miss the processor's caches more often.
constexpr std::uint64_t kMostTableBytes = 64 * kMiB;

/// Starts each member's count at its k-mers with their repetitions. Those that occur once are in no
/// cluster, and so need never be looked at.
Buffer<CountedGenome> count_member_windows(const StoredIndex& index, const GenomeChoice& genomes,
                                           std::uint64_t k, MemoryBudget& budget) {
  Buffer<CountedGenome> members(budget, genomes.member_count());
  Catalog catalog(index, budget);
  TextReader text(index.text(), budget, Caching::sequential());
  std::uint64_t genome = 0;
  for (CountedGenome& member : members) {
    while (genomes.role(genome) != GenomeChoice::Role::member) ++genome;
    member.genome = genome++;
    member.kmers = count_windows(text, genome_positions(catalog, member.genome), k);
  }
  return members;
}

/// One thread's part of the census.
class CensusTaker {
 public:
  static std::uint64_t memory_for(std::uint64_t members) {
    return (members + 1) * (sizeof(Sightings) + sizeof(std::uint32_t));
  }

  /// `places` has each member's place, and `members` for any other genome.
  CensusTaker(const IndexShape& shape, const GenomeChoice& genomes,
              std::span<const std::uint32_t> places, std::uint64_t k, GenomeSets::Table& table,
              MemoryBudget& budget)
      : shape_(shape),
        genomes_(genomes),
        places_(places),
        members_(genomes.member_count()),
        k_(k),
        table_(table),
        sightings_(budget, members_ + 1),
        found_(budget, members_ + 1) {}

  void add(RankReader& reader, Span cluster) {
    Position end = kAllOnes;
    if (shape_.both_strands) {
      // A k-mer and its reverse complement are in the same genomes, so only the one with the
      // leftmost site counts. Of a palindrome, only the forward sites do.
      const Extremes extremes = extremes_of(reader, cluster);
      if (extremes.lowest_mirrored(shape_, k_) < extremes.lowest) return;
      if (extremes.is_palindrome(shape_, k_)) end = shape_.forward_length();
    }
    const std::uint64_t count = find_members(reader, cluster, end);
    if (count < 2) return;

    const bool is_lacking = 2 * count > members_;
    if (count * kSparse < members_) {
      std::ranges::sort(found_.first(count));
    } else {
      list_members(is_lacking);
    }
    table_.add(found_.first(is_lacking ? members_ - count : count), is_lacking);
  }

  /// The member's sites so far whose k-mers it has at an earlier site too.
  std::uint64_t repetitions(std::uint64_t place) const { return sightings_[place].repetitions; }

 private:
  /// If fewer than one member in so many has a k-mer, sorting them beats a look at all.
  static constexpr std::uint64_t kSparse = 16;
  static constexpr std::size_t kSuffixesAtOnce = 256;

  struct Sightings {
    std::uint64_t latest_kmer;
    std::uint64_t repetitions;
  };

  /// Puts those that have a suffix of the cluster before `end` in `found_`, and counts them.
  [[gnu::noinline]] std::uint64_t find_members(RankReader& reader, Span cluster, Position end) {
    const std::uint64_t kmer = ++kmer_;
    const auto other = static_cast<std::uint32_t>(members_);
    sightings_[other].latest_kmer = kmer;
    std::uint64_t count = 0;
    // Two short loops overlap their steps better than one that looks a genome up and then marks it.
    std::array<std::uint32_t, kSuffixesAtOnce> batch;
    for (Rank first = cluster.begin; first < cluster.end; first += batch.size()) {
      const std::span places = std::span(batch).first(std::min(batch.size(), cluster.end - first));
      for (std::size_t at = 0; at < places.size(); ++at) {
        const Position position = reader.position(first + at);
        places[at] = position < end ? places_[genomes_.genome_at(position)] : other;
      }
      for (const std::uint32_t place : places) {
        if (Sightings& member = sightings_[place]; member.latest_kmer == kmer) {
          ++member.repetitions;
        } else {
          member.latest_kmer = kmer;
          found_[count++] = place;
        }
      }
      reader.reach(first);
    }
    return count;
  }

  /// Puts all that have the latest k-mer in `found_`, or all that lack it, in ascending order.
  void list_members(bool lacking) {
    std::uint32_t* next = found_.begin();
    for (std::uint64_t place = 0; place < members_; ++place) {
      *next = static_cast<std::uint32_t>(place);
      next += (sightings_[place].latest_kmer == kmer_) != lacking;
    }
  }

  IndexShape shape_;
  const GenomeChoice& genomes_;
  std::span<const std::uint32_t> places_;
  std::uint64_t members_;
  std::uint64_t k_;
  GenomeSets::Table& table_;
  Buffer<Sightings> sightings_;  ///< The last is for all other genomes.
  Buffer<std::uint32_t> found_;
  std::uint64_t kmer_ = 0;  ///< Numbers the clusters.
};

}  // namespace

Buffer<CountedGenome> take_kmer_census(const StoredIndex& index, const GenomeChoice& genomes,
                                       std::uint64_t k, Workspace& workspace,
                                       const Progress& progress, GenomeSets& sets) {
  MemoryBudget& budget = workspace.memory();
  Buffer<CountedGenome> members = count_member_windows(index, genomes, k, budget);
  const Buffer<std::uint32_t> places(budget, index.shape().genome_count());
  std::ranges::fill(places, static_cast<std::uint32_t>(members.size()));
  for (std::uint32_t place = 0; place < members.size(); ++place) {
    places[members[place].genome] = place;
  }

  const std::uint64_t least_table = GenomeSets::Table::least_memory(members.size());
  const std::uint64_t most_table =
      workspace.buffer_bytes(std::min(kMostTableBytes, index.file(Part::sa).size() * 4));
  const MemoryPlan plan(workspace,
                        {{"a table of sets", 7, least_table, most_table, true},
                         thread_need("its counts", CensusTaker::memory_for(members.size())),
                         kRankReaderNeed,
                         {"the stored sets", 1}});
  std::mutex mutex;
  scan_pieces(index, workspace, {.ranks = all_ranks(index), .depth = k, .threads = plan.threads()},
              progress, [&](RankReader& reader, const NextPiece& next_piece) {
                GenomeSets::Table table(sets, budget, plan.first());
                CensusTaker taker(index.shape(), genomes, places, k, table, budget);
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, k, 2,
                                          [&](Span cluster) { taker.add(reader, cluster); });
                }
                table.flush();
                const std::lock_guard lock(mutex);
                for (std::uint64_t place = 0; place < members.size(); ++place) {
                  members[place].kmers -= taker.repetitions(place);
                }
              });
  sets.finish();
  return members;
}

}  // namespace exsa
