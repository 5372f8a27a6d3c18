#include "analysis/common/common.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/common/pair_lengths.h"
#include "analysis/matches/longest.h"
#include "analysis/matches/maximal.h"
#include "analysis/matches/row_locator.h"
#include "analysis/scan/one_strand.h"
#include "exsa/error.h"
#include "index/reader_memory.h"

namespace exsa {
namespace {

GenomeChoice choose_genomes(const StoredIndex& index, std::span<const std::string> members,
                            std::span<const std::string> absent_from, Workspace& workspace) {
  constexpr Setting kRepeats{.field = "find_repeats", .flag = "exsa repeats"};
  GenomeChoice genomes(index, workspace.memory(), members, absent_from);
  genomes.require_two("common", index, kRepeats.name());
  return genomes;
}

/// The longest length for each number of genomes. A string of L letters in G genomes takes L * G
/// positions, so L or G is at most the square root of the text's length. One table is indexed by
/// the small values of G and one by those of L, and both stay small for any number of genomes.
class Profile {
 public:
  Profile(MemoryBudget& budget, std::uint64_t genomes, std::uint64_t text_length)
      : few_(std::min(genomes, static_cast<std::uint64_t>(std::sqrt(text_length)))),
        length_by_genomes_(budget, few_ + 1),
        genomes_by_length_(budget, genomes > few_ ? text_length / few_ + 1 : 0) {}

  void add(const Match& match) {
    length_by_genomes_[std::min(match.genomes, few_)].raise_to(match.length);
    if (match.genomes > few_) genomes_by_length_[match.length].raise_to(match.genomes);
  }

  void list(std::uint64_t most_genomes, const std::function<void(const ProfilePoint&)>& visit) {
    for (std::uint64_t genomes = few_; genomes > 2; --genomes) {
      length_by_genomes_[genomes - 1].raise_to(length_by_genomes_[genomes].get());
    }
    std::uint64_t length = subtract_or_zero(genomes_by_length_.size(), 1);
    for (std::uint64_t genomes = 2; genomes <= most_genomes; ++genomes) {
      while (genomes > few_ && length > 0 && genomes_by_length_[length].get() < genomes) --length;
      visit({genomes, genomes > few_ ? length : length_by_genomes_[genomes].get()});
    }
  }

 private:
  std::uint64_t few_;
  Buffer<RisingBound> length_by_genomes_;
  Buffer<RisingBound> genomes_by_length_;
};

}  // namespace

void find_common(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                 const Progress& progress, const MatchRowVisitor& visit) {
  constexpr Setting kMinGenomes{.field = "options.min_genomes", .flag = "--min-genomes"};
  require_at_least(kMatchLengthSetting, options.min_length.value_or(1), 1);
  const GenomeChoice genomes =
      choose_genomes(index, options.genomes, options.absent_from, workspace);
  const MatchFilter filter{.genomes = &genomes,
                           .least_genomes = options.min_genomes.value_or(genomes.member_count()),
                           .once_per_genome = options.unique};
  if (filter.least_genomes < 2 || filter.least_genomes > genomes.member_count()) {
    throw UsageError(
        fmt::format("{2} cannot be {0}, as {1} genomes are compared; give a number from 2 to {1}",
                    filter.least_genomes, genomes.member_count(), kMinGenomes.name()));
  }
  if (!options.min_length) return list_longest(index, workspace, filter, progress, visit);
  list_maximal(index, workspace, filter, *options.min_length, Maximality::maximal, progress, visit);
}

void common_profile(const StoredIndex& index, const ProfileOptions& options, Workspace& workspace,
                    const Progress& progress,
                    const std::function<void(const ProfilePoint&)>& visit) {
  const GenomeChoice genomes =
      choose_genomes(index, options.genomes, options.absent_from, workspace);
  Profile profile(workspace.memory(), genomes.member_count(), index.shape().text_length);
  RisingBound least_length;
  walk_matches(index, workspace,
               {.genomes = &genomes, .least_genomes = 2, .once_per_genome = options.unique},
               least_length, progress, [&](const Match& match) {
                 profile.add(match);
                 if (match.genomes == genomes.member_count()) {
                   least_length.raise_to(match.length + 1);
                 }
               });
  profile.list(genomes.member_count(), visit);
}

void common_matrix(const StoredIndex& index, const MatrixOptions& options, Workspace& workspace,
                   const Progress& progress, const std::function<void(const PairLength&)>& visit) {
  list_pair_lengths(index, workspace, choose_genomes(index, options.genomes, {}, workspace),
                    progress, visit);
}

void find_common(const Index& index, const CommonOptions& options,
                 const std::function<void(const Occurrence&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  RowLocator locator(index.stored(), workspace, visit);
  find_common(index.stored(), options, workspace, workspace.monitor().phase("common"),
              std::ref(locator));
  warn_if_one_strand(index.stored(), workspace.monitor());
}

void common_profile(const Index& index, const ProfileOptions& options,
                    const std::function<void(const ProfilePoint&)>& visit,
                    const Resources& resources) {
  Workspace workspace(resources);
  common_profile(index.stored(), options, workspace, workspace.monitor().phase("profile"), visit);
  warn_if_one_strand(index.stored(), workspace.monitor());
}

void common_matrix(const Index& index, const MatrixOptions& options,
                   const std::function<void(const PairLength&)>& visit,
                   const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_genome_names(index.stored(), workspace, options.genomes);
  common_matrix(index.stored(), options, workspace, workspace.monitor().phase("matrix"), visit);
  warn_if_one_strand(index.stored(), workspace.monitor());
}

}  // namespace exsa
