#include "analysis/tree_writer.h"
#include "commands.h"
#include "exsa/index.h"

namespace exsa::cli {
namespace {

void run_tree(const Arguments& arguments) {
  const TreeQuery query{.prefix = arguments.text("prefix").value_or(""),
                        .max_depth = arguments.number("max-depth", 1).value_or(kAllOnes)};
  const TreeLayout layout{
      .format = arguments.choice<TreeFormat>("format", {"tsv", "dot", "newick"}),
      .max_label = arguments.number("max-label").value_or(TreeLayout().max_label)};
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  write_tree(index.stored(), query, layout, workspace, output);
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
