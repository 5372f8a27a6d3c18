#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "exsa/index.h"
#include "exsa/named.h"
#include "exsa/resources.h"
#include "exsa/search.h"

namespace exsa {

/// Both primers read from 5' to 3'. Ambiguity codes stand for their bases.
struct PrimerPair {
  std::string name;  ///< If it is empty, the pair is named FORWARD/REVERSE.
  std::string forward;
  std::string reverse;
};

/// Pairs in memory; or else a table of any size with those three columns, or one whose primers are
/// paired by name (docs/input.md). The path "-" is standard input.
struct PrimerInput {
  std::span<const PrimerPair> pairs;
  std::filesystem::path file;
};

struct PcrOptions {
  unsigned mismatches = 0;          ///< In each primer, up to kMostPatternMismatches.
  std::uint64_t exact_end = 0;      ///< The last so many letters of each primer allow none.
  std::uint64_t max_length = 5000;  ///< Of a product.
};

/// A site of one primer, and at or after its end a reversed site of the other, in one record.
/// The product includes both, and whatever lies between.
struct PcrProduct {
  std::size_t pair = 0;  ///< Its place among the pairs.
  std::uint64_t record = 0;
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  bool reverse = false;     ///< The forward primer matches the reverse strand.
  unsigned mismatches = 0;  ///< Of both primers together.

  bool operator==(const PcrProduct&) const = default;
};

/// Visits the products in a DNA index by pair, record, start and end, with the pair's name and the
/// length of its forward primer. Calls come one at a time, from any thread. At the end, the
/// observer gets a notice of why a pair gave no product.
void find_products(const Index& index, const PrimerInput& primers, const PcrOptions& options,
                   const std::function<void(const Named<PcrProduct>&)>& visit,
                   const Resources& resources = {});

}  // namespace exsa
