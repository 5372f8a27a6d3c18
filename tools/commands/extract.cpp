#include "commands.h"
#include "exsa/error.h"
#include "exsa/records.h"
#include "formats/fasta_writer.h"
#include "formats/letters.h"
#include "formats/output_guard.h"

namespace exsa::cli {
namespace {

void run_extract(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  const RegionOptions options{.regions = {operands.begin() + 1, operands.end()},
                              .reverse = arguments.has("reverse"),
                              .bed = arguments.text("regions").value_or(""),
                              .max_letters = kLettersAtOnce};
  if (options.regions.empty() && options.bed.empty()) {
    throw UsageError("an argument is missing; give regions after the index, or --regions FILE.bed");
  }
  check_output_spares(arguments.output(), options.bed);
  const Index index(operands[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  FastaWriter writer(reader, output);
  find_regions(
      index, options, [&](const RecordRegion& region) { writer.write(region); }, resources);
  output.commit();
}

}  // namespace

Command extract_command() {
  return {.name = "extract",
          .summary = "Print regions of the indexed sequences as FASTA",
          .operands = "INDEX [REGION...]",

          .most_operands = kAllOnes,
          .description =
              "Prints each region as FASTA, in upper case and with ambiguity codes kept. A region\n"
              "is NAME, NAME:FROM or NAME:FROM-TO, 1-based and inclusive, as in samtools faidx.",
          .example = "exsa extract genome.exsa chr1:1,001-1,200",
          .options = {{"regions", "FILE",
                       "also print the regions of this BED file, each on its strand"},
                      {"reverse", "", "print the reverse complement of each region"},
                      kOutputOption},
          .run = run_extract};
}

}  // namespace exsa::cli
