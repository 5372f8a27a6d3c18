#include "report/facts/genomes.h"

#include <algorithm>

#include "analysis/columns.h"
#include "analysis/scan/genome_map.h"

namespace exsa {
namespace {

void count_letters(TextReader& text, GenomeFacts& genome) {
  text.for_each_stretch(
      genome.positions.begin, genome.positions.end, [&](Position begin, Position end) {
        genome.letters += end - begin;
        for_each_text_piece(text, {begin, end}, [&](std::string_view letters) {
          genome.g_and_c += std::ranges::count(letters, 'G') + std::ranges::count(letters, 'C');
        });
      });
}

}  // namespace

std::vector<GenomeFacts> describe_genomes(const StoredIndex& index, std::uint64_t count,
                                          std::uint64_t reference, MemoryBudget& budget) {
  Catalog catalog(index, budget);
  TextReader text(index.text(), budget, Caching::sequential());
  std::vector<GenomeFacts> genomes;
  for (std::uint64_t place = 0; place < count; ++place) {
    const std::uint64_t genome = place + 1 < count ? place : std::max(place, reference);
    genomes.push_back({.name = catalog.genome_name(genome),
                       .records = catalog.genome_records(genome),
                       .positions = genome_positions(catalog, genome)});
    count_letters(text, genomes.back());
  }
  return genomes;
}

}  // namespace exsa
