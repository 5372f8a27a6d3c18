#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "exsa/resources.h"

// Questions about single records. Results come in order, on the calling thread.

namespace exsa {

/// The record is `copies` repetitions of its first `unit` characters, and of no fewer. A break
/// matches nothing, so a record that has one is its own unit. An empty record has zero for both.
struct Period {
  std::uint64_t record = 0;
  std::uint64_t unit = 0;
  std::uint64_t copies = 0;

  bool operator==(const Period&) const = default;
};

void find_periods(const Index& index, const std::function<void(const Period&)>& visit,
                  const Resources& resources = {});

/// The least offset at which the record's smallest rotation starts. Characters compare by their
/// ASCII values, and breaks take part as they are spelled.
struct Rotation {
  std::uint64_t record = 0;
  std::uint64_t offset = 0;

  bool operator==(const Rotation&) const = default;
};

void find_rotations(const Index& index, const std::function<void(const Rotation&)>& visit,
                    const Resources& resources = {});

struct RegionOptions {
  /// NAME, NAME:FROM or NAME:FROM-TO, 1-based and inclusive, as for samtools faidx.
  std::vector<std::string> regions;

  bool reverse = false;  ///< Turns each region to the other strand. Only DNA has one.
  /// If not empty, a BED file of more regions, with strands or without. "-" is standard input.
  std::filesystem::path bed;
  /// Regions of up to so many letters come with them. For many scattered regions, that reads far
  /// less than an IndexReader does.
  std::uint64_t max_letters = 0;
};

/// Part of a record. `IndexReader::extract` gives its forward strand.
struct RecordRegion {
  std::string name;  ///< As samtools faidx names it: as it was written, and "/rc" if reversed.
  std::uint64_t record = 0;
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  bool reverse = false;
  std::string letters;  ///< Of the forward strand; empty if over `RegionOptions::max_letters`.

  bool operator==(const RecordRegion&) const = default;
};

/// Finds the regions in the index. One that runs past its record's end is cut, with a warning. A
/// bad one is a UsageError before any is visited, or, in the file, an InputError when it is
/// reached. A file of many scattered regions in a large index passes through the scratch disks.
void find_regions(const Index& index, const RegionOptions& options,
                  const std::function<void(const RecordRegion&)>& visit,
                  const Resources& resources = {});

}  // namespace exsa
