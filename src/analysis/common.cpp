#include "analysis/common.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/matches/longest.h"
#include "analysis/matches/maximal.h"
#include "exsa/error.h"

namespace exsa {
namespace {

GenomeChoice choose_genomes(const StoredIndex& index, const CommonOptions& options,
                            Workspace& workspace) {
  GenomeChoice genomes(index, workspace.memory(), options.genomes, options.absent_from);
  if (index.shape().genome_count() < 2) {
    throw UsageError(fmt::format(
        "{}: common needs two or more genomes, and this index has one; build it from several "
        "files or with --genome-per-record, or use exsa repeats",
        index.directory().string()));
  }
  if (genomes.member_count() < 2) {
    throw UsageError(fmt::format("common needs two or more genomes, and {} leaves {}; {}",
                                 options.genomes.empty() ? "--absent-from" : "--genomes",
                                 genomes.member_count(),
                                 options.genomes.empty() ? "name fewer" : "name more"));
  }
  return genomes;
}

/// The longest length for each number of genomes. The product of the two is at most the length of
/// the text, so one of them is below its root, and two small tables serve any number of genomes.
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

void find_common(const StoredIndex& index, const CommonQuery& query, Workspace& workspace,
                 const OccurrenceVisitor& visit) {
  const GenomeChoice genomes = choose_genomes(index, query, workspace);
  const MatchFilter filter{.genomes = &genomes,
                           .least_genomes = query.min_genomes.value_or(genomes.member_count()),
                           .once_per_genome = query.unique};
  if (filter.least_genomes < 2 || filter.least_genomes > genomes.member_count()) {
    throw UsageError(fmt::format(
        "--min-genomes cannot be {0}, as {1} genomes are compared; give a number from 2 to {1}",
        filter.least_genomes, genomes.member_count()));
  }
  if (!query.min_length) return list_longest(index, workspace, filter, visit);
  list_maximal(index, workspace, filter, *query.min_length, Maximality::maximal, visit);
}

void common_profile(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                    const std::function<void(const ProfilePoint&)>& visit) {
  const GenomeChoice genomes = choose_genomes(index, options, workspace);
  Profile profile(workspace.memory(), genomes.member_count(), index.shape().text_length);
  RisingBound least_length;
  walk_matches(index, workspace,
               {.genomes = &genomes, .least_genomes = 2, .once_per_genome = options.unique},
               least_length, [&](const Match& match) {
                 profile.add(match);
                 if (match.genomes == genomes.member_count()) {
                   least_length.raise_to(match.length + 1);
                 }
               });
  profile.list(genomes.member_count(), visit);
}

void common_matrix(const StoredIndex& index, const std::vector<std::string>& genomes,
                   Workspace& workspace, const std::function<void(const PairLength&)>& visit) {
  list_pair_lengths(index, workspace, choose_genomes(index, {.genomes = genomes}, workspace),
                    visit);
}

}  // namespace exsa
