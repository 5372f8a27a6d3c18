#pragma once

#include "search/hits/packed_query.h"

namespace exsa {

/// Sets the cuts of a query of DNA that has a homopolymer or a microsatellite, so that its pieces
/// are about equally rare. An even cut could leave a piece that is all repeat, and occurs in
/// thousands of places. The pigeonhole principle holds for any cut.
///
///     GATCCTAGGCATTGCAGGTCAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
///     even    |--------------------|--------------------|
///     by this |--------|---------|
void cut_around_repeats(PackedQuery& query, unsigned pieces);

}  // namespace exsa
