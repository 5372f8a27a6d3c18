#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/sequence/record_reader.h"
#include "io/table/table_reader.h"

namespace exsa {

/// Reads a table with a pattern on each line, which is held whole. A pattern without a name is
/// named by itself, as typed.
class PatternReader final : public RecordReader {
 public:
  /// Continues after `find_first_record`.
  PatternReader(TextInput input, Alphabet alphabet, std::uint64_t longest_pattern);

  bool next_record() override;
  std::string_view next_letters() override;
  const std::string& name() const override { return name_.empty() ? pattern_ : name_; }
  bool has_own_name() const override { return !name_.empty(); }
  std::string place() const override;

 private:
  bool take_plain_line();
  bool take_row();

  Content content_;
  const LetterCodes& codes_;
  std::uint64_t longest_pattern_;
  TableReader table_;
  std::string name_;
  std::string pattern_;
  std::string_view unread_;       ///< What is left to fold.
  std::size_t folded_count_ = 0;  ///< What the fast path has folded already.
  std::vector<char> letters_;     ///< Room for one piece.
};

}  // namespace exsa
