#pragma once

#include <vector>

#include "command.h"

namespace exsa::cli {

/// Both in the order of the help.
std::vector<CommandGroup> command_groups();
std::vector<Command> all_commands();

Command build_command();
Command info_command();
Command verify_command();
Command dump_command();
Command extract_command();
Command find_command();
Command pcr_command();
Command match_command();
Command align_command();
Command mems_command();
Command matstat_command();
Command period_command();
Command rotate_command();
Command lce_command();
Command common_command();
Command distances_command();
Command repeats_command();
Command kmers_command();
Command mappability_command();
Command substrings_command();
Command tree_command();
Command report_command();

}  // namespace exsa::cli
