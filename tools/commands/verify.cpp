#include <fmt/format.h>

#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_verify(const Arguments& arguments) {
  const bool full = arguments.has("full");
  const std::string& path = arguments.operands()[0];
  verify(Index(path), full ? Verification::full : Verification::checksums, arguments.resources());
  arguments.notice(fmt::format(
      "{}: OK: {}", path,
      full ? "the checksums match, and the arrays are right for the text" : "the checksums match"));
}

}  // namespace

Command verify_command() {
  return {
      .name = "verify",
      .summary = "Check an index for damage, or prove its arrays right",
      .operands = "INDEX",
      .description =
          "Checks every byte of the index against its checksums. The exit status is 1 if the\n"
          "index is damaged, and the message names the file.",
      .example = "exsa verify genome.exsa --full -m 64M",
      .options = {{"full", "", "also check, out of core, that the arrays are right for the text"}},
      .run = run_verify};
}

}  // namespace exsa::cli
