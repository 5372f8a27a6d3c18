#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "analysis/count_range.h"
#include "index/stored_index.h"

namespace exsa {

struct Kmer {
  static constexpr std::uint64_t kMostSpelled = 512;

  std::string_view letters;  ///< The first kMostSpelled of them; the text has the rest.
  Position position;         ///< Of one occurrence.
  std::uint64_t count;
};

/// Lists the k-mers in sorted order. On a both-strand index, a k-mer and its reverse complement are
/// one, spelled as the smaller of the two.
///
/// I/O:    Two reads of the arrays, in rounds that each read the text once. A round writes and
///         reads 14 bytes for each word of a k-mer, about two bytes a position in all.
/// Memory: Up to three quarters of what is left.
void list_kmers(const StoredIndex& index, std::uint64_t k, const CountRange& counts,
                Workspace& workspace, const std::function<void(const Kmer&)>& visit);

}  // namespace exsa
