#include "report/facts/genomes.h"

#include <algorithm>

#include "analysis/scan/genome_map.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

void count_letters(TextReader& text, GenomeFacts& genome, Pacer& pacer) {
  constexpr std::uint64_t kPiece = 32 * kKiB;
  text.for_each_stretch(
      genome.positions.begin, genome.positions.end, [&](Position begin, Position end) {
        genome.letters += end - begin;
        for (; begin < end; begin += kPiece) {
          pacer.reach(begin);
          const std::string letters = text.extract(begin, std::min(kPiece, end - begin));
          genome.g_and_c += std::ranges::count(letters, 'G') + std::ranges::count(letters, 'C');
        }
      });
}

}  // namespace

std::vector<GenomeFacts> describe_genomes(const StoredIndex& index, std::uint64_t count,
                                          std::uint64_t reference, MemoryBudget& budget,
                                          const Progress& progress) {
  Pacer pacer(progress, {0, index.shape().forward_length()});
  Catalog catalog(index, budget);
  TextReader text(index.text(), budget, Caching::sequential());
  std::vector<GenomeFacts> genomes;
  for (std::uint64_t place = 0; place < count; ++place) {
    const std::uint64_t genome = place + 1 < count ? place : std::max(place, reference);
    genomes.push_back({.name = catalog.genome_name(genome),
                       .records = catalog.genome_records(genome),
                       .positions = genome_positions(catalog, genome)});
    count_letters(text, genomes.back(), pacer);
  }
  return genomes;
}

}  // namespace exsa
