#include "analysis/scan/settings.h"

#include <fmt/format.h>

#include "exsa/error.h"

namespace exsa {

void require_at_least(const Setting& setting, std::uint64_t value, std::uint64_t least) {
  if (value >= least) return;
  throw UsageError(fmt::format("{} cannot be {}; give {} or more", setting.name(), value, least));
}

}  // namespace exsa
