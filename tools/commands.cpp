#include "commands.h"

namespace exsa::cli {

std::vector<CommandGroup> command_groups() {
  return {{"Index genomes", {build_command(), info_command(), verify_command(), extract_command()}},
          {"Place reads and contigs",
           {align_command(), match_command(), mems_command(), matstat_command()}},
          {"Check primers, guides and motifs", {find_command(), pcr_command()}},
          {"Compare genomes", {common_command(), distances_command(), report_command()}},
          {"Measure repeats and uniqueness",
           {repeats_command(), kmers_command(), mappability_command(), substrings_command()}},
          {"Work with the suffix array itself",
           {dump_command(), tree_command(), lce_command(), period_command(), rotate_command()}}};
}

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  for (const CommandGroup& group : command_groups()) {
    commands.insert(commands.end(), group.commands.begin(), group.commands.end());
  }
  return commands;
}

}  // namespace exsa::cli
