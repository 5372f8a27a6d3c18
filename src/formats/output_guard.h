#pragma once

#include <fmt/format.h>

#include <filesystem>

#include "exsa/error.h"

namespace exsa {

/// Throws UsageError if writing `output` would replace `input`, under whatever name.
inline void check_output_spares(const std::filesystem::path& output,
                                const std::filesystem::path& input) {
  std::error_code missing;
  if (output == "-" || input == "-" || !std::filesystem::is_regular_file(output, missing) ||
      !std::filesystem::equivalent(output, input, missing)) {
    return;
  }
  throw UsageError(fmt::format("{}: the output would replace the input {}; give it another name",
                               output.string(), input.string()));
}

}  // namespace exsa
