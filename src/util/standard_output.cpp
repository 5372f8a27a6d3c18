#include "util/standard_output.h"

#include <fcntl.h>
#include <unistd.h>

namespace exsa {
namespace {

int results_descriptor = STDOUT_FILENO;

}  // namespace

void reserve_standard_output() {
  // Above the descriptors that a shell lets its user name, as in `-o /dev/fd/3`.
  constexpr int kFirstPrivate = 10;
  const bool is_open = ::fcntl(STDOUT_FILENO, F_GETFD) >= 0;
  const int reserved = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, kFirstPrivate);
  if (is_open && reserved < 0) return;
  results_descriptor = reserved;
  // If standard error were left closed, the next file to be opened would get the messages.
  if (::fcntl(STDERR_FILENO, F_GETFD) < 0) {
    const int nowhere = ::open("/dev/null", O_WRONLY);
    ::dup2(nowhere, STDERR_FILENO);
    if (nowhere != STDERR_FILENO) ::close(nowhere);
  }
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
}

int standard_output_descriptor() { return results_descriptor; }

}  // namespace exsa
