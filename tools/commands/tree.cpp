#include "exsa/tree.h"

#include "commands.h"
#include "formats/tree_writer.h"

namespace exsa::cli {
namespace {

void run_tree(const Arguments& arguments) {
  const TreeOptions options{.prefix = arguments.text("prefix").value_or(""),
                            .max_depth = arguments.number("max-depth", 1)};
  const TreeLayout layout{
      .format = arguments.choice<TreeFormat>("format", {"tsv", "dot", "newick"}),
      .max_label = arguments.number("max-label").value_or(TreeLayout().max_label)};
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  TreeWriter writer(reader, layout, output);
  visit_tree(
      index, writer.adapted(options), [&](const TreeNode& node) { writer.write(node); }, resources);
  writer.finish();
  output.commit();
}

}  // namespace

Command tree_command() {
  return {
      .name = "tree",
      .summary = "Print the suffix tree",
      .operands = "INDEX",
      .description =
          "Prints the suffix tree, with edge labels and leaves, as a table, for Graphviz or as\n"
          "Newick. A whole genome has up to two nodes a base, so choose a part of its tree.",
      .example = "exsa tree genome.exsa --prefix GATTACA --max-depth 10 --format dot",
      .options = {{"format", "FORMAT", "tsv (default), dot or newick"},
                  {"prefix", "P", "only the suffixes that start with P"},
                  {"max-depth", "D", "cut the tree D letters below the root"},
                  {"max-label", "N", "shorten labels to N letters (default 100)"},
                  kOutputOption},
      .run = run_tree};
}

}  // namespace exsa::cli
