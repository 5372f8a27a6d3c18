#include "index/one_word_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "util/user_text.h"

namespace exsa {
namespace {

/// A row whose name holds a blank, with the hash of its one-word spelling.
struct RespeltRow {
  std::uint64_t hash;
  std::uint64_t row;
};

/// Gathers the next such rows from `row` on, and sorts them by hash.
std::vector<RespeltRow> next_respelt_rows(SpanTable& table, std::uint64_t& row, std::uint64_t end) {
  constexpr std::size_t kMostAtOnce = 16'384;
  std::vector<RespeltRow> respelt;
  for (; row < end && respelt.size() < kMostAtOnce; ++row) {
    const std::string name = table.name(row);
    if (!is_one_word(name)) respelt.push_back({hash_name(as_one_word(name)), row});
  }
  std::ranges::sort(respelt, {}, &RespeltRow::hash);
  return respelt;
}

}  // namespace

std::map<std::uint64_t, std::string> number_clashing_words(SpanTable& table, std::uint64_t rows) {
  std::map<std::uint64_t, std::string> numbered;
  for (std::uint64_t next = 0; next < rows;) {
    const std::vector<RespeltRow> respelt = next_respelt_rows(table, next, rows);
    for (std::uint64_t row = 0; row < rows && !respelt.empty(); ++row) {
      const std::string name = table.name(row);
      const std::string word = as_one_word(name);
      const std::uint64_t hash = hash_name(word);
      for (const RespeltRow& other :
           std::span(std::ranges::lower_bound(respelt, hash, {}, &RespeltRow::hash),
                     std::ranges::upper_bound(respelt, hash, {}, &RespeltRow::hash))) {
        // If two names give one word, the row whose name is that word keeps it, or else the earlier
        // row. The other gets a number.
        const bool has_better_claim = name == word || row < other.row;
        if (has_better_claim && as_one_word(table.name(other.row)) == word)
          numbered.try_emplace(other.row);
      }
    }
  }

  const auto is_taken = [&](const std::string& word) {
    for (std::uint64_t row = 0; row < rows; ++row) {
      if (as_one_word(table.name(row)) == word) return true;
    }
    return std::ranges::any_of(numbered, [&](const auto& entry) { return entry.second == word; });
  };
  for (auto& [row, word] : numbered) {
    for (std::uint64_t suffix = 2; word.empty(); ++suffix) {
      std::string candidate = fmt::format("{}_{}", as_one_word(table.name(row)), suffix);
      if (!is_taken(candidate)) word = std::move(candidate);
    }
  }
  return numbered;
}

}  // namespace exsa
