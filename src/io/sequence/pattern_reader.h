#pragma once

#include <cstdint>
#include <string_view>

#include "io/sequence/record_reader.h"

namespace exsa {

/// Reads one pattern a line. Each is named by itself as typed, so it is held whole.
class PatternReader final : public TextRecordReader {
 public:
  /// Continues after `find_first_record`.
  PatternReader(TextInput input, Alphabet alphabet, std::uint64_t longest_pattern);

  bool next_record() override;
  std::string_view next_letters() override;

 private:
  void read_pattern();
  void pass_oddity();

  std::uint64_t longest_pattern_;
  std::uint64_t first_line_;
  std::string_view unread_;
  bool cell_has_ended_ = false;
};

}  // namespace exsa
