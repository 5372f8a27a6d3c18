#pragma once

#include <pybind11/pybind11.h>

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <span>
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

/// The arguments of a call by name. A value of the wrong type is a TypeError, and one that cannot
/// work is a UsageError.
class Keywords {
 public:
  explicit Keywords(py::dict values) : values_(std::move(values)) {}

  py::object operator[](const char* name) const { return values_[name]; }
  bool has(const char* name) const { return !(*this)[name].is_none(); }

  // These set a field of the library's options, whose default stays if the value is None. They
  // check only that the value fits the type, and leave the rest to the library.

  void fill(const char* name, bool& flag) const { flag = py::bool_((*this)[name]); }
  template <std::integral Number>
  void fill(const char* name, Number& value) const {
    if (has(name)) value = static_cast<Number>(number(name, 0, std::numeric_limits<Number>::max()));
  }
  void fill(const char* name, std::string& text) const {
    if (has(name)) text = bytes_of((*this)[name], name);
  }
  void fill(const char* name, std::filesystem::path& path) const {
    if (has(name)) path = path_of((*this)[name]);
  }
  void fill(const char* name, std::vector<std::string>& all) const { all = texts(name); }
  template <class Value>
  void fill(const char* name, std::optional<Value>& value) const {
    if (has(name)) fill(name, value.emplace());
  }
  /// `names` is the library's list for that enum.
  template <class Enum>
  void fill(const char* name, Enum& value, std::span<const std::string_view> names) const {
    if (has(name)) value = static_cast<Enum>(choice_number(name, names));
  }

  std::uint64_t number(const char* name, std::uint64_t least, std::uint64_t most) const;
  /// Bytes, or a text such as "64M". None gives zero.
  std::uint64_t size(const char* name) const;
  /// One text, or any iterable of them.
  std::vector<std::string> texts(const char* name) const;
  /// Empty unless the value is a path object, as opposed to texts.
  std::filesystem::path file(const char* name) const;
  Resources resources() const;

 private:
  std::size_t choice_number(const char* name, std::span<const std::string_view> choices) const;
  [[noreturn]] void refuse(const char* name, const std::string& wanted) const;

  py::dict values_;
};

}  // namespace exsa::python
