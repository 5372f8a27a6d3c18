#include "expanded_wildcards.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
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

/// Whether the option that starts `arguments` is followed by just two files that are meant as
/// mates, as in `-U orphans.fq r1.fq r2.fq`. A wildcard gives sorted names, and often those of one
/// series.
bool is_followed_by_mates(std::span<const GivenArgument> arguments) {
  const auto is_operand = [&](std::size_t at) {
    return at < arguments.size() && arguments[at].option == nullptr;
  };
  const Option* option = arguments.front().option;
  if (option == nullptr || option->long_name() != "unpaired") return false;
  if (!is_operand(1) || !is_operand(2) || is_operand(3)) return false;
  const std::string own(arguments[0].value);
  const std::string first(arguments[1].value);
  const std::string second(arguments[2].value);
  if (own > first || first > second) return true;
  const std::size_t at = std::ranges::mismatch(first, second).in1 - first.begin();
  if (at == first.size()) return false;
  const auto with = [&](char letter) { return std::string(first).replace(at, 1, 1, letter); };
  const bool is_in_series = at < own.size() && own == with(own[at]);
  return !is_in_series && std::tolower(first[at]) == (second[at] == '2' ? '1' : 'f') &&
         (second == with('2') || second == with('r') || second == with('R') ||
          second.find("rev") == at);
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
      owner = is_followed_by_mates(arguments.subspan(&argument - arguments.data())) ? nullptr
                                                                                    : &argument;
    }
    for (const std::string& word : argument.words) mended += ' ' + escaped(shell_word(word));
  }
  if (fault.empty()) return;
  throw UsageError(
      fmt::format("{}; put operands before the option, or repeat it: {}", fault, mended));
}

}  // namespace exsa::cli
