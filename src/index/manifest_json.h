#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "index/manifest.h"

namespace exsa {

// The JSON form of the manifest's records, which checkpoints use too.

NLOHMANN_JSON_SERIALIZE_ENUM(Alphabet, {{Alphabet::dna, "dna"},
                                        {Alphabet::protein, "protein"},
                                        {Alphabet::text, "text"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(IndexShape, alphabet, both_strands, genome_per_record,
                                   qualified_names, source_count, record_count, text_length,
                                   suffix_count, prefix_bits)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PhaseReport, name, seconds, bytes_read, bytes_written)
// Older indexes lack the later fields.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(BuildReport, version, algorithm, fingerprint,
                                                memory, threads, peak_scratch, phases,
                                                scratch_traffic, stxxl_traffic)

}  // namespace exsa
