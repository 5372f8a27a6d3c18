#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace exsa {

/// Keeps the few candidates that are closest to a mistyped name, by edit distance.
class NearestNames {
 public:
  explicit NearestNames(std::string_view wanted) : wanted_(wanted) {}

  void consider(std::string_view candidate);

  /// "'a', 'b' or 'c'", nearest first; empty if there was no candidate.
  std::string list() const;
  /// The nearest candidate if it is close enough to be what was meant, or else empty.
  std::string likely() const;

 private:
  struct Candidate {
    std::size_t distance;
    std::string name;
  };

  std::string wanted_;
  std::vector<Candidate> nearest_;
};

}  // namespace exsa
