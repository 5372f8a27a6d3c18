#include "report/facts/facts.h"

#include <algorithm>
#include <filesystem>

namespace exsa {
namespace {

/// For the curves, and for the names in the table of repeats.
constexpr std::uint64_t kFixedBytes = 768 * kKiB;

std::uint64_t bytes_held(const std::vector<GenomeFacts>& genomes) {
  std::uint64_t bytes = kFixedBytes;
  // A query of some of the genomes takes a copy of their names.
  for (const GenomeFacts& genome : genomes) bytes += 2 * genome.name.size();
  return bytes;
}

void compare_genomes(const StoredIndex& index, Workspace& workspace, ReportFacts& facts) {
  facts.profile = sample_profile(index, ReportFacts::kMostGenomes, workspace);
  facts.sharing = SharingMatrix(index, facts.genomes, workspace);
  facts.plots =
      plot_unique_matches(index, facts.genomes, facts.reference,
                          facts.sharing.sample_others(facts.reference, ReportFacts::kMostPlots),
                          facts.min_length, workspace);
}

}  // namespace

ReportFacts gather_facts(const StoredIndex& index, const ReportOptions& options,
                         Workspace& workspace) {
  const IndexShape& shape = index.shape();
  const bool is_dna = shape.alphabet == Alphabet::dna;
  const std::uint64_t count = std::min(shape.genome_count(), ReportFacts::kMostGenomes);
  const std::uint64_t reference =
      options.reference ? Catalog(index, workspace.memory()).find_genome(*options.reference) : 0;

  ReportFacts facts{
      .index_name = trim_index_path(std::filesystem::absolute(index.directory()).lexically_normal())
                        .filename(),
      .shape = shape,
      .genomes = describe_genomes(index, count, reference, workspace.memory()),
      .spectrum_query = {.k = options.k.value_or(is_dna ? 21 : 9)},
      .reference = std::min(reference, count - 1),
      .min_length = options.min_length.value_or(is_dna ? 30 : 12)};
  facts.lease = MemoryLease(workspace.memory(), bytes_held(facts.genomes));
  facts.uniqueness = measure_uniqueness(index, workspace);
  kmer_spectrum(index, facts.spectrum_query, workspace,
                [&](const SpectrumPoint& point) { facts.spectrum.push_back(point); });
  facts.repeats =
      find_longest_repeats(index, ReportFacts::kMostRepeats, facts.uniqueness, workspace);
  if (count > 1) compare_genomes(index, workspace, facts);
  return facts;
}

}  // namespace exsa
