#include "index/catalog.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "index/one_word_names.h"
#include "util/nearest_names.h"
#include "util/setting.h"
#include "util/table_names.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// The first of `count` rows for which `is_before` fails.
template <class Predicate>
std::uint64_t partition_point(std::uint64_t count, Predicate is_before) {
  std::uint64_t low = 0;
  while (low < count) {
    const std::uint64_t middle = (low + count) / 2;
    if (is_before(middle)) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

/// For each of the two files of the records. A large cache is asked for by a caller that jumps
/// between records; if they overflow it all the same, most reads miss, and should be short.
Caching record_caching(const StoredIndex& index, std::uint64_t cache_bytes) {
  const std::uint64_t bytes = cache_bytes / 5 * 2;
  const bool misses_often =
      cache_bytes > Catalog::kDefaultCache && index.file(Part::records).size() > bytes;
  return misses_often ? Caching::random(bytes) : Caching{.bytes = bytes, .block_bytes = 16 * kKiB};
}

[[noreturn]] void throw_unknown(std::string_view kind, std::string_view name,
                                const NearestNames& nearest) {
  throw UsageError(fmt::format("the index has no {} '{}'; did you mean {}?{}", kind, name,
                               nearest.list(),
                               settings_are_flags() ? " exsa info lists them" : ""));
}

}  // namespace

std::uint64_t hash_name(std::string_view name) { return checksum(std::as_bytes(std::span(name))); }

SpanTable::SpanTable(const DataFile& entries, const DataFile& names, MemoryBudget& budget,
                     const Caching& caching)
    : entries_(entries, budget, caching),
      names_(names, budget, caching),
      first_ends_(budget, std::min(entries.size() / kPageBytes, caching.bytes / 512)) {}

Span SpanTable::span(std::uint64_t row) {
  const auto pair = load<std::array<Entry, 2>>(entries_.at(row * sizeof(Entry)));
  return {pair[0].begin, pair[1].begin};
}

std::string SpanTable::name(std::uint64_t row) {
  const auto pair = load<std::array<Entry, 2>>(entries_.at(row * sizeof(Entry)));
  if (pair[1].name_offset < pair[0].name_offset || pair[1].name_offset > names_.size()) {
    entries_.file().throw_damaged(row * sizeof(Entry));
  }
  std::string name(pair[1].name_offset - pair[0].name_offset, '\0');
  names_.copy(pair[0].name_offset, std::as_writable_bytes(std::span(name)));
  return name;
}

std::uint64_t SpanTable::bisect(std::uint64_t value, std::uint64_t rows) {
  std::uint64_t step = 1;
  return partition_point(rows, [&](std::uint64_t row) {
    const bool is_kept = step < first_ends_.size();
    if (is_kept && first_ends_[step] == 0) first_ends_[step] = span(row).end;
    const bool is_before = (is_kept ? first_ends_[step] : span(row).end) <= value;
    step = 2 * step + is_before;
    return is_before;
  });
}

void SpanTable::search(std::uint64_t value) {
  const std::uint64_t rows = entries_.size() / sizeof(Entry) - 1;
  std::uint64_t row = last_row_ + 1;
  if (row >= rows || !span(row).contains(value)) row = bisect(value, rows);
  if (row == rows) entries_.file().throw_damaged(row * sizeof(Entry));
  last_span_ = span(row);
  last_row_ = row;
}

Catalog::Catalog(const StoredIndex& index, MemoryBudget& budget, std::uint64_t cache_bytes)
    : shape_(index.shape()),
      records_(index.file(Part::records), index.file(Part::record_names), budget,
               record_caching(index, cache_bytes)),
      sources_(index.file(Part::sources), index.file(Part::source_names), budget,
               {.bytes = cache_bytes / 14, .block_bytes = 16 * kKiB}),
      hashes_(index.file(Part::record_hashes), budget, Caching::random(cache_bytes / 20)) {}

Span Catalog::record(std::uint64_t record) {
  const Span with_separator = records_.span(record);
  return {with_separator.begin, with_separator.end - 1};
}

std::string Catalog::display_name(std::uint64_t record) {
  if (!shape_.qualified_names) return record_name(record);
  return sources_.name(source_of(record)) + '#' + record_name(record);
}

std::string Catalog::one_word_name(std::uint64_t record) {
  if (!shape_.qualified_names) return record_name(record);
  return one_word_source_name(source_of(record)) + '#' + record_name(record);
}

std::string Catalog::one_word_source_name(std::uint64_t source) {
  std::string name = sources_.name(source);
  if (is_one_word(name)) return name;
  if (!numbered_names_) numbered_names_ = number_clashing_words(sources_, shape_.source_count);
  const auto numbered = numbered_names_->find(source);
  return numbered == numbered_names_->end() ? as_one_word(name) : numbered->second;
}

bool Catalog::is_source_named(std::uint64_t source, std::string_view name) {
  return sources_.name(source) == name || one_word_source_name(source) == name;
}

Locus Catalog::locate(Position position, std::uint64_t length) {
  const Position start = shape_.forward_start(position, length);
  const std::uint64_t row = records_.row_of(start);
  return {.record = row,
          .start = start - records_.span(row).begin,
          .reverse = position >= shape_.forward_length()};
}

std::uint64_t Catalog::genome_of(std::uint64_t record) {
  return shape_.genome_per_record ? record : source_of(record);
}

Span Catalog::genome_records(std::uint64_t genome) {
  return shape_.genome_per_record ? Span{genome, genome + 1} : sources_.span(genome);
}

std::string Catalog::genome_name(std::uint64_t genome) {
  return shape_.genome_per_record ? display_name(genome) : sources_.name(genome);
}

std::string Catalog::one_word_genome_name(std::uint64_t genome) {
  return shape_.genome_per_record ? one_word_name(genome) : one_word_source_name(genome);
}

std::optional<std::uint64_t> Catalog::lookup_in(std::optional<std::string_view> source,
                                                std::string_view name) {
  const std::uint64_t hash = hash_name(name) >> 32;
  const auto hash_at = [&](std::uint64_t at) { return hashes_.get<std::uint64_t>(at) >> 32; };
  std::optional<std::uint64_t> found;
  for (std::uint64_t at = partition_point(shape_.record_count,
                                          [&](std::uint64_t row) { return hash_at(row) < hash; });
       at < shape_.record_count && hash_at(at) == hash; ++at) {
    const std::uint64_t record = hashes_.get<std::uint64_t>(at) & low_bits(32);
    if ((source && !is_source_named(source_of(record), *source)) || record_name(record) != name) {
      continue;
    }
    if (found) return std::nullopt;
    found = record;
  }
  return found;
}

std::optional<std::uint64_t> Catalog::lookup_record(std::string_view name) {
  // Whatever reading the index prints comes first, as names may themselves hold '#'.
  const auto plain = lookup_in(std::nullopt, name);
  if (plain && !shape_.qualified_names) return plain;
  for (std::size_t at = name.find('#'); at != name.npos; at = name.find('#', at + 1)) {
    if (const auto found = lookup_in(name.substr(0, at), name.substr(at + 1))) return found;
  }
  const std::string_view spelled = name_in_table_cell(name);
  return plain || spelled == name ? plain : lookup_record(spelled);
}

std::uint64_t Catalog::find_record(std::string_view name) {
  if (const auto found = lookup_record(name)) return *found;
  NearestNames nearest(name);
  NearestNames namesakes(name);
  for (std::uint64_t record = 0; record < shape_.record_count; ++record) {
    (record_name(record) == name ? namesakes : nearest).consider(display_name(record));
  }
  if (namesakes.list().empty()) throw_unknown("record", name, nearest);
  throw UsageError(fmt::format("several genomes have a record '{}'; say which, as in {}", name,
                               namesakes.list()));
}

std::uint64_t Catalog::find_genome(std::string_view name) {
  if (shape_.genome_per_record) return find_record(name);
  for (std::uint64_t genome = 0; genome < shape_.source_count; ++genome) {
    if (is_source_named(genome, name)) return genome;
  }
  if (const std::string_view spelled = name_in_table_cell(name); spelled != name) {
    return find_genome(spelled);
  }
  NearestNames nearest(name);
  for (std::uint64_t genome = 0; genome < shape_.source_count; ++genome) {
    nearest.consider(sources_.name(genome));
  }
  throw_unknown("genome", name, nearest);
}

}  // namespace exsa
