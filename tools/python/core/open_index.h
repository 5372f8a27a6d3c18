#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "background_call.h"
#include "exsa/reader.h"

namespace exsa::python {

/// What exsa.Index calls. The options have the names of its arguments, and the rows of a stream
/// have the fields of the types in exsa/_results.py.
class OpenIndex {
 public:
  using Stream = BackgroundCall::Pointer;

  OpenIndex(const py::object& directory, const py::dict& resources);

  std::string_view alphabet() const;
  bool both_strands() const { return index_.both_strands(); }
  Stream genomes() const;
  Stream records() const;
  py::str extract(const py::kwargs& options) const;
  py::buffer array(const py::kwargs& options) const;

  Stream find(const py::kwargs& options) const;
  py::list count(const py::kwargs& options) const;
  Stream mems(const py::kwargs& options) const;
  Stream common(const py::kwargs& options) const;
  Stream repeats(const py::kwargs& options) const;
  Stream kmers(const py::kwargs& options) const;

 private:
  /// It may outlive this and its arguments, so it must own all that it uses.
  using Query = std::function<void(IndexReader& reader, const Resources&, BackgroundCall& call)>;
  Stream start(Query query) const;

  Resources resources_;
  Index index_;
};

}  // namespace exsa::python
