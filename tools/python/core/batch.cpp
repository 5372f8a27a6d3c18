#include "batch.h"

namespace exsa::python {

Batch::Cell Batch::store(std::string_view text) {
  if (cells_.size() >= width_) {
    const TextPlace above = std::get<TextPlace>(cells_[cells_.size() - width_]);
    if (texts_[above.in_texts] == text) return above;
  }
  bytes_ += sizeof(std::string) + text.size();
  texts_.emplace_back(text);
  return TextPlace{texts_.size() - 1};
}

Batch::Cell Batch::store(std::span<const std::uint64_t> list) {
  bytes_ += sizeof(decltype(lists_)::value_type) + list.size_bytes();
  lists_.emplace_back(list.begin(), list.end());
  return ListPlace{lists_.size() - 1};
}

void Batch::add(Row row) {
  width_ = row.size();
  bytes_ += width_ * sizeof(Cell);
  for (const Field& field : row) {
    cells_.push_back(std::visit([&](auto value) { return store(value); }, field));
  }
}

py::list Batch::tuples() const {
  std::vector<py::object> texts;
  texts.reserve(texts_.size());
  for (const std::string& text : texts_) texts.push_back(text_of(text));

  const auto object_of = [&]<class Value>(Value value) -> py::object {
    if constexpr (std::is_same_v<Value, TextPlace>) {
      return texts[value.in_texts];
    } else if constexpr (std::is_same_v<Value, ListPlace>) {
      py::list numbers;
      for (const std::uint64_t number : lists_[value.in_lists]) numbers.append(number);
      return numbers;
    } else {
      return py::cast(value);
    }
  };
  py::list rows;
  for (std::size_t first = 0; first < cells_.size(); first += width_) {
    const py::tuple row(width_);
    for (std::size_t column = 0; column < width_; ++column) {
      py::object value = std::visit(object_of, cells_[first + column]);
      PyTuple_SET_ITEM(row.ptr(), static_cast<Py_ssize_t>(column), value.release().ptr());
    }
    rows.append(row);
  }
  return rows;
}

}  // namespace exsa::python
