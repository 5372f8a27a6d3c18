#pragma once

#include <vector>

#include "command.h"
#include "formats/output.h"

namespace exsa::cli {

/// Writes exsa(1) in roff.
void write_manual_page(const std::vector<CommandGroup>& groups, Output& output);

/// Writes a script that needs bash alone, and that bash-completion can load on demand.
void write_bash_completion(const std::vector<Command>& commands, Output& output);

}  // namespace exsa::cli
