#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "conversions.h"

namespace exsa::python {

/// Some thousand results. They are gathered without the GIL, and become Python objects together.
class Batch {
 public:
  using Field = std::variant<std::uint64_t, std::string_view>;
  /// All rows of a batch have the same kinds of fields.
  using Row = std::initializer_list<Field>;

  void add(Row row);
  bool is_empty() const { return cells_.empty(); }
  bool is_full() const { return bytes_ >= kFullBytes; }

  /// A tuple for each row. This needs the GIL.
  py::list tuples() const;

 private:
  static constexpr std::size_t kFullBytes = 256 << 10;

  struct Cell {
    bool is_text;
    std::uint64_t value;  ///< The number, or the place among `texts_`.
  };

  std::size_t width_ = 0;
  std::vector<Cell> cells_;
  /// A text that repeats the one above it, as most names do, is kept and converted only once.
  std::vector<std::string> texts_;
  std::size_t bytes_ = 0;
};

}  // namespace exsa::python
