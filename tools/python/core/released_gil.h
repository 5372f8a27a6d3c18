#pragma once

#include <cxxabi.h>
#include <pybind11/pybind11.h>
#include <unistd.h>

namespace exsa::python {

/// Runs a step that may take the GIL. Once Python is exiting, it ends a daemon thread that tries to
/// by unwinding its stack, which aborts in a destructor and frees objects without the GIL
/// elsewhere. So such a thread sleeps here until the process ends, as it does from Python 3.14 on.
template <class Step>
void sleep_if_python_exits(Step&& step) {
  try {
    step();
  } catch (const abi::__forced_unwind&) {
    for (;;) ::pause();
  }
}

/// As pybind11's gil_scoped_release, but safe in a daemon thread, and it never throws.
class ReleasedGil {
 public:
  ReleasedGil() = default;
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() {
    sleep_if_python_exits([this] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

}  // namespace exsa::python
