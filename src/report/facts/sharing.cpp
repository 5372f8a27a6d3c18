#include "report/facts/sharing.h"

#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "analysis/common/common.h"
#include "analysis/distances/distances.h"

namespace exsa {

SharingMatrix::SharingMatrix(const StoredIndex& index, std::span<const GenomeFacts> genomes,
                             std::uint64_t k, Workspace& workspace, const Progress& progress)
    : size_(genomes.size()), distances_(workspace.memory(), cell(size_, 0)) {
  DistanceOptions options{.k = k};
  if (size_ < index.shape().genome_count()) {
    for (const GenomeFacts& genome : genomes) options.genomes.push_back(genome.name);
  }
  std::size_t first = 0;
  std::size_t second = 1;
  find_distances(index, options, workspace, progress, [&](const PairDistance& pair) {
    distances_[cell(first, second)] = pair.distance;
    if (++second == size_) second = ++first + 1;
  });
  order_ = cluster(workspace.memory());
}

std::vector<std::size_t> SharingMatrix::cluster(MemoryBudget& budget) const {
  // A group goes by the place of its first genome.
  const Buffer<double> between(budget, distances_.size());
  std::ranges::copy(distances_, between.begin());
  std::vector<std::size_t> groups(size_);
  std::iota(groups.begin(), groups.end(), 0);
  std::vector<std::vector<std::size_t>> leaves(size_);
  for (const std::size_t genome : groups) leaves[genome] = {genome};

  while (groups.size() > 1) {
    std::size_t kept = groups[0];
    std::size_t joined = groups[1];
    for (auto later = groups.begin(); later != groups.end(); ++later) {
      for (const std::size_t earlier : std::span(groups.begin(), later)) {
        if (between[cell(earlier, *later)] >= between[cell(kept, joined)]) continue;
        kept = earlier;
        joined = *later;
      }
    }
    std::erase(groups, joined);
    const double weight = share(leaves[joined].size(), leaves[kept].size() + leaves[joined].size());
    for (const std::size_t other : groups) {
      double& mean = between[cell(kept, other)];
      mean = std::lerp(mean, between[cell(joined, other)], weight);
    }
    std::ranges::copy(std::exchange(leaves[joined], {}), std::back_inserter(leaves[kept]));
  }
  return leaves[0];
}

std::vector<std::size_t> SharingMatrix::sample_others(std::size_t genome, std::size_t count,
                                                      double most_distance) const {
  std::vector<std::size_t> others(size_);
  std::iota(others.begin(), others.end(), 0);
  std::erase(others, genome);
  const auto distance_to = [&](std::size_t other) { return distance(genome, other); };
  const std::size_t nearest = std::ranges::min(others, {}, distance_to);
  std::erase_if(others, [&](std::size_t other) {
    return other != nearest && distance_to(other) > most_distance;
  });
  if (others.size() <= count) return others;
  std::ranges::stable_sort(others, {}, distance_to);
  const std::size_t skipped = others.size() - count;
  for (std::size_t at = 0; at < count; ++at) {
    others[at] = others[at + skipped * at * at / ((count - 1) * (count - 1))];
  }
  others.resize(count);
  return others;
}

std::vector<ProfilePoint> sample_profile(const StoredIndex& index, std::uint64_t count,
                                         Workspace& workspace, const Progress& progress) {
  const std::uint64_t all = index.shape().genome_count();
  const std::uint64_t step = divide_up(all, count);
  std::vector<ProfilePoint> points;
  common_profile(index, {}, workspace, progress, [&](const ProfilePoint& point) {
    if ((point.genomes - 2) % step == 0 || point.genomes == all) points.push_back(point);
  });
  return points;
}

}  // namespace exsa
