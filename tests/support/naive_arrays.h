#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"
#include "index/stored_index.h"

namespace exsa::test {

struct Arrays {
  std::vector<std::uint64_t> suffixes;
  std::vector<std::uint64_t> lcp;

  bool operator==(const Arrays&) const = default;
};

/// The arrays of a text, straight from their definition.
Arrays naive_arrays(std::string_view text, Alphabet alphabet = Alphabet::dna);

/// For each rank, the code of the letter at which its suffix parts from the one before.
std::vector<unsigned> naive_branches(std::string_view text, Alphabet alphabet = Alphabet::dna);

std::vector<unsigned> stored_branches(const StoredIndex& index);
Arrays stored_arrays(const std::filesystem::path& index);

}  // namespace exsa::test
