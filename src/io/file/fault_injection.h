#pragma once

#include <functional>
#include <string_view>

namespace exsa {

/// While it lives, every checked file operation first asks `decide`, giving its verb ("write",
/// "sync", ...). An answer other than zero is the errno with which the operation fails.
/// Calls come from any thread, STXXL's included, but one at a time.
class FaultInjection {
 public:
  explicit FaultInjection(std::function<int(std::string_view action)> decide);
  FaultInjection(const FaultInjection&) = delete;
  FaultInjection& operator=(const FaultInjection&) = delete;
  ~FaultInjection();

  /// The errno to fail `action` with, or zero.
  static int error_for(std::string_view action);

 private:
  std::function<int(std::string_view)> decide_;
};

}  // namespace exsa
