#include "command.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "exsa/info.h"
#include "util/units.h"

namespace exsa::cli {

Arguments::Arguments(std::string_view command, std::vector<std::string> operands, Values options,
                     std::string command_line)
    : operands_(std::move(operands)),
      options_(std::move(options)),
      command_line_(std::move(command_line)),
      display_(std::make_unique<Display>(command, has("quiet"))) {}

std::vector<std::string> Arguments::texts(std::string_view option) const {
  const auto found = options_.find(option);
  return found == options_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  return texts(option).back();
}

std::string Arguments::required_text(std::string_view option) const {
  if (!has(option)) throw UsageError(fmt::format("--{} is required; see --help", option));
  return texts(option).back();
}

std::optional<std::uint64_t> Arguments::number(std::string_view option, std::uint64_t least,
                                               std::uint64_t most) const {
  if (!has(option)) return std::nullopt;
  return required_number(option, least, most);
}

std::uint64_t Arguments::required_number(std::string_view option, std::uint64_t least,
                                         std::uint64_t most) const {
  const std::string value = required_text(option);
  if (const auto parsed = parse_number(value); parsed && *parsed >= least && *parsed <= most) {
    return *parsed;
  }
  const std::string range =
      most == kAllOnes ? fmt::format("{} or more", least) : fmt::format("{} to {}", least, most);
  throw UsageError(
      fmt::format("--{} cannot be '{}'; give a whole number, {}", option, value, range));
}

std::optional<std::uint64_t> Arguments::size(std::string_view option) const {
  const auto value = text(option);
  if (!value) return std::nullopt;
  if (const auto bytes = parse_size(*value); bytes && *bytes > 0) return bytes;
  throw UsageError(
      fmt::format("--{} cannot be '{}'; give a size such as 64M or 4G", option, *value));
}

std::size_t Arguments::choice_number(std::string_view option,
                                     std::span<const std::string_view> choices) const {
  const auto value = text(option);
  if (!value) return 0;
  const auto found = std::ranges::find(choices, *value);
  if (found != choices.end()) return found - choices.begin();
  throw UsageError(
      fmt::format("--{} cannot be '{}'; give one of {}", option, *value, fmt::join(choices, ", ")));
}

void Arguments::allow_one_of(std::initializer_list<std::string_view> options) const {
  std::string_view given;
  for (const std::string_view option : options) {
    if (!has(option)) continue;
    if (!given.empty()) {
      throw UsageError(fmt::format("--{} and --{} do not go together; drop one", given, option));
    }
    given = option;
  }
}

Resources Arguments::resources() const {
  constexpr std::uint64_t kMostThreads = 4096;
  const std::vector<std::string> directories = texts("tmp");
  Resources resources{
      .memory = size("memory").value_or(0),
      .threads = static_cast<unsigned>(number("threads", 1, kMostThreads).value_or(0)),
      .scratch_directories = {directories.begin(), directories.end()},
      .direct_io = has("direct-io"),
      .observer = display_.get(),
      .max_disk = size("max-disk").value_or(0)};
  if (resources.memory != 0) effective_resources(resources);  // Refuses too small a budget.
  return resources;
}

}  // namespace exsa::cli
