#include "exsa/report.h"

#include "commands.h"

namespace exsa::cli {
namespace {

void run_report(const Arguments& arguments) {
  const ReportOptions options{.output = arguments.output(),
                              .k = arguments.number("length", 1),
                              .min_length = arguments.number("min-length", 1),
                              .reference = arguments.text("reference")};
  const Index index(arguments.operands()[0]);
  write_report(index, options, arguments.resources());
}

}  // namespace

Command report_command() {
  return {.name = "report",
          .summary = "Make one HTML page of plots",
          .operands = "INDEX -o X.html",
          .description =
              "Writes a page that needs no other file and no network. It shows the genomes, their\n"
              "unique positions, k-mer spectrum and longest repeats, their identity, synteny\n"
              "and dot plots. These show inversions if the index has both strands.",
          .example = "exsa report strains.exsa -o strains.html",
          .options = {{"reference", "GENOME", "plot the others against it (default: the first)"},
                      {"min-length,l", "N", "of the multi-MUMs (default 30 for DNA)"},
                      {"length,k", "K", "for the spectrum and identity (default 21 for DNA)"},
                      kOutputOption},
          .run = run_report};
}

}  // namespace exsa::cli
