#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "display.h"
#include "exsa/resources.h"
#include "util/bits.h"

namespace exsa::cli {

struct Option {
  std::string_view name;   ///< "memory,m" stands for --memory and -m.
  std::string_view value;  ///< The value's name in the help, or empty for a flag.
  std::string_view help;
  bool repeatable = false;

  std::string_view long_name() const { return name.substr(0, name.find(',')); }
  /// Empty if there is none.
  std::string_view short_name() const {
    return name == long_name() ? std::string_view() : name.substr(long_name().size() + 1);
  }
};

inline constexpr Option kOutputOption{"output,o", "FILE",
                                      "write here instead of to stdout; X.gz is BGZF"};

/// A parsed command line. Options go by their long names, and a bad value is a UsageError.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  Arguments(std::string_view command, std::vector<std::string> operands, Values options,
            std::string command_line);

  const std::vector<std::string>& operands() const { return operands_; }
  /// The whole command as it was typed.
  const std::string& command_line() const { return command_line_; }

  bool has(std::string_view option) const { return options_.contains(option); }
  std::optional<std::string> text(std::string_view option) const;
  std::string required_text(std::string_view option) const;
  /// Every value of a repeatable option.
  std::vector<std::string> texts(std::string_view option) const;
  std::optional<std::uint64_t> number(std::string_view option, std::uint64_t least = 0,
                                      std::uint64_t most = kAllOnes) const;
  std::uint64_t required_number(std::string_view option, std::uint64_t least = 0,
                                std::uint64_t most = kAllOnes) const;
  /// A positive number of bytes, such as 64M.
  std::optional<std::uint64_t> size(std::string_view option) const;
  /// The place of the value among `choices`, so listing them in an enum's order gives that enum.
  /// The first is the default.
  template <class Enum>
  Enum choice(std::string_view option, std::span<const std::string_view> choices) const {
    return static_cast<Enum>(choice_number(option, choices));
  }
  template <class Enum>
  Enum choice(std::string_view option, std::initializer_list<std::string_view> choices) const {
    return choice<Enum>(option, std::span(choices));
  }
  /// Refuses a command line that has more than one of these options.
  void allow_one_of(std::initializer_list<std::string_view> options) const;

  /// Its observer is the display.
  Resources resources() const;
  Display& display() const { return *display_; }
  /// The value of kOutputOption, or "-".
  std::filesystem::path output() const { return text("output").value_or("-"); }

  /// A line on stderr, unless --quiet is given.
  void notice(std::string_view message) const { display_->on_notice(message); }

 private:
  std::size_t choice_number(std::string_view option,
                            std::span<const std::string_view> choices) const;

  std::vector<std::string> operands_;
  Values options_;
  std::string command_line_;
  std::unique_ptr<Display> display_;
};

/// All that the parser, the help, the manual page and completion know about a command.
struct Command {
  std::string_view name;
  std::string_view summary;   ///< One line, in the imperative, with no full stop.
  std::string_view operands;  ///< As the usage line shows them: "INDEX REGION...".
  std::uint64_t least_operands = 1;
  std::uint64_t most_operands = 1;
  std::string_view description;  ///< Wrapped at 80 columns.
  std::string_view example;
  std::vector<Option> options;  ///< Without those that every command takes.
  void (*run)(const Arguments&) = nullptr;
};

/// The commands that serve one of a user's jobs.
struct CommandGroup {
  std::string_view job;  ///< In the imperative, as a summary.
  std::vector<Command> commands;
};

}  // namespace exsa::cli
