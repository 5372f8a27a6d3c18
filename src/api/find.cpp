#include "api/find.h"

#include "api/callback_sink.h"
#include "formats/output_guard.h"
#include "formats/pattern_tables.h"

namespace exsa {

void find_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                const std::function<void(const Named<PatternHit>&)>& visit,
                const Resources& resources) {
  Workspace workspace(resources);
  PatternSource source(patterns, options, index.alphabet(), workspace);
  CallbackSink<PatternOccurrence> sink(visit);
  locate_patterns(index.stored(), source, options, sink, workspace);
}

void count_named(const Index& index, const PatternInput& patterns, const FindOptions& options,
                 const std::function<void(const Named<std::uint64_t>&)>& visit,
                 const Resources& resources) {
  Workspace workspace(resources);
  PatternSource source(patterns, options, index.alphabet(), workspace);
  CallbackSink<PatternTally> sink(visit);
  count_patterns(index.stored(), source, options, sink, workspace);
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

void write_occurrences(const StoredIndex& index, const PatternInput& patterns,
                       const FindOptions& options, OccurrenceFormat format,
                       const std::filesystem::path& output, Workspace& workspace) {
  check_output_spares(output, patterns.file);
  Output file(output);
  PatternSource source(patterns, options, index.shape().alphabet, workspace);
  if (format == OccurrenceFormat::bed) {
    OccurrenceBed bed(file);
    locate_patterns(index, source, options, bed, workspace);
  } else {
    PatternCountTable table(file);
    count_patterns(index, source, options, table, workspace);
  }
  file.commit();
}

void write_occurrences(const Index& index, const PatternInput& patterns, const FindOptions& options,
                       OccurrenceFormat format, const std::filesystem::path& output,
                       const Resources& resources) {
  Workspace workspace(resources);
  write_occurrences(index.stored(), patterns, options, format, output, workspace);
}

}  // namespace exsa
