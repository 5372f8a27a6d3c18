#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/resources.h"

namespace exsa::python {

namespace py = pybind11;

/// Names may hold any bytes. Those that are not UTF-8 become surrogates, as in Python's file
/// names, and `bytes_of` turns them back.
py::str text_of(std::string_view bytes);
/// `what` names the argument in a TypeError.
std::string bytes_of(py::handle text, std::string_view what);
std::filesystem::path path_of(py::handle path);

/// The keyword arguments of a call. A value of the wrong type is a TypeError, and one that cannot
/// work is a UsageError. None stands for no value.
class Keywords {
 public:
  explicit Keywords(py::dict values) : values_(std::move(values)) {}

  py::object operator[](const char* name) const { return values_[name]; }
  bool flag(const char* name) const { return py::bool_((*this)[name]); }
  std::optional<std::uint64_t> number(
      const char* name, std::uint64_t least = 0,
      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
  /// Bytes, or a text such as "64M".
  std::optional<std::uint64_t> size(const char* name) const;
  /// One text, or any iterable of them.
  std::vector<std::string> texts(const char* name) const;
  /// Empty unless the value is a path object, as opposed to texts.
  std::filesystem::path file(const char* name) const;
  /// The place of the value among `choices`, so listing them in an enum's order gives that enum.
  template <class Enum>
  Enum choice(const char* name, std::initializer_list<std::string_view> choices) const {
    return static_cast<Enum>(choice_number(name, choices));
  }

  Resources resources() const;

 private:
  std::size_t choice_number(const char* name,
                            std::initializer_list<std::string_view> choices) const;
  [[noreturn]] void refuse(const char* name, const std::string& wanted) const;

  py::dict values_;
};

}  // namespace exsa::python
