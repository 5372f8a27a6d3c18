#include "exsa/arrays.h"

#include <fmt/format.h>

#include "analysis/arrays/derived_arrays.h"
#include "exsa/error.h"
#include "index/lcp_reader.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// `entries` is indexed by rank.
template <class Reader>
void visit_stored(Reader entries, Span range, const Progress& progress, const ArrayVisitor& visit) {
  const auto fill = [&](Rank rank, std::span<std::uint64_t> values) {
    for (std::uint64_t& value : values) value = entries[rank++];
  };
  visit_in_blocks(range, progress, fill, visit);
}

void visit_text(TextReader text, Span range, const Progress& progress, const ArrayVisitor& visit) {
  const auto fill = [&](Position begin, std::span<std::uint64_t> values) {
    std::ranges::transform(text.extract(begin, values.size()), values.begin(), [](char character) {
      return character == kSeparator ? 0 : static_cast<unsigned char>(character);
    });
  };
  visit_in_blocks(range, progress, fill, visit);
}

template <class Value>
void read_array_into(const Index& index, IndexArray array, std::uint64_t begin,
                     std::span<Value> values, const Resources& resources) {
  const auto copy = [&](const ArrayBlock& block) {
    std::ranges::transform(block.values, &values[block.begin - begin],
                           [](std::uint64_t value) { return static_cast<Value>(value); });
  };
  visit_array(index, {.array = array, .begin = begin, .end = begin + values.size()}, copy,
              resources);
}

}  // namespace

std::uint64_t array_size(const Index& index, IndexArray array) {
  const IndexShape& shape = index.stored().shape();
  return array == IndexArray::isa || array == IndexArray::text ? shape.text_length
                                                               : shape.suffix_count;
}

void visit_array(const Index& index, const ArrayOptions& options, const ArrayVisitor& visit,
                 const Resources& resources) {
  const std::uint64_t size = array_size(index, options.array);
  const Span range{options.begin, options.end.value_or(size)};
  if (range.begin > range.end || range.end > size) {
    throw UsageError(fmt::format("{} to {} is not inside the array, which has {} entries",
                                 range.begin, range.end, size));
  }
  const StoredIndex& stored = index.stored();
  Workspace workspace(resources);
  MemoryBudget& budget = workspace.memory();
  const MemoryLease reader_room = room_for_reader(stored, workspace);
  const Progress progress = workspace.monitor().phase("array");
  if (range.size() == 0) return progress(1);
  const Caching caching = caching_for_pass(range);
  switch (options.array) {
    case IndexArray::sa:
      return visit_stored(stored.suffix_array(budget, caching), range, progress, visit);
    case IndexArray::lcp:
      return visit_stored(LcpReader(stored, budget, caching), range, progress, visit);
    case IndexArray::isa:
      return derive_isa(stored, range, workspace, progress, visit);
    case IndexArray::bwt:
      return derive_bwt(stored, range, workspace, progress, visit);
    case IndexArray::child:
      return derive_child(stored, range, workspace, progress, visit);
    case IndexArray::text:
      return visit_text(TextReader(stored.text(), budget, caching), range, progress, visit);
  }
}

void read_array(const Index& index, IndexArray array, std::uint64_t begin,
                std::span<std::uint64_t> values, const Resources& resources) {
  read_array_into(index, array, begin, values, resources);
}

void read_array(const Index& index, IndexArray array, std::uint64_t begin,
                std::span<char> characters, const Resources& resources) {
  if (array != IndexArray::bwt && array != IndexArray::text) {
    throw UsageError("only bwt and text hold characters; read this array into 64-bit integers");
  }
  read_array_into(index, array, begin, characters, resources);
}

}  // namespace exsa
