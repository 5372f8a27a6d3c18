#include "exsa/index.h"

#include <fmt/format.h>

#include "index/catalog.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// A catalog with the few pages that one call needs, so that calls share no state.
struct BriefCatalog {
  explicit BriefCatalog(const StoredIndex& index) : catalog(index, budget, 0) {}

  MemoryBudget budget{kMiB};
  Catalog catalog;
};

void check_number(std::string_view kind, std::uint64_t number, std::uint64_t count) {
  if (number < count) return;
  throw UsageError(
      fmt::format("there is no {} {}; the numbers run from 0 to {}", kind, number, count - 1));
}

}  // namespace

Index::Index(const std::filesystem::path& directory)
    : stored_(std::make_shared<StoredIndex>(StoredIndex::open(directory))) {}

Alphabet Index::alphabet() const { return stored_->shape().alphabet; }
bool Index::both_strands() const { return stored_->shape().both_strands; }
std::uint64_t Index::genome_count() const { return stored_->shape().genome_count(); }
std::uint64_t Index::record_count() const { return stored_->shape().record_count; }

std::string Index::genome_name(std::uint64_t genome) const {
  check_number("genome", genome, genome_count());
  return BriefCatalog(*stored_).catalog.genome_name(genome);
}

RecordInfo Index::record(std::uint64_t record) const {
  check_number("record", record, record_count());
  BriefCatalog brief(*stored_);
  return {.name = brief.catalog.display_name(record),
          .genome = brief.catalog.genome_of(record),
          .length = brief.catalog.record(record).size()};
}

std::uint64_t Index::find_record(std::string_view name) const {
  return BriefCatalog(*stored_).catalog.find_record(name);
}

std::string Index::extract(std::uint64_t record, std::uint64_t start, std::uint64_t end) const {
  check_number("record", record, record_count());
  BriefCatalog brief(*stored_);
  const Span span = brief.catalog.record(record);
  if (start > end || end > span.size()) {
    throw UsageError(fmt::format("{} to {} is not inside {}, which has {} positions", start, end,
                                 brief.catalog.display_name(record), span.size()));
  }
  return TextReader(stored_->text(), brief.budget, Caching{.bytes = 0, .block_bytes = 16 * kKiB})
      .extract(span.begin + start, end - start);
}

std::string_view version() { return EXSA_VERSION; }

}  // namespace exsa
