#include "expanded_wildcards.h"

#include <fmt/format.h>

#include <filesystem>

#include "exsa/error.h"
#include "util/user_text.h"

namespace exsa::cli {
namespace {

std::string flag_of(const Option& option) {
  return option.short_name().empty() ? fmt::format("--{}", option.long_name())
                                     : fmt::format("-{}", option.short_name());
}

/// Whether `next` is an operand that belongs with the input file of `owner`. An option that takes
/// only one file may well be followed by a file of another kind, as in `--list more.txt genome.fa`.
bool is_further_file(const GivenArgument& owner, const GivenArgument& next) {
  std::error_code unreadable;
  if (next.option != nullptr || owner.option == nullptr || owner.option->value != "FILE" ||
      owner.option->long_name() == kOutputOption.long_name() ||
      !std::filesystem::is_regular_file(owner.value, unreadable) ||
      !std::filesystem::is_regular_file(next.value, unreadable)) {
    return false;
  }
  const std::filesystem::path extension = std::filesystem::path(owner.value).extension();
  return owner.option->repeatable ||
         (!extension.empty() && extension == std::filesystem::path(next.value).extension());
}

}  // namespace

void refuse_expanded_wildcards(std::string_view command, std::span<const GivenArgument> arguments) {
  std::string fault;
  std::string mended = fmt::format("exsa {}", command);
  const GivenArgument* owner = nullptr;
  for (const GivenArgument& argument : arguments) {
    if (owner != nullptr && is_further_file(*owner, argument)) {
      const std::string flag = flag_of(*owner->option);
      if (fault.empty()) {
        fault = fmt::format("{} takes one file, but {} follows {}", flag, in_quotes(argument.value),
                            in_quotes(owner->value));
      }
      if (!owner->option->repeatable) {
        throw UsageError(fault + "; join the files into one, or run the command for each");
      }
      mended += ' ' + flag;
    } else {
      owner = &argument;
    }
    for (const std::string& word : argument.words) mended += ' ' + escaped(shell_word(word));
  }
  if (fault.empty()) return;
  throw UsageError(
      fmt::format("{}; put operands before the option, or repeat it: {}", fault, mended));
}

}  // namespace exsa::cli
