#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "exsa/mems.h"

namespace exsa::test {

/// Maximal exact matches by their definitions, from a walk along every diagonal.
class NaiveMems {
 public:
  NaiveMems(std::vector<std::string> records, std::vector<std::string> queries, Alphabet alphabet,
            std::uint64_t min_length, bool forward_only);

  /// In the order of `find_mems`.
  std::vector<Mem> mems(MemKind kind) const;
  /// For all positions of all queries.
  const std::vector<std::uint64_t>& statistics() const { return statistics_; }

 private:
  void compare(Mem pair, const std::string& strand, Alphabet alphabet);
  bool is_unique(const Mem& mem, bool also_in_query) const;
  bool is_supermaximal(const Mem& mem) const;

  std::vector<std::string> records_;
  std::vector<std::string> queries_;
  std::uint64_t min_length_;
  std::vector<std::size_t> offsets_;  ///< Of each query in `statistics_`.
  std::vector<std::uint64_t> statistics_;
  std::vector<Mem> mems_;
};

}  // namespace exsa::test
