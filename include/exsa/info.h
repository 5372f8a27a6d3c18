#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// The time and the I/O of a build, or of one of its phases.
struct BuildCost {
  std::string phase;
  double seconds = 0;
  std::uint64_t bytes_read = 0;
  std::uint64_t bytes_written = 0;
};

/// How an index was made. No result depends on it.
struct BuildInfo {
  std::string version;
  std::string algorithm;
  std::uint64_t memory = 0;
  std::uint64_t threads = 0;
  std::uint64_t peak_scratch_bytes = 0;
  BuildCost total;
  std::vector<BuildCost> phases;
  /// Read from and written to the scratch disks. Zero for an index that does not record it.
  std::uint64_t scratch_bytes_moved = 0;
  /// The part of those, from 0 to 1, that STXXL's I/O threads moved.
  double stxxl_share = 0;
};

struct IndexFileInfo {
  std::string name;
  std::uint64_t bytes = 0;
};

/// What `Index` does not tell by itself. An IndexReader describes the genomes and records.
struct IndexInfo {
  unsigned format_version = 0;
  bool genome_per_record = false;
  std::uint64_t bases = 0;      ///< The length of all records together.
  std::uint64_t positions = 0;  ///< With separators, and with the reverse strand if it is indexed.
  std::uint64_t suffixes = 0;   ///< The positions that are no break.
  std::uint64_t bytes = 0;
  std::vector<IndexFileInfo> files;
  BuildInfo build;
};

IndexInfo describe_index(const Index& index);

/// What a call would use: the job's defaults are filled in, and the threads are as many as the
/// memory keeps busy. Throws UsageError for too small a budget.
Resources effective_resources(const Resources& resources);

}  // namespace exsa
