#pragma once

#include <string>
#include <vector>

#include "command.h"

namespace exsa::cli {

/// The options that every command takes.
const std::vector<Option>& shared_options();

/// Parses what follows the command's name. Throws UsageError, with a suggestion for a typing slip.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string command_help(const Command& command);
std::string program_help(const std::vector<CommandGroup>& groups);

}  // namespace exsa::cli
