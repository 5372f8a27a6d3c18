#include "index/access/index_access.h"

#include <algorithm>

#include "index/branch_table.h"

namespace exsa {
namespace {

const std::vector<Part> kTextParts{Part::text, Part::breaks, Part::break_directory};
const std::vector<Part> kSearchedParts{Part::text, Part::breaks, Part::break_directory, Part::sa,
                                       Part::prefixes};
const std::vector<Part> kNameParts{Part::records, Part::record_names};

/// Mapping the text must not starve the sweep of the other files.
constexpr std::uint64_t kLeastSweepMemory = 12 * kMiB;
/// A binary search reads about this much through single pages.
constexpr std::uint64_t kBytesPerPagedSearch = 10 * kPageBytes;
/// What `with_branches` reads and writes.
constexpr std::uint64_t kDerivedBytesPerRank = 21;

}  // namespace

IndexAccess::IndexAccess(const StoredIndex& index, Workspace& workspace, const MemoryNeeds& needs)
    : index_(index),
      workspace_(workspace),
      bytes_read_(std::make_shared<std::atomic<std::uint64_t>>(0)) {
  index_.set_meter(bytes_read_);
  const std::uint64_t least = least_memory(needs);
  fits_ = reserve(kSearchedParts, least);
  text_fits_ = fits_ || reserve(kTextParts, std::max(least, kLeastSweepMemory));
  if (fits_) reserve(kNameParts, std::max(least, workspace.memory().available() / 2));
}

bool IndexAccess::reserve(const std::vector<Part>& parts, std::uint64_t spare) {
  return index_.try_map(parts, workspace_, spare, StoredIndex::Mapping::once_it_pays);
}

void IndexAccess::expect(std::uint64_t lookups) {
  // A search reads at least a page of each file.
  for (const Part part : kSearchedParts) index_.file(part).mapping_for(lookups * kPageBytes);
}

bool IndexAccess::pages_are_cheap(std::uint64_t more) const {
  return *bytes_read_ + more * kPageBytes < index_.manifest().total_bytes() / 64;
}

bool IndexAccess::provide_branches(std::uint64_t lookups, const Progress& progress) {
  if (index_.has(Part::branches)) return true;
  const std::uint64_t without = *bytes_read_ + lookups * kBytesPerPagedSearch;
  if (!can_derive_branches_ || without < index_.shape().suffix_count * kDerivedBytesPerRank) {
    return false;
  }
  if (index_.shape().alphabet == Alphabet::dna) {
    workspace_.monitor().notice(index_.directory().string() +
                                ": deriving the table of branches, which this index lacks; one "
                                "that is built anew has it, and is swept sooner");
  }
  try {
    index_ = with_branches(index_, workspace_, progress);
    return true;
  } catch (const ScratchQuotaError&) {
    can_derive_branches_ = false;
    return false;
  }
}

void IndexAccess::report(double done, bool is_batched) const {
  const char* const direct =
      index_.file(Part::sa).mapping() != nullptr ? "search in memory" : "search";
  workspace_.monitor().report(is_batched && sweeps() ? "sweep" : direct, done);
}

}  // namespace exsa
