#include "io/file/fault_injection.h"

#include <atomic>
#include <mutex>
#include <utility>

namespace exsa {
namespace {

std::atomic<FaultInjection*> active_injection = nullptr;
std::mutex injection_mutex;

}  // namespace

FaultInjection::FaultInjection(std::function<int(std::string_view)> decide)
    : decide_(std::move(decide)) {
  active_injection = this;
}

FaultInjection::~FaultInjection() {
  const std::lock_guard lock(injection_mutex);
  active_injection = nullptr;
}

int FaultInjection::error_for(std::string_view action) {
  if (active_injection == nullptr) return 0;
  const std::lock_guard lock(injection_mutex);
  const FaultInjection* injection = active_injection;
  return injection == nullptr ? 0 : injection->decide_(action);
}

}  // namespace exsa
