#include "analysis/common/pair_lengths.h"

#include <map>

#include "analysis/common/recent_genomes.h"
#include "analysis/matches/candidates.h"
#include "analysis/matches/longest.h"
#include "extmem/memory/plan.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

struct Member {
  std::uint64_t genome;
  std::uint64_t longest_stretch;  ///< Of letters without a break; it shares nothing longer.
  /// Genomes within a factor of eight in size are a class, and each class has its own floor. A
  /// small plasmid shares little with any genome, and would otherwise hold down the floor of them
  /// all.
  unsigned size_class;
  std::uint64_t work;  ///< Comparisons since its floors were worked out.
};

Buffer<Member> describe_members(const StoredIndex& index, MemoryBudget& budget,
                                const GenomeChoice& genomes) {
  Buffer<Member> members(budget, genomes.member_count());
  Catalog catalog(index, budget);
  TextReader text(index.text(), budget, Caching::sequential());
  std::uint64_t genome = 0;
  std::map<unsigned, unsigned> classes;
  for (Member& member : members) {
    while (genomes.role(genome) != GenomeChoice::Role::member) ++genome;
    member.genome = genome++;
    const Span positions = genome_positions(catalog, member.genome);
    std::uint64_t letters = 0;
    text.for_each_stretch(positions.begin, positions.end, [&](Position begin, Position end) {
      member.longest_stretch = std::max(member.longest_stretch, end - begin);
      letters += end - begin;
    });
    member.size_class = classes.try_emplace(bits_for(letters) / 3, classes.size()).first->second;
  }
  return members;
}

unsigned count_classes(std::span<const Member> members) {
  return std::ranges::max(members, {}, &Member::size_class).size_class + 1;
}

std::uint64_t affordable_pairs(const IndexShape& shape, Workspace& workspace) {
  return workspace.buffer_bytes(MemoryPlan(workspace, {{"a band", 7}, {"the replay", 1}}).first()) /
         CompactArray::entry_bytes(shape.text_length);
}

/// The first rows of the triangular matrix of `members`: as many as fit in memory.
class Band {
 public:
  /// All pairs are known to share `least` letters.
  Band(const IndexShape& shape, Workspace& workspace, std::span<Member> members,
       std::uint64_t least)
      : members_(members),
        least_(least),
        classes_(count_classes(members)),
        floors_(workspace.memory(), members.size() * classes_),
        rows_(affordable_rows(shape, workspace)),
        lengths_(workspace.memory(), row_start(rows_), shape.text_length) {
    std::ranges::fill(floors_, least);
  }

  std::uint64_t rows() const { return rows_; }

  /// The member's floor for each class: a length up to which no match improves its pairs with the
  /// genomes of that class.
  std::span<std::uint64_t> floors(std::uint64_t one) const {
    return {&floors_[one * classes_], classes_};
  }

  void improve(std::uint64_t one, std::uint64_t other, std::uint64_t length) {
    if (std::min(one, other) < rows_ && length > lengths_[cell(one, other)]) {
      lengths_.set(cell(one, other), length);
    }
    // `update_floors` looks at every member, so it runs once for as many comparisons.
    if (++members_[one].work > members_.size()) update_floors(one);
  }

  std::uint64_t length(std::uint64_t one, std::uint64_t other) const {
    return std::max(least_, lengths_[cell(one, other)]);
  }

 private:
  std::uint64_t row_start(std::uint64_t row) const {
    return row * (2 * members_.size() - row - 1) / 2;
  }
  std::uint64_t cell(std::uint64_t one, std::uint64_t other) const {
    const auto [row, column] = std::minmax(one, other);
    return row_start(row) + column - row - 1;
  }

  std::uint64_t affordable_rows(const IndexShape& shape, Workspace& workspace) const {
    const std::uint64_t cells = affordable_pairs(shape, workspace);
    std::uint64_t rows = 1;
    while (rows + 1 < members_.size() && row_start(rows + 1) <= cells) ++rows;
    return rows;
  }

