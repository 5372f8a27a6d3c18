#include "support/top_down.h"

#include <algorithm>
#include <cstring>

#include "search/child_table.h"

namespace exsa {
namespace {

constexpr Caching kCaching = Caching::random(kMiB);

}  // namespace

TopDownSearch::TopDownSearch(const StoredIndex& index, Workspace& workspace)
    : codes_(index.codes()),
      shape_(index.shape()),
      width_(shape_.position_bytes()),
      prefixes_(index.prefix_table(workspace.memory(), kCaching)),
      suffixes_(index.suffix_array(workspace.memory(), kCaching)),
      lcp_(index, workspace.memory(), kCaching),
      text_(index.text(), workspace.memory(), kCaching),
      children_(workspace.memory(), shape_.suffix_count * width_ + sizeof(Rank)) {
  compute_child_table(index, {0, shape_.suffix_count}, workspace,
                      [&](Rank rank, std::span<const std::uint64_t> children) {
                        for (const Rank child : children) {
                          std::memcpy(&children_[rank++ * width_], &child, sizeof child);
                        }
                      });
}

Span TopDownSearch::find(std::string_view pattern) {
  const auto is_letter = [&](char letter) { return LetterCodes::is_letter(codes_.code(letter)); };
  if (!std::ranges::all_of(pattern, is_letter)) return {};

  // The walk looks only at the letters where the tree branches, and checks the others at the end.
  Span node = bucket(pattern);
  while (node.size() > 1) {
    const std::uint64_t depth = lcp_[first_boundary(node)];
    if (depth >= pattern.size()) break;
    node = descend(node, depth, codes_.code(pattern[depth]));
  }
  if (node.size() == 0) return {};
  Position position = suffixes_[node.begin];
  if (text_.next_break(position) - position < pattern.size()) return {};
  for (const char letter : pattern) {
    if (text_.code(position++) != codes_.code(letter)) return {};
  }
  return node;
}

Rank TopDownSearch::first_boundary(Span node) const {
  const Rank up = child(node.end - 1);
  return up > node.begin && up < node.end ? up : child(node.begin);
}

Span TopDownSearch::bucket(std::string_view pattern) {
  const std::string_view head = pattern.substr(0, shape_.prefix_bits / codes_.bits());
  if (head.empty()) return {0, shape_.suffix_count};
  std::uint64_t key = 0;
  for (const char letter : head) key = key << codes_.bits() | codes_.code(letter);
  const std::uint64_t spare_bits = shape_.prefix_bits - head.size() * codes_.bits();
  const Span ranks{prefixes_[key << spare_bits], prefixes_[(key + 1) << spare_bits]};
  // Shorter suffixes are filed as if they went on with the first letter of the alphabet.
  return codes_.code(head.back()) == 0 ? drop_ended(ranks, head.size() - 1) : ranks;
}

Span TopDownSearch::drop_ended(Span ranks, std::uint64_t depth) {
  const auto has_ended = [&](Rank rank) {
    const Position position = suffixes_[rank];
    return text_.next_break(position) - position <= depth;
  };
  if (ranks.size() == 0 || !has_ended(ranks.begin)) return ranks;
  // Each is a leaf of its own, and there can be one for every record: too many to walk past.
  for (Rank high = ranks.end; ranks.begin < high;) {
    const Rank middle = (ranks.begin + high) / 2;
    if (has_ended(middle)) {
      ranks.begin = middle + 1;
    } else {
      high = middle;
    }
  }
  return ranks;
}

Span TopDownSearch::descend(Span node, std::uint64_t depth, unsigned code) {
  for (Rank begin = drop_ended(node, depth).begin; begin < node.end;) {
    Rank end = begin == node.begin ? first_boundary(node) : child(begin);
    if (end <= begin || lcp_[end] != depth) end = node.end;
    const unsigned branch = text_.code(suffixes_[begin] + depth);
    if (branch == code) return {begin, end};
    if (branch > code) break;
    begin = end;
  }
  return {};
}

}  // namespace exsa
