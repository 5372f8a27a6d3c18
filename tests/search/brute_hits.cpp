#include "search/brute_hits.h"

#include <algorithm>
#include <map>

#include "util/letter_codes.h"

namespace exsa::test {
namespace {

/// For each place of the query, a table of 256 costs: 0 to match, 1 to differ, and 9 for what
/// cannot be.
std::string costs_of(const std::string& query, bool iupac, ExactEnds exact) {
  const std::map<char, std::string> codes{{'R', "AG"},  {'Y', "CT"},  {'K', "GT"},  {'M', "AC"},
                                          {'S', "CG"},  {'W', "AT"},  {'B', "CGT"}, {'D', "AGT"},
                                          {'H', "ACT"}, {'V', "ACG"}, {'N', "ACGT"}};
  std::string costs(256 * query.size(), 9);
  for (std::size_t at = 0; at < query.size(); ++at) {
    const std::string bases =
        iupac && codes.contains(query[at]) ? codes.at(query[at]) : query.substr(at, 1);
    const char mismatch = at < exact.start || at + exact.end >= query.size() ? 9 : 1;
    for (const char base : {'A', 'C', 'G', 'T'}) {
      costs[256 * at + base] = bases.find(base) == bases.npos ? mismatch : '\0';
    }
  }
  return costs;
}

}  // namespace

std::vector<std::string> records_of(const Collection& collection) {
  std::vector<std::string> records;
  for (const auto& genome : collection) records.insert(records.end(), genome.begin(), genome.end());
  return records;
}

std::vector<BruteHit> brute_hits(const std::vector<std::string>& records, const std::string& query,
                                 unsigned most_mismatches, bool iupac, ExactEnds exact) {
  std::vector<BruteHit> hits;
  const std::size_t length = query.size();
  for (const bool reverse : {false, true}) {
    const std::string table =
        reverse ? costs_of(reverse_complement(query), iupac, {exact.end, exact.start})
                : costs_of(query, iupac, exact);
    const char* costs = table.data();
    for (std::size_t record = 0; record < records.size() && length > 0; ++record) {
      const char* text = records[record].data();
      for (std::size_t start = 0, size = records[record].size(); start + length <= size; ++start) {
        unsigned mismatches = 0;
        for (std::size_t at = 0; at < length && mismatches <= most_mismatches; ++at) {
          mismatches += costs[256 * at + text[start + at]];
        }
        if (mismatches <= most_mismatches) hits.push_back({mismatches, record, start, reverse});
      }
    }
  }
  std::sort(hits.begin(), hits.end());
  return hits;
}

std::string sample_query(std::mt19937_64& random, const std::string& text, std::size_t length,
                         unsigned changes, std::string_view replacements) {
  std::string query = text.substr(random() % text.size(), length);
  // Breaks are stored as A, which a query must still not match.
  std::replace(query.begin(), query.end(), '\n', 'A');
  if (random() % 2 == 0) std::replace(query.begin(), query.end(), 'N', 'A');
  for (std::uint64_t left = random() % (changes + 1); left > 0; --left) {
    query[random() % query.size()] = replacements[random() % replacements.size()];
  }
  return random() % 2 == 0 ? query : reverse_complement(query);
}

}  // namespace exsa::test
