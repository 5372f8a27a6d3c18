#include "exsa/substrings.h"

#include "commands.h"
#include "exsa/error.h"
#include "formats/columns.h"

namespace exsa::cli {
namespace {

void run_substrings(const Arguments& arguments) {
  const SubstringOptions options{.of = arguments.text("of"),
                                 .occurrences = arguments.number("occurrences"),
                                 .in = arguments.text("in"),
                                 .good_letters = arguments.text("good-letters"),
                                 .max_bad = arguments.number("max-bad").value_or(0)};
  if (arguments.has("max-bad") && !options.good_letters) {
    throw UsageError("--max-bad limits the letters outside a set; add --good-letters SET");
  }
  const Index index(arguments.operands()[0]);
  Output output(arguments.output());
  write_row(output, count_substrings(index, options, arguments.resources()).to_string());
  output.commit();
}

}  // namespace

Command substrings_command() {
  return {.name = "substrings",
          .summary = "Count the distinct substrings",
          .operands = "INDEX",
          .description =
              "Prints the number of distinct substrings of the forward strand that meet all the\n"
              "conditions given. None of them crosses a break.",
          .example = "exsa substrings strains.exsa --of COL --occurrences 0 --in N315",
          .options = {{"of", "GENOME", "only the substrings of this genome"},
                      {"occurrences", "K", "only those that occur exactly K times"},
                      {"in", "GENOME", "count the occurrences here (default: as --of)"},
                      {"good-letters", "SET", "only those with few letters outside this set"},
                      {"max-bad", "X", "how many such letters they may have (default 0)"},
                      kOutputOption},
          .run = run_substrings};
}

}  // namespace exsa::cli
