#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "exsa/index.h"
#include "exsa/resources.h"

// Counts of k-mers, for any k from 1 up. On a both-strand index, a k-mer and its reverse complement
// are one, spelled as the smaller of the two.

namespace exsa {

struct KmerOptions {
  std::uint64_t k = 0;
  std::uint64_t min_count = 1;
  std::optional<std::uint64_t> max_count;
  /// Cuts `Kmer::letters` short, for a k so large that a k-mer should not be held in memory.
  std::optional<std::uint64_t> max_letters;
};

struct Kmer {
  std::string letters;
  std::uint64_t count = 0;
  std::uint64_t position = 0;  ///< Of one occurrence, for `IndexReader::text` and `locate`.
};

/// Lists the k-mers in sorted order, on the calling thread.
void list_kmers(const Index& index, const KmerOptions& options,
                const std::function<void(const Kmer&)>& visit, const Resources& resources = {});

/// Takes a k-mer and its count in each genome. The counts are valid during the call.
using KmerByGenomeVisitor = std::function<void(const Kmer&, std::span<const std::uint64_t> counts)>;

/// The same k-mers, with their counts by genome. The bounds of `options` are on the sum.
void list_kmers_by_genome(const Index& index, const KmerOptions& options,
                          const KmerByGenomeVisitor& visit, const Resources& resources = {});

struct SpectrumOptions {
  std::uint64_t k = 0;
  std::uint64_t min_count = 1;
  std::optional<std::uint64_t> max_count;
  std::uint64_t highest = 10000;  ///< All higher counts are pooled as `highest + 1`.
};

/// How many distinct k-mers occur `count` times.
struct SpectrumPoint {
  std::uint64_t count = 0;
  std::uint64_t kmers = 0;

  bool operator==(const SpectrumPoint&) const = default;
};

/// Lists the counts that some k-mer has, in ascending order, on the calling thread.
void kmer_spectrum(const Index& index, const SpectrumOptions& options,
                   const std::function<void(const SpectrumPoint&)>& visit,
                   const Resources& resources = {});

}  // namespace exsa
