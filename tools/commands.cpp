#include "commands.h"

namespace exsa::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(build_command());
  commands.push_back(info_command());
  commands.push_back(verify_command());
  commands.push_back(dump_command());
  commands.push_back(extract_command());
  commands.push_back(find_command());
  commands.push_back(pcr_command());
  commands.push_back(match_command());
  commands.push_back(align_command());
  commands.push_back(mems_command());
  commands.push_back(matstat_command());
  commands.push_back(period_command());
  commands.push_back(rotate_command());
  commands.push_back(lce_command());
  commands.push_back(common_command());
  commands.push_back(distances_command());
  commands.push_back(repeats_command());
  commands.push_back(kmers_command());
  commands.push_back(mappability_command());
  commands.push_back(substrings_command());
  commands.push_back(tree_command());
  commands.push_back(report_command());
  return commands;
}

}  // namespace exsa::cli
