#pragma once

#include <string>

#include "extmem/memory/workspace.h"
#include "io/input_options.h"

namespace exsa {

/// How a call reads a file of queries. Warnings go to its observer.
inline InputOptions query_input_options(Workspace& workspace) {
  return {
      .warn = [&workspace](const std::string& message) { workspace.monitor().warning(message); },
      .read_ahead = workspace.threads() > 1,
      .decoder_memory = decoder_share_of(workspace.memory_limit()),
      .may_be_empty = true};
}

}  // namespace exsa
