#include <fmt/format.h>
#include <malloc.h>
#include <sched.h>

#include <array>
#include <csignal>
#include <new>
#include <string>
#include <vector>

#include "commands.h"
#include "exsa/error.h"
#include "exsa/index.h"
#include "formats/output.h"
#include "parser.h"
#include "util/nearest_names.h"
#include "util/setting.h"
#include "util/signals.h"
#include "util/standard_output.h"

namespace exsa::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

// STXXL brings in OpenMP. Under OMP_PROC_BIND, OMP_PLACES or GOMP_CPU_AFFINITY, its runtime binds
// this thread to one processor before `main`, and all later threads would inherit that. Only
// .preinit_array runs early enough to see the processors that the job was given.
std::array<cpu_set_t, 8> job_processors;
bool has_job_processors = false;

void note_job_processors(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  has_job_processors = ::sched_getaffinity(0, sizeof job_processors, job_processors.data()) == 0;
}
[[gnu::used, gnu::section(".preinit_array")]] const auto kBeforeLibraries = &note_job_processors;

void prepare_process() {
  name_settings_by_flag();
  // A file size limit then fails the write, which is reported, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
  handle_fatal_signals();
  reserve_standard_output();
  if (has_job_processors) ::sched_setaffinity(0, sizeof job_processors, job_processors.data());
  // Large blocks go back to the kernel when freed, and threads share one heap for the small ones.
  // Otherwise freed memory would stay resident, outside the budget.
  ::mallopt(M_MMAP_THRESHOLD, 64 * kKiB);
  ::mallopt(M_ARENA_MAX, 2);
}

void print(std::string_view text) {
  Output output;
  output.write(text);
  output.commit();
}

Command find_command_named(const std::string& name) {
  NearestNames nearest(name);
  for (const Command& command : all_commands()) {
    if (command.name == name) return command;
    nearest.consider(command.name);
  }
  const std::string likely = nearest.likely();
  throw UsageError(
      fmt::format("'{}' is not a command; {}", name,
                  likely.empty() ? "see exsa --help" : "did you mean " + likely + "?"));
}

int dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    fmt::print(stderr, "{}", program_help(command_groups()));
    return kWrongUsage;
  }
  if (words[0] == "--version") {
    print(fmt::format("exsa {}\n", version()));
  } else if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    print(words.size() > 1 ? command_help(find_command_named(words[1]))
                           : program_help(command_groups()));
  } else {
    const Command command = find_command_named(words[0]);
    const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    if (arguments.has("help")) {
      print(command_help(command));
    } else {
      arguments.resources();  // Bad values are refused even by a command that needs none.
      command.run(arguments);
      arguments.display().finish();
    }
  }
  return 0;
}

}  // namespace
}  // namespace exsa::cli

int main(int argc, char** argv) {
  using namespace exsa::cli;
  try {
    prepare_process();
    return dispatch({argv + 1, argv + argc});
  } catch (const exsa::UsageError& error) {
    print_diagnostic(error.what());
    return kWrongUsage;
  } catch (const exsa::BrokenPipeError&) {
    // As if by the signal, which the parent process may have chosen to ignore.
    return 128 + SIGPIPE;
  } catch (const std::bad_alloc&) {
    print_diagnostic(
        "the system refused memory; give a smaller --memory, at most half of any ulimit -v");
  } catch (const std::exception& error) {
    print_diagnostic(error.what());
  }
  return kFailure;
}
