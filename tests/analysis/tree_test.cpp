#include "analysis/tree/tree.h"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/analysed_collection.h"
#include "exsa/intervals.h"

namespace exsa {
namespace {

using test::AnalysedCollection;

/// Builds the suffix tree top-down from sorted strings, and writes it in two notations.
class PlainTree {
 public:
  PlainTree(const AnalysedCollection& collection, const TreeOptions& options)
      : max_depth_(options.max_depth.value_or(kAllOnes)) {
    for (Position start = 0; start < collection.text().size(); ++start) {
      Position end = start;
      while (collection.is_letter(end)) ++end;
      if (end > start) suffixes_.emplace_back(collection.text().substr(start, end - start), start);
    }
    std::ranges::sort(suffixes_);
    Span ranks;
    for (const auto& suffix : suffixes_) {
      ranks.begin += suffix.first < options.prefix;
      ranks.end += suffix.first < options.prefix || suffix.first.starts_with(options.prefix);
    }
    if (ranks.size() == 0) return;
    top_down += fmt::format("(root {}-{} ", ranks.begin, ranks.end);
    add_children(ranks, 0, 0);
  }

  std::string top_down;
  std::string bottom_up;

 private:
  void add_children(Span ranks, std::uint64_t depth, std::uint64_t parent_depth) {
    std::uint64_t children = 0;
    for (Rank begin = ranks.begin, end = 0; begin < ranks.end; begin = end, ++children) {
      for (end = begin + 1; end < ranks.end && shared(begin, end) > depth;) ++end;
      add_node({begin, end}, depth);
    }
    top_down += ')';
    bottom_up +=
        fmt::format("[{}<{} {}-{} {}] ", parent_depth, depth, ranks.begin, ranks.end, children);
  }

  void add_node(Span ranks, std::uint64_t parent_depth) {
    const auto& [letters, position] = suffixes_[ranks.begin];
    const std::uint64_t depth = std::min(max_depth_, shared(ranks.begin, ranks.end - 1));
    const bool is_leaf = ranks.size() == 1 && depth == letters.size();
    const std::string_view kind = is_leaf ? "leaf" : depth == max_depth_ ? "cut" : "inner";
    top_down += fmt::format("({} {}-{} {}", kind, ranks.begin, ranks.end,
                            letters.substr(parent_depth, depth - parent_depth));
    if (kind == "inner") return add_children(ranks, depth, parent_depth);
    top_down += ')';
    bottom_up += fmt::format("{}@{} ", ranks.begin, position);
  }

  std::uint64_t shared(Rank one, Rank other) const {
    const std::string& letters = suffixes_[one].first;
    return std::ranges::mismatch(letters, suffixes_[other].first).in1 - letters.begin();
  }

  std::uint64_t max_depth_;
  std::vector<std::pair<std::string, Position>> suffixes_;
};

class TopDownNotation {
 public:
  explicit TopDownNotation(const std::string& text) : text_(text) {}

  void operator()(const TreeNode& node) {
    EXPECT_EQ(node.label,
              text_.substr(node.position + node.parent_depth, node.depth - node.parent_depth));
    if (!node.revisited) enter(node);
    if (node.revisited || node.kind == TreeNode::Kind::leaf || node.kind == TreeNode::Kind::cut)
      leave(node);
  }

  std::string notation;

 private:
  void enter(const TreeNode& node) {
    const std::array kinds{"root", "inner", "leaf", "cut"};
    notation += fmt::format("({} {}-{} {}", kinds.at(static_cast<std::size_t>(node.kind)),
                            node.begin, node.end, node.label);
    EXPECT_EQ(node.number, entered_++);
    EXPECT_EQ(node.parent, path_.empty() ? 0 : path_.back().number);
    EXPECT_EQ(node.parent_depth, path_.empty() ? 0 : path_.back().depth);
    path_.push_back(node);
  }

  void leave(const TreeNode& node) {
    notation += ')';
    EXPECT_EQ(node.number, path_.back().number);
    EXPECT_EQ(node.label, path_.back().label);
    path_.pop_back();
  }

  const std::string& text_;
  std::vector<TreeNode> path_;
  std::uint64_t entered_ = 0;
};

struct BottomUpNotation final : IntervalVisitor {
  void on_suffix(std::uint64_t rank, std::uint64_t position) override {
    notation += fmt::format("{}@{} ", rank, position);
  }
  void on_interval(const LcpInterval& interval) override {
    notation += fmt::format("[{}<{} {}-{} {}] ", interval.parent_depth, interval.depth,
                            interval.begin, interval.end, interval.children);
  }

  std::string notation;
};

void check_trees(AnalysedCollection& collection) {
  BottomUpNotation intervals;
  visit_intervals(collection.index(), intervals, test::kSmallResources);
  EXPECT_EQ(intervals.notation, PlainTree(collection, {}).bottom_up);

  for (TreeOptions options : std::vector<TreeOptions>{
           {}, {}, {"", 1}, {"", 3}, {"A"}, {"CG", 4}, {"TAC", 2}, {"GATTACAGATTACA"}}) {
    options.max_label = kAllOnes;
    options.revisit = true;
    TopDownNotation tree(collection.text());
    visit_tree(collection.stored(), options, collection.workspace(), test::kUnheard,
               std::ref(tree));
    EXPECT_EQ(tree.notation, PlainTree(collection, options).top_down) << options.prefix;
  }
}

TEST(Tree, EqualsBruteForce) { test::for_each_small_collection(12, check_trees); }

TEST(Tree, EqualsBruteForceWhenDeepOrEmpty) {
  for (const std::string& record : {std::string(400, 'A'), std::string("NN"), std::string("C")}) {
    AnalysedCollection collection({{record}}, {}, 1000);
    check_trees(collection);
  }
}

}  // namespace
}  // namespace exsa
