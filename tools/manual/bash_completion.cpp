#include <string>

#include "manual/manual.h"
#include "parser.h"

namespace exsa::cli {
namespace {

/// Follows `_exsa_commands` and `_exsa_syntax`. An empty reply lets bash complete a file name.
constexpr std::string_view kCompleter = R"script(
_exsa() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} offers=
  local -A options=()
  local -a operands=()
  # Bash splits --option=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  _exsa_syntax "${COMP_WORDS[1]}"

  if ((COMP_CWORD == 1)); then
    offers="$_exsa_commands --help --version"
  elif [[ ${COMP_WORDS[1]} == help ]]; then
    offers=$_exsa_commands
  elif [[ $previous == -* && ${options[$previous]-} ]]; then
    [[ ${options[$previous]} =~ ^(FILE|DIR|INDEX)$ ]] || compopt +o default 2>/dev/null
  elif [[ $word == -* ]]; then
    offers=${!options[*]}
  else
    local at place=0
    for ((at = 2; at < COMP_CWORD; at++)); do
      if [[ ${COMP_WORDS[at]} != -?* ]]; then
        place=$((place + 1))
      elif [[ ${options[${COMP_WORDS[at]}]-} ]]; then
        at=$((at + 1))
        [[ ${COMP_WORDS[at]} != = ]] || at=$((at + 1))
      fi
    done
    [[ ${operands[place]-} != *'|'* ]] || offers=${operands[place]//|/ }
  fi
  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}

complete -o default -F _exsa exsa
)script";

/// The entries of a bash array from each spelling of an option to the name of its value.
std::string option_entries(const std::vector<Option>& options) {
  std::string entries;
  for (const Option& option : options) {
    entries += fmt::format(" [--{}]='{}'", option.long_name(), option.value);
    if (!option.short_name().empty()) {
      entries += fmt::format(" [-{}]='{}'", option.short_name(), option.value);
    }
  }
  return entries;
}

}  // namespace

void write_bash_completion(const std::vector<Command>& commands, Output& output) {
  output.write("# shellcheck shell=bash\n# Completion for exsa, made by its build.\n\n");
  std::string names;
  for (const Command& command : commands) names += fmt::format(" {}", command.name);
  output.print("_exsa_commands='{}'\n\n", names.substr(1));

  output.print("_exsa_syntax() {{\n  options=({} )\n  case $1 in\n",
               option_entries(shared_options()));
  for (const Command& command : commands) {
    output.print("    {})\n      options+=({} )\n      read -ra operands <<<'{}' ;;\n",
                 command.name, option_entries(command.options), command.operands);
  }
  output.write("  esac\n}\n");
  output.write(kCompleter);
}

}  // namespace exsa::cli
