#include "util/nearest_names.h"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace exsa {
namespace {

constexpr std::size_t kKept = 3;

/// Ignores case, and counts two swapped neighbours as one edit.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  const auto same = [&](std::size_t row, std::size_t column) {
    return std::tolower(left[row - 1] & 0xff) == std::tolower(right[column - 1] & 0xff);
  };
  std::vector<std::size_t> current(right.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  std::vector<std::size_t> previous = current;
  std::vector<std::size_t> earlier = current;
  for (std::size_t row = 1; row <= left.size(); ++row) {
    earlier.swap(previous);
    previous.swap(current);
    current[0] = row;
    for (std::size_t column = 1; column <= right.size(); ++column) {
      current[column] = std::min({previous[column] + 1, current[column - 1] + 1,
                                  previous[column - 1] + (same(row, column) ? 0 : 1)});
      if (row > 1 && column > 1 && same(row - 1, column) && same(row, column - 1)) {
        current[column] = std::min(current[column], earlier[column - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

void NearestNames::consider(std::string_view candidate) {
  // Long names are told apart by their start; the cap keeps a search over millions quick.
  constexpr std::size_t kCompared = 100;
  const bool is_abbreviated = wanted_.size() > 2 && candidate.starts_with(wanted_);
  const std::size_t distance = is_abbreviated
                                   ? 1
                                   : edit_distance(std::string_view(wanted_).substr(0, kCompared),
                                                   candidate.substr(0, kCompared));
  const auto place = std::ranges::upper_bound(nearest_, distance, {}, &Candidate::distance);
  nearest_.insert(place, {distance, std::string(candidate)});
  if (nearest_.size() > kKept) nearest_.pop_back();
}

std::string NearestNames::list() const {
  std::string text;
  for (std::size_t at = 0; at < nearest_.size(); ++at) {
    if (at > 0) text += at + 1 == nearest_.size() ? " or " : ", ";
    text += '\'' + nearest_[at].name + '\'';
  }
  return text;
}

std::string NearestNames::likely() const {
  const bool close = !nearest_.empty() && nearest_[0].distance <= 1 + wanted_.size() / 4;
  return close ? nearest_[0].name : std::string();
}

}  // namespace exsa
