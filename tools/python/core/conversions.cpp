#include "conversions.h"

#include <algorithm>

#include "exsa/error.h"

namespace exsa::python {
namespace {

/// Takes over a new reference from Python's C interface, or else throws the error that it has set.
template <class Object>
Object adopted(PyObject* reference) {
  if (reference == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<Object>(reference);
}

bool is_text(py::handle value) {
  return PyUnicode_Check(value.ptr()) || PyBytes_Check(value.ptr());
}

[[noreturn]] void refuse_type(py::handle value, std::string_view what, std::string_view wanted) {
  throw py::type_error(std::string(what) + " takes " + std::string(wanted) + ", not " +
                       Py_TYPE(value.ptr())->tp_name);
}

}  // namespace

py::str text_of(std::string_view bytes) {
  return adopted<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "surrogateescape"));
}

std::string bytes_of(py::handle text, std::string_view what) {
  if (!is_text(text)) refuse_type(text, what, "str");
  if (PyBytes_Check(text.ptr()) || PyUnicode_IS_ASCII(text.ptr())) return text.cast<std::string>();
  return adopted<py::bytes>(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
}

std::filesystem::path path_of(py::handle path) {
  PyObject* encoded = nullptr;
  PyUnicode_FSConverter(path.ptr(), &encoded);
  return std::string(adopted<py::bytes>(encoded));
}

void Keywords::refuse(const char* name, const std::string& wanted) const {
  throw UsageError(std::string(name) + " cannot be " + std::string(py::repr((*this)[name])) +
                   "; give " + wanted);
}

std::uint64_t Keywords::number(const char* name, std::uint64_t least, std::uint64_t most) const {
  const py::object value = (*this)[name];
  // NumPy's integers are no ints, but can index.
  if (!PyIndex_Check(value.ptr())) refuse_type(value, name, "int");
  const auto integer = adopted<py::int_>(PyNumber_Index(value.ptr()));
  if (integer < py::int_(least)) refuse(name, std::to_string(least) + " or more");
  if (integer > py::int_(most)) refuse(name, "at most " + std::to_string(most));
  return integer.cast<std::uint64_t>();
}

std::uint64_t Keywords::size(const char* name) const {
  if (!has(name)) return 0;
  if (!is_text((*this)[name])) return number(name, 1, std::numeric_limits<std::uint64_t>::max());
  const auto bytes = parse_size(bytes_of((*this)[name], name));
  if (bytes.value_or(0) == 0) refuse(name, "a size such as \"64M\" or \"4G\"");
  return *bytes;
}

std::vector<std::string> Keywords::texts(const char* name) const {
  const py::object value = (*this)[name];
  if (is_text(value)) return {bytes_of(value, name)};
  if (!py::isinstance<py::iterable>(value)) refuse_type(value, name, "str, or an iterable of str");
  std::vector<std::string> all;
  all.reserve(py::len_hint(value));
  for (const py::handle text : value) all.push_back(bytes_of(text, name));
  return all;
}

std::filesystem::path Keywords::file(const char* name) const {
  return py::hasattr((*this)[name], "__fspath__") ? path_of((*this)[name]) : "";
}

std::size_t Keywords::choice_number(const char* name,
                                    std::span<const std::string_view> choices) const {
  const auto found = std::ranges::find(choices, bytes_of((*this)[name], name));
  if (found != choices.end()) return found - choices.begin();
  std::string listed;
  for (const std::string_view choice : choices) {
    listed.append(listed.empty() ? "one of '" : ", '").append(choice) += '\'';
  }
  refuse(name, listed);
}

Resources Keywords::resources() const {
  Resources resources{.memory = size("memory"), .max_disk = size("max_disk")};
  fill("threads", resources.threads);
  fill("direct_io", resources.direct_io);
  for (const py::handle directory : (*this)["scratch_directories"]) {
    resources.scratch_directories.push_back(path_of(directory));
  }
  return resources;
}

}  // namespace exsa::python
