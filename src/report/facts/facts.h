#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/kmers/spectrum.h"
#include "exsa/report.h"
#include "report/facts/dot_plots.h"
#include "report/facts/genomes.h"
#include "report/facts/longest_repeats.h"
#include "report/facts/sharing.h"
#include "report/facts/synteny.h"
#include "report/facts/uniqueness.h"

namespace exsa {

/// All that a report shows. Its size has a bound that holds for any index.
struct ReportFacts {
  static constexpr std::uint64_t kMostGenomes = 500;  ///< More would not be legible on a page.
  static constexpr std::size_t kMostRepeats = 10;
  static constexpr std::size_t kMostPlots = 12;
  static constexpr std::size_t kMostSyntenyRows = 200;
  /// A genome that is farther from the reference would leave the others few multi-MUMs.
  static constexpr double kMostSyntenyDistance = 0.1;

  MemoryLease lease;  ///< For the vectors, and the names in them.
  std::string index_name;
  IndexShape shape;
  std::vector<GenomeFacts> genomes;
  std::vector<UniquenessPoint> uniqueness;
  SpectrumOptions spectrum_options;
  std::vector<SpectrumPoint> spectrum;
  std::vector<Repeat> repeats;

  // The rest is empty if there is one genome.
  SharingMatrix sharing;
  std::vector<ProfilePoint> profile;
  std::size_t reference = 0;  ///< A place in `genomes`.
  std::uint64_t min_length = 0;
  Synteny synteny;
  std::vector<DotPlot> plots;
};

/// Runs the analyses one after another, so each has nearly the whole budget. The workspace must
/// outlive the result. Throws UsageError, before any work, for an unknown reference.
ReportFacts gather_facts(const StoredIndex& index, const ReportOptions& options,
                         Workspace& workspace);

}  // namespace exsa
