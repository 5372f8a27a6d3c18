#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "index/manifest.h"
#include "search/align/short/pairs/insert_model.h"
#include "search/align/short/seeds.h"

namespace exsa {

/// Nearby diagonals on which a read may lie. One alignment with gaps can join them.
struct Candidate {
  static constexpr int kMostDiagonals = 128;  ///< A bit for each, in two words.

  int diagonal_span() const {
    return diagonals[1] != 0 ? 63 + static_cast<int>(std::bit_width(diagonals[1]))
                             : static_cast<int>(std::bit_width(diagonals[0])) - 1;
  }
  /// Takes a diagonal from `lowest_diagonal` on, unless that is too far away.
  bool try_add(std::int64_t diagonal) {
    const auto offset = static_cast<std::uint64_t>(diagonal - lowest_diagonal);
    if (offset >= kMostDiagonals) return false;
    diagonals[offset / 64] |= std::uint64_t{1} << offset % 64;
    return true;
  }
  /// Whether its seeds reach well beyond these bases of the read, as it is oriented.
  bool is_seeded_beside(ReadRange bases, int read_length) const {
    // Less than the shortest seed, and more than a clip takes from one.
    constexpr int kSlack = 10;
    if (reverse) bases = bases.turned(read_length);
    return seeded_begin * read_length / 64 + kSlack < bases.begin ||
           seeded_end * read_length / 64 - kSlack > bases.end;
  }

  std::int64_t lowest_diagonal = 0;
  std::array<std::uint64_t, 2> diagonals{1, 0};  ///< A bit for each, from the lowest on.
  std::uint16_t read = 0;
  std::uint8_t support = 0;  ///< As that of a Placement.
  bool reverse = false;
  std::uint8_t seeded_begin =
      64;  ///< With `seeded_end`, the 64ths of the read that its seeds span.
  std::uint8_t seeded_end = 0;
};

/// Turns the occurrences of a fragment's seeds into a bounded number of candidates.
///
/// The rarest seeds are used first, up to a fixed number of occurrences. If those lie in too many
/// places, the places are kept in which most of the read, and of its mate, is seeded.
class CandidateFinder {
 public:
  explicit CandidateFinder(const IndexShape& shape) : shape_(shape) {}

  /// An index of one strand must be asked for a seed and for its reverse complement.
  unsigned keys_per_seed() const { return shape_.both_strands ? 1 : 2; }

  /// Takes the occurrences of the seeds of one mate, of which the first is number `first_seed`.
  void gather(unsigned mate, SeedRound round, std::span<const ReadSeed> seeds,
              std::size_t first_seed, KeyAnswers& answers, ReadState& state);
  /// Appends the candidates of the mates that were gathered, but for those that are settled.
  void choose(const InsertModel& model, std::span<ReadState> mates,
              std::vector<Candidate>& candidates);

 private:
  struct Ranked {
    Candidate candidate;
    std::uint64_t seeded;  ///< A ReadRange::coverage.
    std::uint64_t seeded_bases;
    // The rest matter only if there are too many clusters.
    std::uint64_t partner_bases = 0;
    std::uint64_t rank = 0;
    bool is_kept = true;
  };

  void choose_seeds(SeedRound round, std::span<const ReadSeed> seeds, ReadState& state);
  void cluster_hits(std::span<const ReadSeed> seeds, int read_length,
                    std::vector<Ranked>& clusters);
  void credit_partners(unsigned mate, const Library& library, std::span<const ReadState> mates);
  void keep_best(std::vector<Ranked>& clusters, ReadState& state);

  enum class Use : std::uint8_t { none, sample, all };

  const IndexShape& shape_;
  std::vector<std::uint64_t> counts_;  ///< For each seed, of both strands.
  std::vector<Use> uses_;
  std::vector<std::uint64_t> coverages_;
  std::vector<std::uint64_t> order_;  ///< Room for sorting.
  std::vector<Position> positions_;
  std::vector<std::uint64_t> hits_;
  std::array<std::vector<Ranked>, 2> clusters_;
  std::vector<Ranked*> waiting_;
};

}  // namespace exsa
