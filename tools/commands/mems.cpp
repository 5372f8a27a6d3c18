#include "exsa/mems.h"
#include "commands.h"

namespace exsa::cli {
namespace {

void run_mems(const Arguments& arguments) {
  const MemOptions options{
      .kind = arguments.choice<MemKind>("kind", kMemKindNames),
      .min_length = arguments.number("min-length", 1).value_or(MemOptions{}.min_length),
      .forward_only = arguments.has("forward")};
  const auto format = arguments.choice<MemFormat>("format", {"paf", "mummer"});
  write_mems(Index(arguments.operands()[0]), arguments.operands()[1], options, format,
             arguments.output(), arguments.resources());
}

}  // namespace

Command mems_command() {
  return {.name = "mems",
          .summary = "List the maximal exact matches of reads or genomes",
          .operands = "INDEX QUERY",
          .least_operands = 2,
          .most_operands = 2,
          .description =
              "Lists the exact matches, on both strands, that cannot be extended either way.\n"
              "A MUM occurs once in the index and once on its strand of the query; mumreference\n"
              "asks only the former. An SMEM lies inside no longer match of its query. QUERY is\n"
              "FASTA, FASTQ, SAM or BAM, with records of any length.",
          .example = "exsa mems reference.exsa strain.fa --kind mum -l 30",
          .options = {{"kind", "KIND", "mem (default), mum, mumreference or smem"},
                      {"min-length,l", "N", "the least length of a match (default 20)"},
                      {"forward", "", "leave out the reverse strand"},
                      {"format", "FORMAT", "paf (default) or mummer"},
                      kOutputOption},
          .run = run_mems};
}

}  // namespace exsa::cli
