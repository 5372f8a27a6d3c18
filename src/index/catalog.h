#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "extmem/containers/paged_file.h"
#include "index/stored_index.h"
#include "util/span.h"

namespace exsa {

/// A place as users see it: within a record, and counted along its forward strand.
struct Locus {
  std::uint64_t record;
  std::uint64_t start;
  bool reverse;
};

/// The hash by which records are found by name.
std::uint64_t hash_name(std::string_view name);

/// Named, consecutive spans, kept on disk: records over positions, or sources over records.
class SpanTable {
 public:
  SpanTable(const DataFile& entries, const DataFile& names, MemoryBudget& budget,
            const Caching& caching);

  Span span(std::uint64_t row);
  std::string name(std::uint64_t row);
  /// The row whose span holds `value`. Asking for the same row or the next one costs no search.
  std::uint64_t row_of(std::uint64_t value) {
    if (!last_span_.contains(value)) search(value);
    return last_row_;
  }

 private:
  struct Entry {
    std::uint64_t begin;
    std::uint64_t name_offset;
  };
  void search(std::uint64_t value);
  std::uint64_t bisect(std::uint64_t value, std::uint64_t rows);

  PagedFile entries_;
  PagedFile names_;
  /// The ends that the first steps of `bisect` compare, in heap order, or zero until first read.
  /// They would each take a block of the cache, and evict one another.
  Buffer<std::uint64_t> first_ends_;
  std::uint64_t last_row_ = 0;
  Span last_span_;
};

/// One thread's access to the genomes and records of an index, which may number billions. If they
/// do not fit in the cache, go through them in ascending order.
///
/// Memory: `cache_bytes`, or less for a small table; none for files that are mapped.
class Catalog {
 public:
  static constexpr std::uint64_t kDefaultCache = 1024 * kKiB;

  Catalog(const StoredIndex& index, MemoryBudget& budget,
          std::uint64_t cache_bytes = kDefaultCache);

  /// The record's positions on the forward strand, without its separator.
  Span record(std::uint64_t record);
  /// The first word of its header, for tables in which the genome has a column of its own.
  std::string record_name(std::uint64_t record) { return records_.name(record); }
  /// Its name in all other output: `genome#name` if any two genomes share a record name.
  std::string display_name(std::uint64_t record);
  /// That name for formats that end a name at a blank: SAM, mummer's columns and FASTA headers.
  /// Blanks become `_`, and a genome that would then pass for another gets `_2`, `_3` and so on.
  std::string one_word_name(std::uint64_t record);

  /// The record of a position on either strand.
  std::uint64_t record_at(Position position) {
    return records_.row_of(shape_.forward_start(position, 1));
  }
  /// Where the `length` letters at `position`, on either strand, lie.
  Locus locate(Position position, std::uint64_t length);

  std::uint64_t genome_of(std::uint64_t record);
  /// A source is an input file, or the records that a genome delimiter has grouped. It is the
  /// genome, unless each record is one.
  std::uint64_t source_of(std::uint64_t record) { return sources_.row_of(record); }
  Span genome_records(std::uint64_t genome);
  std::string genome_name(std::uint64_t genome);
  /// Spelled as in `one_word_name`.
  std::string one_word_genome_name(std::uint64_t genome);

  /// Takes `name`, if only one record has it, or `genome#name` in either spelling. Failing
  /// that, this and `find_genome` take the name as `as_table_cell` spells it.
  std::optional<std::uint64_t> lookup_record(std::string_view name);
  /// These two throw UsageError with the nearest names.
  std::uint64_t find_record(std::string_view name);
  std::uint64_t find_genome(std::string_view name);

 private:
  std::optional<std::uint64_t> lookup_in(std::optional<std::string_view> source,
                                         std::string_view name);
  bool is_source_named(std::uint64_t source, std::string_view name);
  std::string one_word_source_name(std::uint64_t source);

  IndexShape shape_;
  SpanTable records_;
  SpanTable sources_;
  PagedFile hashes_;
  /// The sources whose one-word names need a number; found when first asked for.
  std::optional<std::map<std::uint64_t, std::string>> numbered_names_;
};

}  // namespace exsa
