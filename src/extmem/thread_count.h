#pragma once

#include <algorithm>
#include <cstdint>

#include "extmem/workspace.h"

namespace exsa {

/// The workspace's threads, as far as what is left of the budget gives each `bytes`. At least one.
inline unsigned threads_that_fit(Workspace& workspace, std::uint64_t bytes) {
  return static_cast<unsigned>(
      std::clamp<std::uint64_t>(workspace.memory().available() / bytes, 1, workspace.threads()));
}

}  // namespace exsa
