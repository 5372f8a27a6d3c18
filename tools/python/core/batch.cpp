#include "batch.h"

namespace exsa::python {

void Batch::add(Row row) {
  const bool has_row_above = !cells_.empty();
  width_ = row.size();
  bytes_ += width_ * sizeof(Cell);
  for (const Field& field : row) {
    const auto* const text = std::get_if<std::string_view>(&field);
    if (text == nullptr) {
      cells_.push_back({.is_text = false, .value = std::get<std::uint64_t>(field)});
    } else if (has_row_above && texts_[cells_[cells_.size() - width_].value] == *text) {
      cells_.push_back(cells_[cells_.size() - width_]);
    } else {
      cells_.push_back({.is_text = true, .value = texts_.size()});
      texts_.emplace_back(*text);
      bytes_ += sizeof(std::string) + text->size();
    }
  }
}

py::list Batch::tuples() const {
  std::vector<py::object> texts;
  texts.reserve(texts_.size());
  for (const std::string& text : texts_) texts.push_back(text_of(text));

  py::list rows;
  for (std::size_t first = 0; first < cells_.size(); first += width_) {
    const py::tuple row(width_);
    for (std::size_t column = 0; column < width_; ++column) {
      const Cell& cell = cells_[first + column];
      py::object value = cell.is_text ? texts[cell.value] : py::int_(cell.value);
      PyTuple_SET_ITEM(row.ptr(), static_cast<Py_ssize_t>(column), value.release().ptr());
    }
    rows.append(row);
  }
  return rows;
}

}  // namespace exsa::python
