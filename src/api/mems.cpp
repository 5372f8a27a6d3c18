#include "exsa/mems.h"

#include "formats/mem_tables.h"
#include "formats/output_guard.h"
#include "search/mems/query_sources.h"

namespace exsa {
namespace {

/// Calls `visit(strand, statistic)` for each position of each query.
template <class Visitor>
void visit_statistics(const Index& index, const QuerySource& source, bool forward_only,
                      Workspace& workspace, Visitor visit) {
  QueryStrand strand{};
  const auto add = [&](Span starts, std::uint64_t end) {
    for (std::uint64_t start = starts.begin; start < starts.end; ++start) {
      visit(strand, MatchingStatistic{strand.query, start, subtract_or_zero(end, start)});
    }
  };
  measure_queries(index.stored(), source, forward_only, workspace,
                  {.begin = [&](const QueryStrand& next) { strand = next; }, .add = add});
}

}  // namespace

void find_mems(const Index& index, std::span<const std::string_view> queries,
               const MemOptions& options, const std::function<void(const Mem&)>& report,
               const Resources& resources) {
  Workspace workspace(resources);
  match_queries(index.stored(), queries_in_memory(queries, index.alphabet()), options, workspace,
                {.begin = [](const QueryStrand&) {}, .add = report});
}

void find_named_mems(const Index& index, const std::filesystem::path& queries,
                     const MemOptions& options,
                     const std::function<void(const Named<Mem>&)>& report,
                     const Resources& resources) {
  Workspace workspace(resources);
  QueryStrand strand{};
  match_queries(index.stored(), queries_in_file(queries, index.alphabet(), workspace), options,
                workspace,
                {.begin = [&](const QueryStrand& next) { strand = next; },
                 .add =
                     [&](const Mem& mem) {
                       report({strand.name, strand.length, mem});
                     }});
}

void write_mems(const Index& index, const std::filesystem::path& queries, const MemOptions& options,
                MemFormat format, const std::filesystem::path& output, const Resources& resources) {
  Workspace workspace(resources);
  check_output_spares(output, queries);
  Output file(output);
  const QuerySource source = queries_in_file(queries, index.alphabet(), workspace);
  MemWriter writer(index.stored(), format, workspace.memory(), file);
  match_queries(index.stored(), source, options, workspace,
                {.begin = [&](const QueryStrand& strand) { writer.begin(strand); },
                 .add = [&](const Mem& mem) { writer.add(mem); }});
  file.commit();
}

void find_matching_statistics(const Index& index, std::span<const std::string_view> queries,
                              bool forward_only,
                              const std::function<void(const MatchingStatistic&)>& report,
                              const Resources& resources) {
  Workspace workspace(resources);
  visit_statistics(
      index, queries_in_memory(queries, index.alphabet()), forward_only, workspace,
      [&](const QueryStrand&, const MatchingStatistic& statistic) { report(statistic); });
}

void find_named_matching_statistics(
    const Index& index, const std::filesystem::path& queries, bool forward_only,
    const std::function<void(const Named<MatchingStatistic>&)>& report,
    const Resources& resources) {
  Workspace workspace(resources);
  visit_statistics(index, queries_in_file(queries, index.alphabet(), workspace), forward_only,
                   workspace, [&](const QueryStrand& strand, const MatchingStatistic& statistic) {
                     report({strand.name, strand.length, statistic});
                   });
}

void write_matching_statistics(const Index& index, const std::filesystem::path& queries,
                               bool forward_only, const std::filesystem::path& output,
                               const Resources& resources) {
  Workspace workspace(resources);
  check_output_spares(output, queries);
  Output file(output);
  std::string_view name;
  const auto add = [&](Span starts, std::uint64_t end) {
    write_statistic_rows(name, starts, end, file);
  };
  measure_queries(index.stored(), queries_in_file(queries, index.alphabet(), workspace),
                  forward_only, workspace,
                  {.begin = [&](const QueryStrand& strand) { name = strand.name; }, .add = add});
  file.commit();
}

}  // namespace exsa
