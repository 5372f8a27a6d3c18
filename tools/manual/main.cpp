// A step of the build, which is not installed.

#include <exception>

#include "commands.h"
#include "exsa/error.h"
#include "manual/manual.h"

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw exsa::UsageError("usage: write_manual MANUAL_PAGE BASH_COMPLETION");
    exsa::Output page(argv[1]);
    exsa::cli::write_manual_page(exsa::cli::command_groups(), page);
    page.commit();
    exsa::Output completion(argv[2]);
    exsa::cli::write_bash_completion(exsa::cli::all_commands(), completion);
    completion.commit();
    return 0;
  } catch (const std::exception& error) {
    exsa::cli::print_diagnostic(error.what());
    return 1;
  }
}
