#pragma once

#include <cstdint>
#include <string_view>

#include "extmem/memory/workspace.h"

namespace exsa::test {

/// A workspace for a query, which tells afterwards whether the index was swept.
class WatchedWorkspace final : private Observer {
 public:
  WatchedWorkspace(const Resources& resources, std::uint64_t buffer_bytes)
      : workspace_(watched(resources)) {
    workspace_.shrink_buffers_to(buffer_bytes);
  }

  Workspace& operator*() { return workspace_; }
  bool has_swept() const { return has_swept_; }

 private:
  Resources watched(Resources resources) {
    resources.observer = this;
    return resources;
  }
  void on_progress(std::string_view phase, double /*done*/) override {
    has_swept_ |= phase == "sweep";
  }

  bool has_swept_ = false;
  Workspace workspace_;
};

}  // namespace exsa::test
