#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "io/file/data_file.h"
#include "search/batches/read_batch.h"
#include "search/hits/hit.h"

namespace exsa {

inline std::uint64_t hash_of_read(const QueryView& read) {
  return checksum(std::as_bytes(std::span(read.sequence)),
                  checksum(std::as_bytes(std::span(read.name))));
}

/// Picks one of the equally good places of a read or pair. Each place draws a lot, a hash of the
/// read and the place, and the lowest wins. So all are equally likely, their number need not be
/// known in advance, and a read goes to the same place in every run.
class TieDraw {
 public:
  explicit TieDraw(const QueryView& read) : seed_(hash_of_read(read)) {}

  /// Whether this place beats all that were offered before. The first one does.
  bool offer(const Hit& hit, const Hit& mate_hit = {}) {
    // A checksum's own seed is only added to it, which would leave some places with better odds.
    const std::array<std::uint64_t, 5> ticket{seed_, hit.position(), hit.reverse(),
                                              mate_hit.position(), mate_hit.reverse()};
    const std::uint64_t lot = checksum(std::as_bytes(std::span(ticket)));
    if (lot > lowest_) return false;
    lowest_ = lot;
    return true;
  }

 private:
  std::uint64_t seed_;
  std::uint64_t lowest_ = kAllOnes;
};

}  // namespace exsa
