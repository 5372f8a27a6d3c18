#include "report/facts/sharing.h"

#include <numeric>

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
}

std::vector<std::size_t> SharingMatrix::clustered_order() const {
  // The order in which Prim's algorithm adds the genomes to a minimum spanning tree.
  std::vector<std::size_t> order(size_);
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> link(size_, 1);
  for (auto rest = order.begin() + 1; rest < order.end(); ++rest) {
    for (auto genome = rest; genome != order.end(); ++genome) {
      link[*genome] = std::min(link[*genome], distance(*(rest - 1), *genome));
    }
    const auto next = std::ranges::min_element(rest, order.end(), {},
                                               [&](std::size_t genome) { return link[genome]; });
    std::rotate(rest, next, next + 1);
  }
  return order;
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
