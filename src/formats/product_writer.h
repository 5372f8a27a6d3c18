#pragma once

#include "exsa/pcr.h"
#include "exsa/reader.h"
#include "formats/output.h"

namespace exsa {

enum class ProductFormat { bed, fasta };

/// Writes a row of BED6, or the product's letters from its forward primer on.
void write_product(const Named<PcrProduct>& named, ProductFormat format, IndexReader& reader,
                   Output& output);

}  // namespace exsa
