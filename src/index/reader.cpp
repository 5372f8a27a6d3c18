#include "exsa/reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "exsa/error.h"
#include "exsa/info.h"
#include "extmem/memory/plan.h"
#include "index/bounds.h"
#include "index/catalog.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// The memory limit over a reader's part of it, as exsa/reader.h states.
constexpr std::uint64_t kLimitPerReader = 6;
constexpr Caching kReaderTextCaching{.bytes = 256 * kKiB, .block_bytes = 16 * kKiB};
/// A block of each of a Catalog's files, which is the most that one record or genome brings in.
constexpr std::uint64_t kCatalogBlocksBytes = 128 * kKiB;

/// What a Catalog holds once it has read all of its files. A cached block comes with a page of
/// slack, which doubles the hashes and adds under a third to the rest.
std::uint64_t whole_catalog_bytes(const StoredIndex& index) {
  std::uint64_t bytes = 0;
  for (const Part part : {Part::records, Part::record_names, Part::sources, Part::source_names}) {
    bytes += index.file(part).size() / 3 * 4;
  }
  return bytes + 2 * index.file(Part::record_hashes).size() + kCatalogBlocksBytes;
}

}  // namespace

MemoryLease room_for_reader(const StoredIndex& index, Workspace& workspace,
                            std::uint64_t most_records) {
  const std::uint64_t records = std::min(most_records, index.shape().record_count);
  const std::uint64_t catalog_bytes =
      std::min(whole_catalog_bytes(index), records * kCatalogBlocksBytes);
  const std::uint64_t most = std::min(workspace.memory_limit() / kLimitPerReader,
                                      kReaderTextCaching.bytes + catalog_bytes);
  return {workspace.memory(),
          MemoryPlan(workspace, {{"the caller's reader", 3, 0, most}, {"the call", 1}}).first()};
}

MemoryLease room_for_genome_names(const StoredIndex& index, Workspace& workspace,
                                  const std::vector<std::string>& genomes) {
  return room_for_reader(index, workspace,
                         genomes.empty() ? index.shape().genome_count() : genomes.size());
}

struct IndexReader::Caches {
  Caches(Index opened, std::uint64_t bytes)
      : index(std::move(opened)),
        shape(index.stored().shape()),
        budget(bytes),
        text(index.stored().text(), budget, kReaderTextCaching),
        catalog(
            index.stored(), budget,
            MemoryPlan(budget.available(), {{"the caches", 31}, {"their rounding to blocks", 1}})
                .first()) {}

  std::uint64_t record(std::uint64_t number) const { return checked_record(shape, number); }
  std::uint64_t genome(std::uint64_t number) const { return checked_genome(shape, number); }

  Index index;
  IndexShape shape;
  MemoryBudget budget;
  TextReader text;
  Catalog catalog;
};

IndexReader::IndexReader(const Index& index, const Resources& resources)
    : caches_(std::make_unique<Caches>(index,
                                       effective_resources(resources).memory / kLimitPerReader)) {}

IndexReader::IndexReader(IndexReader&& other) noexcept = default;
IndexReader& IndexReader::operator=(IndexReader&& other) noexcept = default;
IndexReader::~IndexReader() = default;

const Index& IndexReader::index() const { return caches_->index; }

std::string IndexReader::record_name(std::uint64_t record) {
  return caches_->catalog.display_name(caches_->record(record));
}

std::string IndexReader::one_word_record_name(std::uint64_t record) {
  return caches_->catalog.one_word_name(caches_->record(record));
}

std::string IndexReader::bare_record_name(std::uint64_t record) {
  return caches_->catalog.record_name(caches_->record(record));
}

std::uint64_t IndexReader::record_length(std::uint64_t record) {
  return caches_->catalog.record(caches_->record(record)).size();
}

std::uint64_t IndexReader::record_offset(std::uint64_t record) {
  return caches_->catalog.record(caches_->record(record)).begin;
}

std::uint64_t IndexReader::genome_of(std::uint64_t record) {
  return caches_->catalog.genome_of(caches_->record(record));
}

std::string IndexReader::genome_name(std::uint64_t genome) {
  return caches_->catalog.genome_name(caches_->genome(genome));
}

std::string IndexReader::one_word_genome_name(std::uint64_t genome) {
  return caches_->catalog.one_word_genome_name(caches_->genome(genome));
}

GenomeInfo IndexReader::genome(std::uint64_t genome) {
  Catalog& catalog = caches_->catalog;
  const Span records = catalog.genome_records(caches_->genome(genome));
  const Span positions{catalog.record(records.begin).begin, catalog.record(records.end - 1).end};
  return {.name = catalog.genome_name(genome),
          .first_record = records.begin,
          .record_count = records.size(),
          .length = positions.size() - (records.size() - 1)};
}

std::uint64_t IndexReader::find_record(std::string_view name) {
  return caches_->catalog.find_record(name);
}

std::uint64_t IndexReader::find_genome(std::string_view name) {
  return caches_->catalog.find_genome(name);
}

TextPlace IndexReader::locate(std::uint64_t position, std::uint64_t length) {
  // A string ends before the separator that ends the text.
  const std::uint64_t text_length = caches_->shape.text_length;
  if (length > 0 && position < text_length && length < text_length - position) {
    const Locus locus = caches_->catalog.locate(position, length);
    if (locus.start + length <= caches_->catalog.record(locus.record).size()) {
      return {.record = locus.record, .start = locus.start, .reverse = locus.reverse};
    }
  }
  throw UsageError(
      fmt::format("no record has {} letters at position {} of the text", length, position));
}

std::string IndexReader::extract(std::uint64_t record, std::uint64_t start, std::uint64_t end) {
  const Span part = checked_part(caches_->catalog, caches_->record(record), start, end);
  return caches_->text.extract(part.begin, part.size());
}

std::string IndexReader::text(std::uint64_t begin, std::uint64_t end) {
  if (begin > end || end > caches_->shape.text_length) {
    throw UsageError(fmt::format("{} to {} is not inside the text, which has {} positions", begin,
                                 end, caches_->shape.text_length));
  }
  return caches_->text.extract(begin, end - begin);
}

}  // namespace exsa
