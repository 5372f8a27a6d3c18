#include "util/setting.h"

#include <fmt/format.h>

#include <atomic>

namespace exsa {
namespace {

std::atomic<bool> by_flag = false;

}  // namespace

void name_settings_by_flag() { by_flag = true; }
bool settings_are_flags() { return by_flag; }

std::string_view Setting::name() const { return by_flag ? flag : field; }

std::string Setting::with(std::string_view value) const {
  return fmt::format("{}{}{}", name(), by_flag ? " " : " = ", value);
}

}  // namespace exsa
