#include "report/facts/genomes.h"

#include <algorithm>
#include <bit>

#include "analysis/scan/genome_map.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// The codes of C and G are those whose two bits differ.
std::uint64_t count_g_and_c(TextReader& text, Span bases, Pacer& pacer) {
  constexpr std::uint64_t kLowBitOfEachBase = 0x5555555555555555;
  std::uint64_t count = 0;
  for (Position at = bases.begin; at < bases.end; at += 32) {
    const std::uint64_t word = text.word(at) & high_bits(2 * (bases.end - at));
    count += std::popcount((word ^ word >> 1) & kLowBitOfEachBase);
    pacer.reach(at);
  }
  return count;
}

void count_letters(TextReader& text, GenomeFacts& genome, Pacer& pacer) {
  const bool is_dna = text.codes().alphabet() == Alphabet::dna;
  text.for_each_stretch(genome.positions.begin, genome.positions.end,
                        [&](Position begin, Position end) {
                          genome.letters += end - begin;
                          if (is_dna) genome.g_and_c += count_g_and_c(text, {begin, end}, pacer);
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
