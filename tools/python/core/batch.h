#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "conversions.h"

namespace exsa::python {

/// Some thousand results. They are gathered without the GIL, and become Python objects together.
class Batch {
 public:
  using Field = std::variant<std::uint64_t, std::int64_t, double, bool, std::string_view,
                             std::span<const std::uint64_t>>;
  /// All rows of a batch have the same kinds of fields.
  using Row = std::initializer_list<Field>;

  void add(Row row);
  bool is_empty() const { return cells_.empty(); }
  bool is_full() const { return bytes_ >= kFullBytes; }

  /// A tuple for each row. This needs the GIL.
  py::list tuples() const;

 private:
  static constexpr std::size_t kFullBytes = 256 << 10;

  struct TextPlace {
    std::size_t in_texts;
  };
  struct ListPlace {
    std::size_t in_lists;
  };
  using Cell = std::variant<std::uint64_t, std::int64_t, double, bool, TextPlace, ListPlace>;

  Cell store(std::string_view text);
  Cell store(std::span<const std::uint64_t> list);
  template <class Number>
  static Cell store(Number number) {
    return number;
  }

  std::size_t width_ = 0;
  std::vector<Cell> cells_;
  /// A text that repeats the one above it, as most names do, is kept and converted only once.
  std::vector<std::string> texts_;
  std::vector<std::vector<std::uint64_t>> lists_;
  std::size_t bytes_ = 0;
};

}  // namespace exsa::python
