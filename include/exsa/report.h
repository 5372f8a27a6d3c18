#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// The lengths default to values at which chance matches are rare in the index's alphabet.
struct ReportOptions {
  std::filesystem::path output = "-";
  std::optional<std::uint64_t> k;           ///< Of the spectrum and the distances.
  std::optional<std::uint64_t> min_length;  ///< Of the multi-MUMs.
  std::optional<std::string>
      reference;  ///< Of the synteny and the dot plots; by default the first genome.
};

/// Writes one HTML page of plots, which needs no other file. After an error, an output file is as
/// it was before.
void write_report(const Index& index, const ReportOptions& options,
                  const Resources& resources = {});

}  // namespace exsa
