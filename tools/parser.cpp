#include "parser.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>
#include <utility>

#include "expanded_wildcards.h"
#include "exsa/error.h"
#include "util/nearest_names.h"

namespace exsa::cli {
namespace {

namespace po = boost::program_options;

void describe(const std::vector<Option>& options, po::options_description& description) {
  for (const Option& option : options) {
    const std::string name(option.name);
    const std::string help(option.help);
    if (option.value.empty()) {
      description.add_options()(name.c_str(), help.c_str());
    } else {
      description.add_options()(name.c_str(),
                                po::value<std::string>()->value_name(std::string(option.value)),
                                help.c_str());
    }
  }
}

[[noreturn]] void throw_unknown_option(const Command& command, const std::vector<Option>& options,
                                       const std::string& word) {
  NearestNames nearest(word.substr(0, word.find('=')));
  for (const Option& option : options) nearest.consider(fmt::format("--{}", option.long_name()));
  const std::string likely = word.size() > 2 ? nearest.likely() : "";
  throw UsageError(fmt::format("{} has no option {}; {}", command.name, word,
                               likely.empty() ? fmt::format("see exsa {} --help", command.name)
                                              : fmt::format("did you mean {}?", likely)));
}

/// Boost would take the -1 of "--threads -1" for an option, in a command that has one of that name.
std::vector<std::string> bind_negative_values(const std::vector<Option>& options,
                                              const std::vector<std::string>& words) {
  std::vector<std::string> bound;
  for (const std::string& word : words) {
    const auto awaits_value = [&](const Option& option) {
      return !option.value.empty() && option.value != "FILE" &&
             (bound.back() == fmt::format("--{}", option.long_name()) ||
              (!option.short_name().empty() &&
               bound.back() == fmt::format("-{}", option.short_name())));
    };
    const bool is_negative = word.size() == 2 && word[0] == '-' && word[1] >= '0' && word[1] <= '9';
    if (is_negative && !bound.empty() && std::ranges::any_of(options, awaits_value)) {
      bound.back() += (bound.back().starts_with("--") ? "=" : "") + word;
    } else {
      bound.push_back(word);
    }
  }
  return bound;
}

std::vector<po::option> split_words(const Command& command, const std::vector<Option>& options,
                                    const std::vector<std::string>& words) {
  po::options_description description;
  describe(options, description);
  try {
    // An abbreviation that works today would break when an option is added.
    return po::command_line_parser(bind_negative_values(options, words))
        .options(description)
        .style(po::command_line_style::default_style & ~po::command_line_style::allow_guessing)
        .run()
        .options;
  } catch (const po::unknown_option& error) {
    throw_unknown_option(command, options, error.get_option_name());
  } catch (const po::error& error) {
    throw UsageError(fmt::format("{}; see exsa {} --help", error.what(), command.name));
  }
}

void add_value(const Option& option, const po::option& given, Arguments::Values& values) {
  std::vector<std::string>& list = values[given.string_key];
  if (option.value.empty()) return;
  const std::string& value = given.value.at(0);
  // Boost takes a following option for the value.
  if (value.starts_with("--") && given.original_tokens.size() > 1) {
    throw UsageError(fmt::format("--{} needs a {} before {}: {}", option.long_name(), option.value,
                                 value, option.help));
  }
  if (!list.empty() && !option.repeatable) {
    throw UsageError(fmt::format("--{} is given twice; keep one", option.long_name()));
  }
  list.push_back(value);
}

}  // namespace

const std::vector<Option>& shared_options() {
  static const std::vector<Option> options{
      {"memory,m", "SIZE",
       "limit on resident memory, such as 64M or 4G; at least 32M (default: follows the job's)"},
      {"threads,t", "N", "threads to use, such as 4 (default: the job's processors)"},
      {"tmp", "DIR", "directory for scratch files; repeat it to use several disks", true},
      {"max-disk", "SIZE", "limit on scratch files, kept by more passes where that is possible"},
      {"direct-io", "", "keep scratch data out of the page cache"},
      {"quiet", "", "print only warnings and errors on stderr"},
      {"help,h", "", "print this help"}};
  return options;
}

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  std::vector<Option> options = command.options;
  options.insert(options.end(), shared_options().begin(), shared_options().end());

  std::vector<std::string> operands;
  Arguments::Values values;
  std::vector<GivenArgument> in_order;
  for (const po::option& given : split_words(command, options, words)) {
    const Option* option = nullptr;
    if (given.position_key >= 0) {
      operands.push_back(given.value.at(0));
    } else {
      option = &*std::ranges::find(options, given.string_key, &Option::long_name);
      add_value(*option, given, values);
    }
    in_order.push_back({.option = option,
                        .value = given.value.empty() ? "" : given.value.front(),
                        .words = given.original_tokens});
  }
  if (!values.contains("help")) refuse_expanded_wildcards(command.name, in_order);
  const bool too_few = operands.size() < command.least_operands;
  if (!values.contains("help") && (too_few || operands.size() > command.most_operands)) {
    throw UsageError(fmt::format(
        "{}; usage: exsa {} {} [options]",
        too_few ? "an argument is missing"
                : fmt::format("'{}' is one argument too many", operands[command.most_operands]),
        command.name, command.operands));
  }
  return {command.name, std::move(operands), std::move(values),
          fmt::format("exsa {} {}", command.name, fmt::join(words, " "))};
}

std::string command_help(const Command& command) {
  constexpr unsigned kColumns = 80;
  po::options_description own("Options", kColumns, kColumns / 2);
  describe(command.options, own);
  po::options_description shared("Options of every command", kColumns, kColumns / 2);
  describe(shared_options(), shared);

  std::ostringstream help;
  help << fmt::format("Usage: exsa {} {} [options]\n\n{}\n\n", command.name, command.operands,
                      command.description);
  if (!command.options.empty()) help << own << '\n';
  help << shared << fmt::format("\nExample:\n  {}\n", command.example);
  return help.str();
}

std::string program_help(const std::vector<CommandGroup>& groups) {
  std::string help =
      "Usage: exsa COMMAND [arguments]\n\n"
      "Builds the suffix and LCP arrays of genomes on disk, in a fixed amount of\n"
      "memory, and answers queries from them.\n\nCommands:\n";
  // Scripts take the commands to be the lines with two blanks in front, up to the next empty one.
  for (const CommandGroup& group : groups) {
    help += fmt::format(" {}:\n", group.job);
    for (const Command& command : group.commands) {
      help += fmt::format("  {:<13}{}\n", command.name, command.summary);
    }
  }
  return help +
         "\nexsa COMMAND --help describes one command, and exsa --version names the release.\n\n"
         "Example:\n  exsa build -o genome.exsa genome.fa.gz && exsa find genome.exsa GATTACA\n";
}

}  // namespace exsa::cli
