#include "formats/tree_writer.h"

#include <array>

#include "formats/columns.h"
#include "formats/letters.h"
#include "util/table_names.h"

namespace exsa {
namespace {

using Kind = TreeNode::Kind;

bool has_children(const TreeNode& node) {
  return node.kind == Kind::root || node.kind == Kind::inner;
}

std::uint64_t suffixes_of(const TreeNode& node) { return node.end - node.begin; }

std::string_view escape_in_label(char character) {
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

}  // namespace

TreeWriter::TreeWriter(IndexReader& reader, const TreeLayout& layout, Output& output)
    : reader_(reader), layout_(layout), output_(output) {
  if (layout.format == TreeFormat::tsv) {
    output.write("#node\tparent\tkind\tdepth\trank\tsuffixes\tlabel\trecord\tposition\tstrand\n");
  } else if (layout.format == TreeFormat::dot) {
    output.write("digraph suffix_tree {\n  rankdir=LR;\n  ordering=out;\n  node [shape=point];\n");
  }
}

TreeOptions TreeWriter::adapted(TreeOptions options) const {
  options.max_label = std::min(layout_.max_label, kLettersAtOnce);
  options.revisit = layout_.format == TreeFormat::newick;
  return options;
}

void TreeWriter::write(const TreeNode& node) {
  switch (layout_.format) {
    case TreeFormat::tsv:
      return write_table_row(node);
    case TreeFormat::dot:
      return write_dot(node);
    case TreeFormat::newick:
      return write_newick(node);
  }
}

void TreeWriter::finish() {
  if (layout_.format == TreeFormat::dot) output_.write("}\n");
  if (layout_.format == TreeFormat::newick) output_.write(";\n");
}

void TreeWriter::write_table_row(const TreeNode& node) {
  constexpr std::array<std::string_view, 4> kKinds{"root", "inner", "leaf", "cut"};
  if (node.kind == Kind::root) {
    return output_.print("0\t.\troot\t0\t{}\t{}\t.\t.\t.\t.\n", node.begin, suffixes_of(node));
  }
  write_columns(output_, node.number, node.parent, kKinds.at(static_cast<std::size_t>(node.kind)),
                node.depth, node.begin, suffixes_of(node), "");
  write_label(node);
  if (suffixes_of(node) > 1) return output_.write("\t.\t.\t.\n");
  const TextPlace place = reader_.locate(node.position);
  write_row(output_, "", as_table_cell(reader_.record_name(place.record)), place.start,
            place.reverse ? "-" : "+");
}

void TreeWriter::write_dot(const TreeNode& node) {
  if (node.kind == Kind::root) return output_.write("  n0;\n");
  if (!has_children(node)) {
    output_.print("  n{} [shape=box, {}label=\"", node.number,
                  node.kind == Kind::cut ? "style=dashed, " : "");
    write_name(node);
    output_.write("\"];\n");
  }
  output_.print("  n{} -> n{} [label=\"", node.parent, node.number);
  write_label(node);
  output_.write("\"];\n");
}

void TreeWriter::write_newick(const TreeNode& node) {
  if (node.revisited) {
    output_.write(")");
  } else if (follows_sibling_) {
    output_.write(",");
  }
  follows_sibling_ = node.revisited || !has_children(node);
  if (!follows_sibling_) return output_.write("(");
  if (node.kind == Kind::root) return;
  output_.write("'");
  write_label(node);
  if (!has_children(node)) {
    output_.write(" ");
    write_name(node);
  }
  output_.print("':{}", node.depth - node.parent_depth);
}

void TreeWriter::write_text(std::string_view text) {
  if (layout_.format == TreeFormat::tsv) return output_.write(text);
  const std::string_view special = layout_.format == TreeFormat::dot ? "\"\\&" : "'";
  for (std::size_t at; (at = text.find_first_of(special)) != text.npos;) {
    output_.write(text.substr(0, at));
    output_.write(escape_in_label(text[at]));
    text.remove_prefix(at + 1);
  }
  output_.write(text);
}

void TreeWriter::write_label(const TreeNode& node) {
  const std::uint64_t begin = node.position + node.parent_depth;
  const std::uint64_t length = node.depth - node.parent_depth;
  const std::uint64_t shown = std::min(length, layout_.max_label);
  write_text(node.label);
  for_each_text_piece(reader_, {begin + node.label.size(), begin + shown},
                      [&](std::string_view letters) { write_text(letters); });
  if (shown < length) output_.write("...");
  if (node.kind == Kind::leaf) output_.write("$");
}

void TreeWriter::write_name(const TreeNode& node) {
  if (suffixes_of(node) > 1) return output_.print("{} suffixes", suffixes_of(node));
  const TextPlace place = reader_.locate(node.position);
  write_text(reader_.record_name(place.record));
  output_.print(":{}{}", place.start, place.reverse ? "-" : "");
}

}  // namespace exsa
