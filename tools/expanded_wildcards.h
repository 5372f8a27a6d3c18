#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "command.h"

namespace exsa::cli {

/// An option with its value, or an operand.
struct GivenArgument {
  const Option* option = nullptr;  ///< Null for an operand.
  std::string value;
  std::vector<std::string> words;  ///< As they were typed.
};

/// The shell turns `-U lane?.fa` into `-U lane1.fa lane2.fa lane3.fa`, of which the last two would
/// pass for operands. This throws UsageError for such a command line, with the right one.
void refuse_expanded_wildcards(std::string_view command, std::span<const GivenArgument> arguments);

}  // namespace exsa::cli
