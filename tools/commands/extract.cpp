#include "index/extract.h"
#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_extract(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  const Index index(operands[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  write_regions(index.stored(), std::span(operands).subspan(1), workspace, output, warn);
  output.commit();
}

}  // namespace

Command extract_command() {
  return {.name = "extract",
          .summary = "Print regions of the indexed sequences as FASTA",
          .operands = "INDEX REGION...",
          .least_operands = 2,
          .most_operands = kAllOnes,
          .description =
              "Prints each region as FASTA, in upper case and with ambiguity codes kept. A region\n"
              "is NAME, NAME:FROM or NAME:FROM-TO, 1-based and inclusive, as in samtools faidx.",
          .example = "exsa extract genome.exsa chr1:1,001-1,200",
          .options = {kOutputOption},
          .run = run_extract};
}

}  // namespace exsa::cli
