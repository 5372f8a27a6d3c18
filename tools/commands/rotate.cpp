#include "analysis/rotation.h"
#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_rotate(const Arguments& arguments) {
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  write_rotations(index.stored(), workspace, output);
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
