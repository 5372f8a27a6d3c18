#include "search/mems/query_sources.h"

#include <fmt/format.h>

#include <memory>
#include <string>

#include "exsa/error.h"
#include "io/sequence/query_reader.h"
#include "search/query_input.h"

namespace exsa {
namespace {

void add_folded_query(std::string_view query, std::uint64_t number, const LetterCodes& codes,
                      QueryBatch& batch) {
  constexpr std::size_t kLettersAtOnce = 32 * kKiB;
  batch.begin_query("");
  for (std::size_t done = 0; done < query.size(); done += kLettersAtOnce) {
    std::string piece(query.substr(done, kLettersAtOnce));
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

}  // namespace

QuerySource queries_in_memory(std::span<const std::string_view> queries, Alphabet alphabet) {
  const auto added = std::make_shared<std::size_t>(0);
  const auto add_next = [queries, alphabet, added](QueryBatch& batch) {
    if (*added == queries.size()) return false;
    add_folded_query(queries[*added], *added, LetterCodes::of(alphabet), batch);
    ++*added;
    return true;
  };
  return {add_next, [queries, added] { return share(*added, queries.size()); }};
}

QuerySource queries_in_file(const std::filesystem::path& path, Alphabet alphabet,
                            Workspace& workspace) {
  const auto reader = std::make_shared<QueryReader>(path, alphabet, query_input_options(workspace),
                                                    kAllOnes, Headerless::one_record);
  const auto decoder = std::make_shared<MemoryLease>(workspace.memory(), reader->decoder_memory());
  const auto add_next = [reader, decoder](QueryBatch& batch) {
    if (!reader->next_record()) return false;
    batch.begin_query(reader->name());
    for (std::string_view piece; !(piece = reader->next_letters()).empty();) batch.append(piece);
    batch.end_query();
    return true;
  };
  return {add_next, [reader] { return reader->share_read(); }};
}

}  // namespace exsa
