#include <fmt/format.h>

#include <string>

#include "exsa/error.h"
#include "exsa/mems.h"
#include "io/sequence/record_reader.h"
#include "search/mems/matching.h"

namespace exsa {
namespace {

void add_query(std::string_view query, std::uint64_t number, const LetterCodes& codes,
               QueryBatch& batch) {
  constexpr std::size_t kPiece = 32 * kKiB;
  batch.begin_query("");
  for (std::size_t done = 0; done < query.size(); done += kPiece) {
    std::string piece(query.substr(done, kPiece));
    for (char& character : piece) {
      if (codes.code(character) == LetterCodes::kForeign) {
        throw UsageError(fmt::format("query {}: {}", number,
                                     describe_foreign_letter(character, codes.alphabet())));
      }
      character = codes.fold(character);
    }
    batch.append(piece);
  }
  batch.end_query();
}

QuerySource source_of(std::span<const std::string_view> queries, const LetterCodes& codes) {
  return [queries, &codes](QueryBatch& batch) {
    const std::uint64_t number = batch.first_number() + batch.size();
    if (number < queries.size()) add_query(queries[number], number, codes, batch);
    return number < queries.size();
  };
}

}  // namespace

void find_mems(const Index& index, std::span<const std::string_view> queries,
               const MemOptions& options, const std::function<void(const Mem&)>& report,
               const Resources& resources) {
  Workspace workspace(resources);
  match_queries(index.stored(), source_of(queries, index.stored().codes()), options, workspace,
                {.begin = [](const QueryStrand&) {}, .add = report});
}

void find_matching_statistics(const Index& index, std::span<const std::string_view> queries,
                              bool forward_only,
                              const std::function<void(const MatchingStatistic&)>& report,
                              const Resources& resources) {
  std::uint64_t query = 0;
  const auto begin = [&](const QueryStrand& strand) { query = strand.query; };
  const auto add = [&](Span starts, std::uint64_t end) {
    for (std::uint64_t start = starts.begin; start < starts.end; ++start) {
      report({query, start, subtract_or_zero(end, start)});
    }
  };
  Workspace workspace(resources);
  measure_queries(index.stored(), source_of(queries, index.stored().codes()), forward_only,
                  workspace, {begin, add});
}

}  // namespace exsa
