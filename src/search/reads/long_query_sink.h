#pragma once

#include <string_view>

namespace exsa {

/// Takes queries of any length in pieces: all letters, and then all qualities if there are any.
class LongQuerySink {
 public:
  virtual ~LongQuerySink() = default;

  virtual void begin_query(std::string_view name) = 0;
  virtual void add_letters(std::string_view letters) = 0;
  virtual void add_qualities(std::string_view qualities) = 0;
  /// Both are as in QueryView.
  virtual void end_query(std::string_view tags, unsigned flags) = 0;
};

}  // namespace exsa
