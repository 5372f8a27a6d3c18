#include "api/find.h"

#include <algorithm>

#include "api/callback_sink.h"
#include "formats/output_guard.h"
#include "formats/pattern_tables.h"

namespace exsa {

void find_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                const std::function<void(const Named<PatternHit>&)>& visit,
                const Resources& resources) {
  Workspace workspace(resources);
  PatternSource source(patterns, options, index.stored().shape(), workspace);
  CallbackSink<PatternOccurrence> sink(visit);
  search_patterns(index.stored(), source, sink, workspace);
}

void count_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                 const std::function<void(const Named<std::uint64_t>&)>& visit,
                 const Resources& resources) {
  Workspace workspace(resources);
  PatternSource source(patterns, options, index.stored().shape(), workspace);
  CallbackSink<PatternTally> sink(visit);
  search_patterns(index.stored(), source, sink, workspace);
}

void count_by_genome(const Index& index, const PatternInput& patterns, const FindOptions& options,
                     const std::function<void(const Named<std::span<const std::uint64_t>>&)>& visit,
                     const Resources& resources) {
  Workspace workspace(resources);
  PatternSource source(patterns, options, index.stored().shape(), workspace);
  const Buffer<std::uint64_t> counts(workspace.memory(), index.genome_count());
  CallbackSink<PatternInGenome> sink([&](const Named<GenomeCount>& tally) {
    counts[tally.result.genome] = tally.result.count;
    if (tally.result.genome + 1 < counts.size()) return;
    visit({tally.query_name, tally.query_length, counts.first(counts.size())});
    std::ranges::fill(counts, 0);
  });
  search_patterns(index.stored(), source, sink, workspace);
}

void find(const Index& index, std::span<const std::string> patterns, const FindOptions& options,
          const std::function<void(const PatternHit&)>& visit, const Resources& resources) {
  find_named(
      index, {.patterns = patterns}, options,
      [&](const Named<PatternHit>& hit) { visit(hit.result); }, resources);
}

std::vector<std::uint64_t> count(const Index& index, std::span<const std::string> patterns,
                                 const FindOptions& options, const Resources& resources) {
  std::vector<std::uint64_t> counts;
  count_named(
      index, {.patterns = patterns}, options,
      [&](const Named<std::uint64_t>& named) { counts.push_back(named.result); }, resources);
  return counts;
}

void write_occurrences(const Index& index, const PatternInput& patterns, const FindOptions& options,
                       OccurrenceFormat format, const std::filesystem::path& output,
                       Workspace& workspace) {
  check_output_spares(output, patterns.file);
  Output file(output);
  PatternSource source(patterns, options, index.stored().shape(), workspace);
  if (format == OccurrenceFormat::bed) {
    OccurrenceBed bed(file);
    search_patterns(index.stored(), source, bed, workspace);
  } else if (format == OccurrenceFormat::counts) {
    PatternCountTable table(file);
    search_patterns(index.stored(), source, table, workspace);
  } else {
    PatternGenomeTable table(IndexReader(index, {.memory = workspace.memory_limit()}), file);
    search_patterns(index.stored(), source, table, workspace);
  }
  file.commit();
}

void write_occurrences(const Index& index, const PatternInput& patterns, const FindOptions& options,
                       OccurrenceFormat format, const std::filesystem::path& output,
                       const Resources& resources) {
  Workspace workspace(resources);
  write_occurrences(index, patterns, options, format, output, workspace);
}

}  // namespace exsa
