// The bundle's bin/exsa, which replaces itself with the real program under the bundle's own loader.
// A program can name its loader only by a fixed path, and a script would need a shell.

#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>
#include <vector>

namespace {

namespace fs = std::filesystem;

/// The kernel passes the path by which we were started, so this needs no /proc.
fs::path top_folder() {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how getauxval gives a string.
  const auto* started_as = reinterpret_cast<const char*>(::getauxval(AT_EXECFN));
  std::error_code exec_will_fail_too;
  return fs::weakly_canonical(started_as, exec_will_fail_too).parent_path().parent_path();
}

}  // namespace

int main(int argc, char** argv) {
  const fs::path top = top_folder();
  // The loader has the program's name, since `top` and `pkill` go by that of the file that runs.
  std::string loader = top / "libexec/exsa";
  std::string program = top / "lib/exsa-program";
  // The option overrides LD_LIBRARY_PATH. The folder's own path would be split at any colon.
  std::string option = "--library-path";
  std::string beside_program = "$ORIGIN";
  std::vector<char*> words{loader.data(), option.data(), beside_program.data(), program.data()};
  if (argc > 0) words.insert(words.end(), argv + 1, argv + argc);
  words.push_back(nullptr);

  // What a site preloads into every job was built for the host's C library, and not for ours.
  ::unsetenv("LD_PRELOAD");
  ::unsetenv("LD_AUDIT");
  ::execv(loader.c_str(), words.data());
  std::fprintf(stderr,
               "exsa: %s: cannot run: %s; keep the unpacked folder whole, and link to its bin/exsa "
               "with ln -s instead of copying that file\n",
               loader.c_str(), std::strerror(errno));
  return 1;
}
