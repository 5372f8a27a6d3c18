#pragma once

#include "exsa/pcr.h"
#include "search/batches/read_batch.h"
#include "search/reads/result_sink.h"

namespace exsa {

struct PrimedProduct {
  const QueryView& pattern;  ///< The forward primer, under the name of the pair.
  PcrProduct product;
};

/// Hands over the products in the order of `find_products`.
///
/// I/O:    That of `search_hits`. If a primer has thousands of sites, each is written and read as 8
///         bytes.
/// Memory: That of `search_hits`.
void search_products(const StoredIndex& index, const PrimerInput& primers,
                     const PcrOptions& options, ResultSink<PrimedProduct>& sink,
                     Workspace& workspace);

}  // namespace exsa
