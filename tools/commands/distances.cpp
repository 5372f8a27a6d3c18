#include "exsa/distances.h"

#include "analysis_options.h"
#include "commands.h"
#include "formats/analysis_tables.h"

namespace exsa::cli {
namespace {

enum class DistanceFormat { tsv, phylip };

void run_distances(const Arguments& arguments) {
  const auto format = arguments.choice<DistanceFormat>("format", {"tsv", "phylip"});
  const std::uint64_t k = arguments.number("length", 1).value_or(DistanceOptions().k);
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  const DistanceOptions options{.k = k,
                                .genomes = genome_names(arguments, "genomes", index),
                                .square = format == DistanceFormat::phylip};
  Output output(arguments.output());
  find_distances(index, options,
                 options.square
                     ? phylip_matrix(reader, options.genomes, output, arguments.display())
                     : distance_table(reader, output),
                 resources);
  output.commit();
}

}  // namespace

Command distances_command() {
  return {.name = "distances",
          .summary = "Measure how close the genomes are, by their k-mers",
          .operands = "INDEX",
          .description =
              "Prints a row for each pair of genomes: the distinct k-mers that they share and\n"
              "that each has, their Jaccard index, and their identity, which is 1 less the Mash\n"
              "distance. All k-mers are counted; nothing is sketched.",
          .example = "exsa distances strains.exsa --format phylip -o strains.phy",
          .options = {{"length,k", "K", "the length of the k-mers (default 21)"},
                      kGenomesOption,
                      {"format", "FORMAT", "tsv (default), or phylip for a matrix of distances"},
                      kOutputOption},
          .run = run_distances};
}

}  // namespace exsa::cli
