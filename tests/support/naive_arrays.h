#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"

namespace exsa::test {

struct Arrays {
  std::vector<std::uint64_t> suffixes;
  std::vector<std::uint64_t> lcp;

  bool operator==(const Arrays&) const = default;
};

/// The arrays of a text, straight from their definition.
Arrays naive_arrays(std::string_view text, Alphabet alphabet = Alphabet::dna);

Arrays stored_arrays(const std::filesystem::path& index);

}  // namespace exsa::test
