#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "background_call.h"
#include "exsa/index.h"

namespace exsa::python {

/// What exsa.Index calls. Each method gets the arguments of the Python method, by name.
class OpenIndex {
 public:
  OpenIndex(const py::object& directory, const py::dict& resources);

  std::string_view alphabet() const;
  bool both_strands() const { return index_.both_strands(); }
  py::str extract(const py::dict& arguments) const;
  py::buffer array(const py::dict& arguments) const;
  py::list count(const py::dict& arguments) const;
  /// Starts one of the queries of queries.h.
  BackgroundCall::Pointer start(std::string_view query, const py::dict& arguments) const;

 private:
  Resources resources_;
  py::object progress_;
  Index index_;
};

}  // namespace exsa::python
