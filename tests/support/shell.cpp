#include "support/shell.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <stdexcept>

namespace exsa::test {
namespace {

namespace fs = std::filesystem;

fs::path data_directory() {
  if (const char* chosen = std::getenv("EXSA_DATA")) return chosen;
  if (const char* cache = std::getenv("XDG_CACHE_HOME")) return fs::path(cache) / "exsa/data";
  const char* home = std::getenv("HOME");
  return fs::path(home != nullptr ? home : "/") / ".cache/exsa/data";
}

std::string quote(const fs::path& path) {
  std::string quoted = "'";
  for (const char character : path.string()) {
    quoted += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return quoted + "'";
}

}  // namespace

fs::path source_directory() { return EXSA_SOURCE_DIRECTORY; }

fs::path ragout_directory() {
  return data_directory() / "ragout-examples/usr/share/doc/ragout/examples";
}

ShellResult Shell::run(std::string_view script) const {
  const TemporaryDirectory capture;
  const fs::path file = capture.write(
      "script",
      fmt::format("set -eo pipefail\ncd {}\nexport LC_ALL=C EXSA_PROGRESS_DELAY=9999 "
                  "PATH={}:$PATH\n"
                  "SOURCE={} RAGOUT={} SMALT={}\n{}\n",
                  quote(path()), quote(fs::path(EXSA_COMMAND).parent_path()),
                  quote(source_directory()), quote(ragout_directory()),
                  quote(data_directory() / "smalt-examples/usr/share/doc/smalt/test/data"),
                  script));
  const int status = std::system(fmt::format("bash {} </dev/null >{} 2>{}", quote(file),
                                             quote(capture / "out"), quote(capture / "err"))
                                     .c_str());
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = capture.read("out"),
          .err = capture.read("err")};
}

std::string Shell::output_of(std::string_view script) const {
  ShellResult result = run(script);
  if (result.status != 0) {
    throw std::runtime_error(fmt::format("status {} from: {}\n{}{}", result.status, script,
                                         result.out.substr(0, 2000), result.err));
  }
  return std::move(result.out);
}

std::uint64_t Shell::peak_memory_of(std::string_view command) const {
  output_of(fmt::format("/usr/bin/time -f %M -o .peak {}", command));
  return std::stoull(read(".peak")) * 1024;
}

}  // namespace exsa::test
