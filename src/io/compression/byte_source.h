#pragma once

#include <cstddef>
#include <span>

namespace exsa {

/// One stage between a file and its parser.
class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Fills `bytes` and returns the count, which falls short only at the end of the input.
  virtual std::size_t read(std::span<char> bytes) = 0;
};

}  // namespace exsa
