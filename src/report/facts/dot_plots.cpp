#include "report/facts/dot_plots.h"

#include <algorithm>

#include "analysis/common/common.h"

namespace exsa {
namespace {

/// `copies` are those of one match, of which each genome has at most one.
void plot_match(std::span<const MatchRow> copies, std::span<const GenomeFacts> genomes,
                std::size_t reference, std::span<DotPlot> plots) {
  const auto copy_in = [&](std::size_t genome) {
    return std::ranges::find_if(copies, [&](const MatchRow& copy) {
      return genomes[genome].positions.contains(copy.start);
    });
  };
  const auto anchor = copy_in(reference);
  if (anchor == copies.end()) return;
  for (DotPlot& plot : plots) {
    if (const auto copy = copy_in(plot.genome()); copy != copies.end()) {
      plot.add(anchor->start, copy->start, copy->length, anchor->reverse != copy->reverse);
    }
  }
}

}  // namespace

DotPlot::DotPlot(std::size_t genome, Span reference, Span other, MemoryBudget& budget)
    : genome_(genome), reference_(reference), other_(other), cover_(budget, 2 * kCells * kCells) {}

void DotPlot::add(Position in_reference, Position in_other, std::uint64_t length, bool inverted) {
  ++matches_;
  const std::uint64_t cell_length = divide_up(std::min(reference_.size(), other_.size()), kCells);
  const std::uint64_t step = divide_up(cell_length, 4);
  for (std::uint64_t done = 0; done < length; done += step) {
    const std::uint64_t piece = std::min(step, length - done);
    const std::uint64_t offset = done + piece / 2;
    const std::uint64_t x = in_reference - reference_.begin + offset;
    const std::uint64_t y = in_other - other_.begin + (inverted ? length - 1 - offset : offset);
    std::uint8_t& cover =
        cover_[cell(inverted, x * kCells / reference_.size(), y * kCells / other_.size())];
    cover = static_cast<std::uint8_t>(
        std::min<std::uint64_t>(kFull, cover + divide_up(piece * kFull, cell_length)));
  }
}

std::vector<DotPlot> plot_unique_matches(const StoredIndex& index,
                                         std::span<const GenomeFacts> genomes,
                                         std::size_t reference, std::span<const std::size_t> others,
                                         std::uint64_t least_length, Workspace& workspace,
                                         const Progress& progress) {
  CommonOptions options{.genomes = {genomes[reference].name},
                        .unique = true,
                        .min_genomes = 2,
                        .min_length = least_length};
  std::vector<DotPlot> plots;
  for (const std::size_t other : others) {
    options.genomes.push_back(genomes[other].name);
    plots.emplace_back(other, genomes[reference].positions, genomes[other].positions,
                       workspace.memory());
  }

  std::vector<MatchRow> copies;
  find_common(index, options, workspace, progress, [&](const MatchRow& copy) {
    if (!copies.empty() && copies.back().match != copy.match) {
      plot_match(copies, genomes, reference, plots);
      copies.clear();
    }
    copies.push_back(copy);
  });
  plot_match(copies, genomes, reference, plots);
  return plots;
}

}  // namespace exsa
