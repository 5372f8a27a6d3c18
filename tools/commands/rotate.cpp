#include "commands.h"
#include "exsa/records.h"
#include "formats/fasta_writer.h"

namespace exsa::cli {
namespace {

void run_rotate(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  FastaWriter writer(reader, output);
  find_rotations(
      index, [&](const Rotation& rotation) { writer.write(rotation); }, resources);
  output.commit();
}

}  // namespace

Command rotate_command() {
  return {.name = "rotate",
          .summary = "Print each record's smallest rotation as FASTA",
          .operands = "INDEX",
          .description =
              "Gives circular sequences a canonical start. The header has the 0-based offset\n"
              "at which the rotation starts. Breaks, such as N, are kept, and sort as spelled.",
          .example = "exsa rotate plasmids.exsa -o rotated.fa",
          .options = {kOutputOption},
          .run = run_rotate};
}

}  // namespace exsa::cli
