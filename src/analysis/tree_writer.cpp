#include "analysis/tree_writer.h"

#include <array>
#include <string_view>
#include <utility>

#include "analysis/columns.h"

namespace exsa {
namespace {

using Kind = TreeNode::Kind;

/// Spells what all formats show, as text that means nothing more in the format.
class TreeWriter : public TreeVisitor {
 public:
  TreeWriter(const StoredIndex& index, const TreeLayout& layout, MemoryBudget& budget,
             Output& output)
      : output_(output),
        catalog_(index, budget, budget.available() / 8),
        layout_(layout),
        text_(index.text(), budget, Caching::random(budget.available() / 2)) {}

 protected:
  void write_text(std::string_view text) {
    if (layout_.format == TreeFormat::tsv) return output_.write(text);
    const std::string_view special = layout_.format == TreeFormat::dot ? "\"\\&" : "'";
    for (std::size_t at; (at = text.find_first_of(special)) != text.npos;) {
      output_.write(text.substr(0, at));
      output_.write(escape(text[at]));
      text.remove_prefix(at + 1);
    }
    output_.write(text);
  }

  void write_label(Span label, bool ends_suffix) {
    const std::uint64_t shown = std::min(label.size(), layout_.max_label);
    for_each_text_piece(text_, {label.begin, label.begin + shown},
                        [&](std::string_view letters) { write_text(letters); });
    if (shown < label.size()) output_.write("...");
    if (ends_suffix) output_.write("$");
  }

  /// Where the node's suffix starts, or how many suffixes it has.
  void write_name(const TreeNode& node) {
    if (node.ranks.size() > 1) return output_.print("{} suffixes", node.ranks.size());
    const Locus locus = catalog_.locate(node.position, 1);
    write_text(catalog_.display_name(locus.record));
    output_.print(":{}{}", locus.start, locus.reverse ? "-" : "");
  }

  static bool has_children(const TreeNode& node) {
    return node.kind == Kind::root || node.kind == Kind::inner;
  }

  Output& output_;
  Catalog catalog_;

 private:
  static std::string_view escape(char character) {
    switch (character) {
      case '\'':
        return "''";
      case '"':
        return "\\\"";
      case '&':
        return "&amp;";  // Graphviz expands entities in every label.
      default:
        return "\\\\";
    }
  }

  TreeLayout layout_;
  TextReader text_;
};

class TsvWriter final : public TreeWriter {
 public:
  static constexpr std::string_view kHeader =
      "#node\tparent\tkind\tdepth\trank\tsuffixes\tlabel\trecord\tposition\tstrand\n";
  static constexpr std::string_view kFooter{};
  using TreeWriter::TreeWriter;

  void enter(const TreeNode& node) override {
    constexpr std::array<std::string_view, 4> kKinds{"root", "inner", "leaf", "cut"};
    if (node.kind == Kind::root) {
      return output_.print("0\t.\troot\t0\t{}\t{}\t.\t.\t.\t.\n", node.ranks.begin,
                           node.ranks.size());
    }
    write_columns(output_, node.number, node.parent, kKinds.at(static_cast<std::size_t>(node.kind)),
                  node.depth, node.ranks.begin, node.ranks.size(), "");
    write_label(node.label, node.kind == Kind::leaf);
    if (node.ranks.size() > 1) return output_.write("\t.\t.\t.\n");
    const Locus locus = catalog_.locate(node.position, 1);
    write_columns(output_, "", catalog_.display_name(locus.record), locus.start,
                  locus.reverse ? "-\n" : "+\n");
  }

  void leave(Span /*label*/) override {}
};

class DotWriter final : public TreeWriter {
 public:
  static constexpr std::string_view kHeader =
      "digraph suffix_tree {\n  rankdir=LR;\n  ordering=out;\n  node [shape=point];\n";
  static constexpr std::string_view kFooter = "}\n";
  using TreeWriter::TreeWriter;

  void enter(const TreeNode& node) override {
    if (node.kind == Kind::root) return output_.write("  n0;\n");
    if (!has_children(node)) {
      output_.print("  n{} [shape=box, {}label=\"", node.number,
                    node.kind == Kind::cut ? "style=dashed, " : "");
      write_name(node);
      output_.write("\"];\n");
    }
    output_.print("  n{} -> n{} [label=\"", node.parent, node.number);
    write_label(node.label, node.kind == Kind::leaf);
    output_.write("\"];\n");
  }

  void leave(Span /*label*/) override {}
};

class NewickWriter final : public TreeWriter {
 public:
  static constexpr std::string_view kHeader{};
  static constexpr std::string_view kFooter = ";\n";
  using TreeWriter::TreeWriter;

  void enter(const TreeNode& node) override {
    if (follows_sibling_) output_.write(",");
    follows_sibling_ = false;
    is_written_ = !has_children(node);
    if (!is_written_) return output_.write("(");
    output_.write("'");
    write_label(node.label, node.kind == Kind::leaf);
    output_.write(" ");
    write_name(node);
  }

  void leave(Span label) override {
    follows_sibling_ = true;
    if (!std::exchange(is_written_, false)) {
      if (label.size() == 0) return output_.write(")");  // The root has no edge.
      output_.write(")'");
      write_label(label, false);
    }
    output_.print("':{}", label.size());
  }

 private:
  bool follows_sibling_ = false;
  bool is_written_ = false;  ///< The node just entered has no children, and its name is out.
};

template <class Writer>
void write_with(const StoredIndex& index, const TreeQuery& query, const TreeLayout& layout,
                Workspace& workspace, Output& output) {
  Writer writer(index, layout, workspace.memory(), output);
  output.write(Writer::kHeader);
  visit_tree(index, query, workspace, writer);
  output.write(Writer::kFooter);
}

}  // namespace

void write_tree(const StoredIndex& index, const TreeQuery& query, const TreeLayout& layout,
                Workspace& workspace, Output& output) {
  constexpr std::array kWriters{write_with<TsvWriter>, write_with<DotWriter>,
                                write_with<NewickWriter>};
  kWriters.at(static_cast<std::size_t>(layout.format))(index, query, layout, workspace, output);
}

}  // namespace exsa
