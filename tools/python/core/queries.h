#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "background_call.h"
#include "conversions.h"
#include "exsa/reader.h"
#include "exsa/search.h"

namespace exsa::python {

/// What a query has on its own thread.
struct QueryContext {
  const Index& index;
  IndexReader& reader;
  const Resources& resources;
  BackgroundCall& call;  ///< It takes rows with the fields of a type in exsa/_results.py.
};

/// It may outlive its index and its arguments, so it must own all that it uses.
using Query = std::function<void(const QueryContext&)>;
/// By name, the functions that make a query from the arguments of its Python method.
using QueryMakers = std::map<std::string_view, Query (*)(const Keywords&)>;

QueryMakers index_queries();
QueryMakers search_queries();
QueryMakers read_queries();
QueryMakers analysis_queries();

/// Patterns or queries: a file, or else texts.
struct Sequences {
  Sequences(const Keywords& given, const char* name) : file(given.file(name)) {
    if (file.empty()) texts = given.texts(name);
  }

  std::vector<std::string_view> views() const { return {texts.begin(), texts.end()}; }

  std::filesystem::path file;
  std::vector<std::string> texts;
};

FindOptions find_options(const Keywords& given);

inline std::string_view strand(bool reverse) { return reverse ? "-" : "+"; }

}  // namespace exsa::python
