#include "analysis/kmers/kmer_table.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

using KmerCounts = Buffer<std::uint64_t>;

/// For the reader of the text.
constexpr std::uint64_t kKmerScanMemory = 512 * kKiB;

/// Calls `visit(position, code)` for the k-mers that start before `end`.
template <class Visitor>
void for_each_coded_kmer(TextReader& text, Position end, std::uint64_t k, const Progress& progress,
                         Visitor&& visit) {
  Pacer pacer(progress, {0, end});
  text.for_each_stretch(0, end, [&](Position position, Position stretch_end) {
    for (; position + k <= stretch_end; ++position) {
      visit(position, text.word(position) >> (64 - 2 * k));
      pacer.reach(position);
    }
  });
}

/// Lets the k-mers of `counts` differ at one more place, whose base steps by `stride` in the table.
/// A k-mer with another base there has spent a mismatch, so its count comes from
/// `fewer_mismatches`.
void allow_mismatch_at(std::uint64_t stride, const KmerCounts& fewer_mismatches,
                       const KmerCounts& counts) {
  for (std::uint64_t block = 0; block < counts.size(); block += 4 * stride) {
    for (std::uint64_t first = block; first < block + stride; ++first) {
      std::uint64_t all_bases = 0;
      for (unsigned base = 0; base < 4; ++base)
        all_bases += fewer_mismatches[first + base * stride];
      for (unsigned base = 0; base < 4; ++base) {
        counts[first + base * stride] += all_bases - fewer_mismatches[first + base * stride];
      }
    }
  }
}

}  // namespace

bool does_kmer_table_pay(const MappabilityOptions& options, double comparisons,
                         const Scatter& counts, Workspace& workspace) {
  const double entries = std::pow(4, options.k) * (options.mismatches + 1);
  const std::uint64_t memory = workspace.buffer_bytes(
      subtract_or_zero(workspace.memory().available(), counts.writer_memory() + kKmerScanMemory));
  return entries * sizeof(std::uint64_t) <= static_cast<double>(memory) &&
         entries * static_cast<double>(options.k) <= comparisons;
}

void count_by_kmer_table(const StoredIndex& index, const MappabilityOptions& options,
                         Scatter& counts, Workspace& workspace, const Progress& progress) {
  const std::uint64_t k = options.k;
  TextReader text(index.text(), workspace.memory(), Caching::sequential());
  // Table m counts the occurrences that have up to m mismatches, all at the places allowed so far.
  std::vector<KmerCounts> tables;
  while (tables.size() <= options.mismatches) {
    tables.emplace_back(workspace.memory(), std::uint64_t{1} << 2 * k);
  }
  for_each_coded_kmer(text, text.length(), k, part_of(progress, 0, 0.4),
                      [&](Position, std::uint64_t code) { ++tables[0][code]; });
  for (const KmerCounts& table : std::span(tables).subspan(1)) {
    std::ranges::copy(tables[0], table.begin());
  }
  for (std::uint64_t place = 0; place < k; ++place) {
    for (unsigned mismatches = options.mismatches; mismatches > 0; --mismatches) {
      allow_mismatch_at(std::uint64_t{1} << 2 * place, tables[mismatches - 1], tables[mismatches]);
      progress(std::lerp(0.4, 0.6, share(place, k)));
    }
  }
  Scatter::Writer writer(counts, counts.writer_memory());
  for_each_coded_kmer(
      text, index.shape().forward_length(), k, part_of(progress, 0.6, 1),
      [&](Position position, std::uint64_t code) { writer.assign(position, tables.back()[code]); });
  writer.finish();
}

}  // namespace exsa
