#pragma once

#include <functional>

#include "exsa/kmers.h"
#include "index/stored_index.h"

namespace exsa {

/// The call of exsa/kmers.h, within a workspace that the caller shares among several analyses.
///
/// I/O:    One read of the LCP array and the breaks. Only palindromes, which take both strands and
///         an even k, need the suffix array.
/// Memory: 8 bytes for each count up to `highest`, for each thread.
void kmer_spectrum(const StoredIndex& index, const SpectrumOptions& options, Workspace& workspace,
                   const Progress& progress,
                   const std::function<void(const SpectrumPoint&)>& visit);

}  // namespace exsa
