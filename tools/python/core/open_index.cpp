#include "open_index.h"

#include <map>
#include <utility>

#include "exsa/arrays.h"
#include "exsa/info.h"
#include "queries.h"
#include "released_gil.h"

namespace exsa::python {

OpenIndex::OpenIndex(const py::object& directory, const py::dict& resources)
    : resources_(effective_resources(Keywords(resources).resources())),
      progress_(resources["progress"]),
      index_(path_of(directory)) {}

BackgroundCall::Pointer OpenIndex::start(std::string_view query, const py::dict& arguments) const {
  static const QueryMakers makers = [] {
    QueryMakers all = index_queries();
    for (QueryMakers more : {search_queries(), read_queries(), analysis_queries()}) all.merge(more);
    return all;
  }();
  return BackgroundCall::Pointer(
      new BackgroundCall(resources_, progress_,
                         [index = index_, run = makers.at(query)(Keywords(arguments))](
                             const Resources& resources, BackgroundCall& call) {
                           IndexReader reader(index, resources);
                           run({index, reader, resources, call});
                         }));
}

std::string_view OpenIndex::alphabet() const {
  return kAlphabetNames.at(static_cast<std::size_t>(index_.alphabet()));
}

py::str OpenIndex::extract(const py::dict& arguments) const {
  const Keywords given(arguments);
  const std::string name = bytes_of(given["record"], "record");
  std::uint64_t begin = 0;
  std::optional<std::uint64_t> end;
  given.fill("start", begin);
  given.fill("end", end);
  std::string letters;
  {
    // This is too quick to be worth a thread.
    const ReleasedGil released;
    const std::uint64_t record = index_.find_record(name);
    letters = index_.extract(record, begin, end ? *end : index_.record(record).length);
  }
  return text_of(letters);
}

py::buffer OpenIndex::array(const py::dict& arguments) const {
  const Keywords given(arguments);
  IndexArray which{};
  given.fill("name", which, kIndexArrayNames);
  // The range is checked here, as its room is made before the library sees it.
  const std::uint64_t size = array_size(index_, which);
  const std::uint64_t begin = given.has("begin") ? given.number("begin", 0, size) : 0;
  const std::uint64_t count = (given.has("end") ? given.number("end", begin, size) : size) - begin;
  const bool has_characters = which == IndexArray::bwt || which == IndexArray::text;
  // Through the buffer protocol, the module works with any version of NumPy.
  py::buffer values =
      py::module_::import("numpy").attr("empty")(count, has_characters ? "uint8" : "uint64");
  const py::buffer_info room = values.request(true);
  run_interruptibly(resources_, progress_, [&](const Resources& resources) {
    const auto read = [&](auto* first) {
      read_array(index_, which, begin, std::span(first, count), resources);
    };
    has_characters ? read(static_cast<char*>(room.ptr))
                   : read(static_cast<std::uint64_t*>(room.ptr));
  });
  return values;
}

py::list OpenIndex::count(const py::dict& arguments) const {
  const Keywords given(arguments);
  const FindOptions options = find_options(given);
  const Sequences patterns(given, "patterns");
  std::vector<std::uint64_t> counts;
  run_interruptibly(resources_, progress_, [&](const Resources& resources) {
    const auto add = [&](const Named<std::uint64_t>& named) { counts.push_back(named.result); };
    count_named(index_, {patterns.texts, patterns.file}, options, add, resources);
  });
  py::list numbers;
  for (const std::uint64_t number : counts) numbers.append(number);
  return numbers;
}

}  // namespace exsa::python
