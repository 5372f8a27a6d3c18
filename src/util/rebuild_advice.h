#pragma once

#include <string>

#include "util/setting.h"

namespace exsa {

inline constexpr Setting kForceSetting{.field = "BuildOptions::force", .flag = "--force"};

/// The remedy for a damaged index. A plain build would find the index there, and leave it alone.
inline std::string rebuild_advice() {
  return "restore the index, or build it again with " + std::string(kForceSetting.name());
}

}  // namespace exsa
