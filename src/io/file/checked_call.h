#pragma once

#include <cerrno>
#include <string_view>

#include "io/file/fault_injection.h"

namespace exsa {

/// Runs a system call until it is not interrupted, and returns its result. If it fails, or a test
/// injects a fault for `action`, this calls `fail(errno)`, which must throw.
template <class Call, class Fail>
auto checked_call(std::string_view action, Call call, Fail fail) {
  if (const int error = FaultInjection::error_for(action)) fail(error);
  while (true) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) fail(errno);
  }
}

}  // namespace exsa
