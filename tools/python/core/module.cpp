// exsa._core, on which the package's Python code rests. exsa/_core.pyi has its types.

#include <pybind11/pybind11.h>

#include "exsa/build.h"
#include "exsa/error.h"
#include "open_index.h"

namespace exsa::python {
namespace {

void build(const py::iterable& genomes, const py::dict& resources, const py::dict& arguments) {
  const Keywords given(arguments);
  BuildOptions wanted;
  given.fill("index", wanted.index);
  given.fill("alphabet", wanted.alphabet, kAlphabetNames);
  given.fill("both_strands", wanted.both_strands);
  given.fill("genome_per_record", wanted.genome_per_record);
  given.fill("force", wanted.force);
  given.fill("rename_duplicates", wanted.rename_duplicates);
  given.fill("drop", wanted.drop);
  if (const py::object value = given["genome_delimiter"]; !value.is_none()) {
    const std::string delimiter = bytes_of(value, "genome_delimiter");
    if (delimiter.size() != 1) throw UsageError("genome_delimiter takes one character, as in '#'");
    wanted.genome_delimiter = delimiter.front();
  }
  for (const py::handle genome : genomes) {
    const auto pair = genome.cast<py::tuple>();
    wanted.genomes.push_back({.path = path_of(pair[1]), .name = bytes_of(pair[0], "a name")});
  }
  run_interruptibly(Keywords(resources).resources(), resources["progress"],
                    [&](const Resources& own) { build_index(std::move(wanted), own); });
}

const char* python_class_of(const Error& error) {
  if (dynamic_cast<const UsageError*>(&error) != nullptr) return "UsageError";
  if (dynamic_cast<const InputError*>(&error) != nullptr) return "InputError";
  if (dynamic_cast<const IndexError*>(&error) != nullptr) return "BadIndexError";
  if (dynamic_cast<const IoError*>(&error) != nullptr) return "IoError";
  return "Error";
}

/// Whatever this lets through, pybind11 translates.
void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    const auto errors = py::module_::import("exsa._errors");
    const py::object message = errors.attr("reworded")(text_of(error.what()));
    PyErr_SetObject(errors.attr(python_class_of(error)).ptr(), message.ptr());
  }
}

void define_module(py::module_& core) {
  py::register_local_exception_translator(translate_error);
  Py_AtExit(BackgroundCall::stop_all);
  core.def("version", version);
  core.def("build", build);
  py::class_<BackgroundCall, BackgroundCall::Pointer>(core, "Stream")
      .def("next_batch", &BackgroundCall::next_batch)
      .def("close", &BackgroundCall::close);
  py::class_<OpenIndex>(core, "OpenIndex")
      .def(py::init<const py::object&, const py::dict&>())
      .def("alphabet", &OpenIndex::alphabet)
      .def("both_strands", &OpenIndex::both_strands)
      .def("extract", &OpenIndex::extract)
      .def("array", &OpenIndex::array)
      .def("count", &OpenIndex::count)
      .def("start", &OpenIndex::start);
}

}  // namespace
}  // namespace exsa::python

PYBIND11_MODULE(_core, core) { exsa::python::define_module(core); }
