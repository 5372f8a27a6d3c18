#include "support/naive_arrays.h"

#include <algorithm>

#include "index/branch_table.h"
#include "index/lcp_reader.h"

namespace exsa::test {

Arrays naive_arrays(std::string_view text, Alphabet alphabet) {
  const LetterCodes& codes = LetterCodes::of(alphabet);
  std::vector<std::string_view> suffix(text.size());
  Arrays arrays;
  for (std::size_t position = text.size(), end = position; position-- > 0;) {
    if (!LetterCodes::is_letter(codes.code(text[position]))) end = position;
    suffix[position] = text.substr(position, end - position);
  }
  for (std::size_t position = 0; position < text.size(); ++position) {
    if (!suffix[position].empty()) arrays.suffixes.push_back(position);
  }
  std::ranges::stable_sort(arrays.suffixes, {}, [&](std::uint64_t at) { return suffix[at]; });

  std::string_view previous;
  for (const std::uint64_t position : arrays.suffixes) {
    arrays.lcp.push_back(std::ranges::mismatch(previous, suffix[position]).in1 - previous.begin());
    previous = suffix[position];
  }
  return arrays;
}

std::vector<unsigned> naive_branches(std::string_view text, Alphabet alphabet) {
  const Arrays arrays = naive_arrays(text, alphabet);
  std::vector<unsigned> branches;
  for (std::size_t rank = 0; rank < arrays.lcp.size(); ++rank) {
    const std::uint8_t code =
        LetterCodes::of(alphabet).code(text[arrays.suffixes[rank] + arrays.lcp[rank]]);
    branches.push_back(LetterCodes::is_letter(code) ? code : 0);
  }
  return branches;
}

std::vector<unsigned> stored_branches(const StoredIndex& index) {
  MemoryBudget budget(kMiB);
  BranchReader reader(index, budget, Caching::sequential());
  std::vector<unsigned> branches;
  for (Rank rank = 0; rank < index.shape().suffix_count; ++rank) branches.push_back(reader[rank]);
  return branches;
}

Arrays stored_arrays(const std::filesystem::path& index) {
  const StoredIndex stored = StoredIndex::open(index);
  MemoryBudget budget(kMiB);
  SuffixArrayReader suffixes = stored.suffix_array(budget, Caching::sequential());
  LcpReader lcp(stored, budget, Caching::sequential());
  Arrays arrays;
  for (Rank rank = 0; rank < stored.shape().suffix_count; ++rank) {
    arrays.suffixes.push_back(suffixes[rank]);
    arrays.lcp.push_back(lcp[rank]);
  }
  return arrays;
}

}  // namespace exsa::test
