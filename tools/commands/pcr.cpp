#include "exsa/pcr.h"

#include <vector>

#include "commands.h"
#include "exsa/error.h"
#include "formats/output_guard.h"
#include "formats/product_writer.h"

namespace exsa::cli {
namespace {

void run_pcr(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  if (operands.size() != (arguments.has("queries") ? 1 : 3)) {
    throw UsageError("give either two primers after the index, or a table of pairs with -q");
  }
  std::vector<PrimerPair> pairs;
  if (operands.size() == 3) pairs.push_back({.forward = operands[1], .reverse = operands[2]});
  const PrimerInput primers{.pairs = pairs, .file = arguments.text("queries").value_or("")};
  const PcrOptions options{
      .mismatches = static_cast<unsigned>(
          arguments.number("mismatches", 0, kMostPatternMismatches).value_or(0)),
      .exact_end = arguments.number("exact-end").value_or(0),
      .max_length = arguments.number("max-length", 1).value_or(PcrOptions().max_length)};
  const auto format = arguments.choice<ProductFormat>("format", {"bed", "fasta"});
  check_output_spares(arguments.output(), primers.file);

  const Index index(operands[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  find_products(
      index, primers, options,
      [&](const Named<PcrProduct>& product) { write_product(product, format, reader, output); },
      resources);
  output.commit();
}

}  // namespace

Command pcr_command() {
  return {.name = "pcr",
          .summary = "List the products of primer pairs",
          .operands = "INDEX [FORWARD REVERSE]",
          .least_operands = 1,
          .most_operands = 3,
          .description =
              "Prints every product as BED6, primers included: a site of one primer, and behind\n"
              "it a reversed site of the other. The score is the mismatches of both, and the\n"
              "strand is that of FORWARD. Give both from 5' to 3'. IUPAC codes are expanded.",
          .example = "exsa pcr panel.exsa GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT -v 1",
          .options = {{"queries,q", "FILE",
                       "read a table of pairs, or of primers such as V4_F and V4_R"},
                      {"mismatches,v", "N", "allow up to N in each primer, from 0 (default) to 6"},
                      {"exact-end", "N", "allow none in the last N letters of each primer"},
                      {"max-length", "N", "the longest product (default 5000)"},
                      {"format", "FORMAT", "bed (default) or fasta"},
                      kOutputOption},
          .run = run_pcr};
}

}  // namespace exsa::cli
