#include "exsa/index.h"

#include "index/bounds.h"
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

}  // namespace

Index::Index(const std::filesystem::path& directory)
    : stored_(std::make_shared<StoredIndex>(StoredIndex::open(directory))) {}

Alphabet Index::alphabet() const { return stored_->shape().alphabet; }
bool Index::both_strands() const { return stored_->shape().both_strands; }
std::uint64_t Index::genome_count() const { return stored_->shape().genome_count(); }
std::uint64_t Index::record_count() const { return stored_->shape().record_count; }

std::string Index::genome_name(std::uint64_t genome) const {
  return BriefCatalog(*stored_).catalog.genome_name(checked_genome(stored_->shape(), genome));
}

RecordInfo Index::record(std::uint64_t record) const {
  checked_record(stored_->shape(), record);
  BriefCatalog brief(*stored_);
  return {.name = brief.catalog.display_name(record),
          .genome = brief.catalog.genome_of(record),
          .length = brief.catalog.record(record).size()};
}

std::uint64_t Index::find_record(std::string_view name) const {
  return BriefCatalog(*stored_).catalog.find_record(name);
}

std::string Index::extract(std::uint64_t record, std::uint64_t start, std::uint64_t end) const {
  BriefCatalog brief(*stored_);
  const Span part =
      checked_part(brief.catalog, checked_record(stored_->shape(), record), start, end);
  return TextReader(stored_->text(), brief.budget, Caching{.bytes = 0, .block_bytes = 16 * kKiB})
      .extract(part.begin, part.size());
}

std::string_view version() { return EXSA_VERSION; }

}  // namespace exsa
