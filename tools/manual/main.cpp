// A step of the build, which is not installed.

#include <exception>

#include "commands.h"
#include "exsa/error.h"
#include "manual/manual.h"

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw exsa::UsageError("usage: write_manual MANUAL_PAGE BASH_COMPLETION");
    const auto commands = exsa::cli::all_commands();
    exsa::Output page(argv[1]);
    exsa::cli::write_manual_page(commands, page);
    page.commit();
    exsa::Output completion(argv[2]);
    exsa::cli::write_bash_completion(commands, completion);
    completion.commit();
    return 0;
  } catch (const std::exception& error) {
    exsa::cli::print_diagnostic(error.what());
    return 1;
  }
}
