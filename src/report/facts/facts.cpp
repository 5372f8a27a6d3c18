#include "report/facts/facts.h"

#include <algorithm>
#include <filesystem>

#include "analysis/scan/settings.h"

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

/// The share of the time that goes to the facts which need no second genome, if there is one.
constexpr double kTimeBeforeComparing = 0.4;

/// The reference and its relatives, in the order of the heat map.
std::vector<std::size_t> choose_synteny_rows(const ReportFacts& facts) {
  const std::vector<std::size_t> relatives = facts.sharing.sample_others(
      facts.reference, ReportFacts::kMostSyntenyRows - 1, ReportFacts::kMostSyntenyDistance);
  std::vector<std::size_t> rows = facts.sharing.clustered_order();
  std::erase_if(rows, [&](std::size_t genome) {
    return genome != facts.reference && std::ranges::count(relatives, genome) == 0;
  });
  return rows;
}

void compare_genomes(const StoredIndex& index, Workspace& workspace, ReportFacts& facts) {
  Monitor& monitor = workspace.monitor();
  facts.profile = sample_profile(index, ReportFacts::kMostGenomes, workspace,
                                 monitor.phase("profile", kTimeBeforeComparing, 0.55));
  facts.sharing = SharingMatrix(index, facts.genomes, facts.spectrum_options.k, workspace,
                                monitor.phase("distances", 0.55, 0.65));
  facts.synteny = Synteny(index, facts.genomes, choose_synteny_rows(facts), facts.reference,
                          facts.min_length, workspace, monitor.phase("blocks", 0.65, 0.8));
  facts.plots =
      plot_unique_matches(index, facts.genomes, facts.reference,
                          facts.sharing.sample_others(facts.reference, ReportFacts::kMostPlots),
                          facts.min_length, workspace, monitor.phase("plots", 0.8, 1));
}

}  // namespace

ReportFacts gather_facts(const StoredIndex& index, const ReportOptions& options,
                         Workspace& workspace) {
  require_at_least(kKmerLengthSetting, options.k.value_or(1), 1);
  require_at_least(kMatchLengthSetting, options.min_length.value_or(1), 1);
  const IndexShape& shape = index.shape();
  const bool is_dna = shape.alphabet == Alphabet::dna;
  const std::uint64_t count = std::min(shape.genome_count(), ReportFacts::kMostGenomes);
  const std::uint64_t reference =
      options.reference ? Catalog(index, workspace.memory()).find_genome(*options.reference) : 0;

  const auto phase = [&](std::string_view name, double from, double to) {
    const double scale = count > 1 ? kTimeBeforeComparing : 1;
    return workspace.monitor().phase(name, scale * from, scale * to);
  };

  ReportFacts facts{
      .index_name = trim_index_path(std::filesystem::absolute(index.directory()).lexically_normal())
                        .filename(),
      .shape = shape,
      .genomes =
          describe_genomes(index, count, reference, workspace.memory(), phase("genomes", 0, 0.15)),
      .spectrum_options = {.k = options.k.value_or(is_dna ? 21 : 9)},
      .reference = std::min(reference, count - 1),
      .min_length = options.min_length.value_or(is_dna ? 30 : 12)};
  facts.lease = MemoryLease(workspace.memory(), bytes_held(facts.genomes));
  facts.uniqueness = measure_uniqueness(index, workspace, phase("unique", 0.15, 0.4));
  kmer_spectrum(index, facts.spectrum_options, workspace, phase("spectrum", 0.4, 0.55),
                [&](const SpectrumPoint& point) { facts.spectrum.push_back(point); });
  facts.repeats = find_longest_repeats(index, ReportFacts::kMostRepeats, facts.uniqueness,
                                       workspace, phase("repeats", 0.55, 1));
  if (count > 1) compare_genomes(index, workspace, facts);
  return facts;
}

}  // namespace exsa
