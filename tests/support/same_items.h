#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "support/naive_arrays.h"

namespace exsa::test {

/// For EXPECT_TRUE on long arrays: a failure shows the first difference.
template <class Item>
testing::AssertionResult same_items(const std::vector<Item>& found,
                                    const std::vector<Item>& expected) {
  const auto [left, right] = std::ranges::mismatch(found, expected);
  if (left == found.end() && right == expected.end()) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << "entry " << left - found.begin() << " of " << found.size() << " is "
         << (left == found.end() ? "missing" : testing::PrintToString(*left)) << ", and should be "
         << (right == expected.end() ? "absent" : testing::PrintToString(*right));
}

inline testing::AssertionResult same_arrays(const Arrays& found, const Arrays& expected) {
  if (auto result = same_items(found.suffixes, expected.suffixes); !result) {
    return result << " in the suffix array";
  }
  return same_items(found.lcp, expected.lcp) << " in the LCP array";
}

}  // namespace exsa::test
