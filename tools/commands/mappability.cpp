#include "exsa/mappability.h"

#include "analysis_options.h"
#include "commands.h"
#include "exsa/error.h"
#include "formats/bedgraph_writer.h"

namespace exsa::cli {
namespace {

void run_mappability(const Arguments& arguments) {
  const bool shortest_unique = arguments.has("shortest-unique");
  const auto k = arguments.number("length", 1);
  if (!k && !shortest_unique) throw UsageError("give -k K, or --shortest-unique; see --help");
  const auto mismatches =
      static_cast<unsigned>(arguments.number("mismatches", 0, kMostKmerMismatches).value_or(0));
  if (mismatches > 0) arguments.allow_one_of({"mismatches", "shortest-unique"});
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  BedGraphWriter writer(reader, output);
  if (shortest_unique) {
    shortest_unique_track(
        index, [&](const TrackRun& run) { writer.write_value(run); }, resources);
  } else {
    kmer_count_track(
        index, {.k = *k, .mismatches = mismatches},
        [&](const TrackRun& run) { writer.write_reciprocal(run); }, resources);
  }
  output.commit();
  note_missing_strand(arguments, index);
}

}  // namespace

Command mappability_command() {
  return {
      .name = "mappability",
      .summary = "Make a track of how unique each position is",
      .operands = "INDEX -k K",
      .description =
          "Prints a bedGraph of 1 over the occurrences of the k-mer that starts at each\n"
          "position. Positions that start no k-mer are left out.",
      .example = "exsa mappability genome.exsa -k 100 -o genome.k100.bedgraph",
      .options = {{"length,k", "K", "the length of the k-mers"},
                  {"mismatches,v", "N", "count occurrences with up to N, from 0 (default) to 4"},
                  {"shortest-unique", "", "instead, the length at which each becomes unique"},
                  kOutputOption},
      .run = run_mappability};
}

}  // namespace exsa::cli
