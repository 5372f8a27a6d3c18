#pragma once

#include <cstdint>
#include <string_view>

namespace exsa {

/// A result for a query from a file, with what the caller cannot know about that query.
template <class Result>
struct Named {
  std::string_view query_name;  ///< It is valid until the callback returns.
  std::uint64_t query_length = 0;
  Result result{};
};

}  // namespace exsa