  void update_floors(std::uint64_t one) {
    Member& member = members_[one];
    member.work = 0;
    std::ranges::fill(floors(one), kAllOnes);
    for (std::uint64_t other = 0; other < (one < rows_ ? members_.size() : rows_); ++other) {
      if (other == one) continue;
      const std::uint64_t known = length(one, other);
      if (known < std::min(member.longest_stretch, members_[other].longest_stretch)) {
        std::uint64_t& floor = floors(one)[members_[other].size_class];
        floor = std::min(floor, known);
      }
    }
  }

  std::span<Member> members_;
  std::uint64_t least_;
  unsigned classes_;
  Buffer<std::uint64_t> floors_;
  std::uint64_t rows_;
  CompactArray lengths_;
};

std::uint64_t length_shared_by_all(const StoredIndex& index, Workspace& workspace,
                                   const GenomeChoice& genomes, const Progress& progress) {
  RisingBound too_long;
  walk_matches(index, workspace, {.genomes = &genomes, .least_genomes = genomes.member_count()},
               too_long, progress,
               [&](const Match& match) { too_long.raise_to(match.length + 1); });
  return too_long.get() - 1;
}

/// Lists one band, and returns its number of rows.
std::uint64_t list_band(const StoredIndex& index, Workspace& workspace, const GenomeChoice& genomes,
                        std::span<Member> members, const DiverseClusters& diverse,
                        const Progress& progress,
                        const std::function<void(const PairLength&)>& visit) {
  constexpr double kGathered = 0.2;
  constexpr double kCompared = 0.95;
  const auto batches =
      Candidates::gather(index, workspace, {.genomes = &genomes, .least_genomes = 2}, diverse,
                         part_of(progress, 0, kGathered));
  const unsigned break_letter = index.codes().size();
  RecentGenomes recent(workspace.memory(), members.size(), count_classes(members),
                       break_letter + 1);
  CompactArray places(workspace.memory(), index.shape().genome_count(), members.size());
  for (std::uint64_t at = 0; at < members.size(); ++at) places.set(members[at].genome, at);
  RankReader reader(index, workspace.memory());
  Band band(index.shape(), workspace, members, diverse.depth() - 1);

  std::uint64_t lcp = 0;
  SharedProgress compared(part_of(progress, kGathered, kCompared), total_size(batches));
  for (const auto& batch : batches) {
    batch->replay(reader, compared.task(batch->size()), [&](const Leaf& leaf, std::uint8_t letter) {
      lcp = std::min(lcp, leaf.lcp_before);
      const std::uint64_t genome = genomes.genome_at(leaf.position);
      if (genome < members.front().genome) return;
      const std::uint64_t one = places[genome];
      recent.add({.genome = one,
                  .genome_class = members[one].size_class,
                  .letter = std::min<unsigned>(letter, break_letter),
                  .lcp_before = lcp},
                 band.floors(one), [&](std::uint64_t other, std::uint64_t length) {
                   band.improve(one, other, length);
                 });
      lcp = kAllOnes;
    });
  }

  for (std::uint64_t row = 0; row < band.rows(); ++row) {
    for (std::uint64_t column = row + 1; column < members.size(); ++column) {
      visit({members[row].genome, members[column].genome, band.length(row, column)});
    }
    part_of(progress, kCompared, 1)(share(row + 1, band.rows()));
  }
  return band.rows();
}

}  // namespace

void list_pair_lengths(const StoredIndex& index, Workspace& workspace, const GenomeChoice& genomes,
                       const Progress& progress,
                       const std::function<void(const PairLength&)>& visit) {
  const Buffer<Member> members = describe_members(index, workspace.memory(), genomes);
  constexpr double kBounded = 0.1;
  double done = 0.2;
  const std::uint64_t least =
      length_shared_by_all(index, workspace, genomes, part_of(progress, 0, kBounded));
  const DiverseClusters diverse(index, workspace, least + 1, 2, part_of(progress, kBounded, done));
  for (std::span rest = members.first(members.size()); rest.size() > 1;) {
    // Only for the progress: a band is sized after its candidates have taken their memory.
    const std::uint64_t bands =
        divide_up(rest.size() * (rest.size() - 1) / 2, affordable_pairs(index.shape(), workspace));
    const double done_after = done + (1 - done) / static_cast<double>(bands);
    rest = rest.subspan(list_band(index, workspace, genomes, rest, diverse,
                                  part_of(progress, done, done_after), visit));
    done = done_after;
  }
  progress(1);
}

}  // namespace exsa
