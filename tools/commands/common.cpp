#include "analysis/common.h"

#include <algorithm>

#include "analysis/columns.h"
#include "analysis_options.h"
#include "commands.h"
#include "exsa/error.h"

namespace exsa::cli {
namespace {

bool is_genome(Catalog& catalog, std::string_view name) {
  try {
    catalog.find_genome(name);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

/// Splits each value at its commas, unless it is the name of a genome as it stands.
std::vector<std::string> genome_names(const Arguments& arguments, std::string_view option,
                                      const StoredIndex& index, Workspace& workspace) {
  Catalog catalog(index, workspace.memory());
  std::vector<std::string> names;
  for (const std::string& value : arguments.texts(option)) {
    const bool is_list = value.find(',') != value.npos && !is_genome(catalog, value);
    for (std::size_t begin = 0, end = 0; end < value.size(); begin = end + 1) {
      end = is_list ? std::min(value.find(',', begin), value.size()) : value.size();
      if (end > begin) names.push_back(value.substr(begin, end - begin));
    }
  }
  if (names.empty() && arguments.has(option)) {
    throw UsageError(fmt::format("--{} names no genome; give names such as A,B", option));
  }
  return names;
}

void write_profile(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                   Output& output) {
  output.write("#genomes\tlength\n");
  common_profile(index, options, workspace, [&](const ProfilePoint& point) {
    output.print("{}\t{}\n", point.genomes, point.length);
  });
}

void write_matrix(const StoredIndex& index, const CommonOptions& options, Workspace& workspace,
                  Output& output) {
  Catalog catalog(index, workspace.memory());
  output.write("#genome1\tgenome2\tlength\n");
  common_matrix(index, options.genomes, workspace, [&](const PairLength& pair) {
    write_columns(output, catalog.genome_name(pair.first_genome),
                  catalog.genome_name(pair.second_genome), pair.length);
    output.write("\n");
  });
}

void run_common(const Arguments& arguments) {
  for (const std::string_view option : {"min-genomes", "min-length", "sequence", "format"}) {
    arguments.allow_one_of({"profile", "matrix", option});
  }
  arguments.allow_one_of({"matrix", "unique"});
  arguments.allow_one_of({"matrix", "absent-from"});
  const MatchLayout layout = match_layout(arguments);
  const Index index(arguments.operands()[0]);
  const StoredIndex& stored = index.stored();
  Workspace workspace(arguments.resources());
  const CommonQuery query{{.genomes = genome_names(arguments, "genomes", stored, workspace),
                           .absent_from = genome_names(arguments, "absent-from", stored, workspace),
                           .unique = arguments.has("unique")},
                          arguments.number("min-genomes", 2),
                          arguments.number("min-length", 1)};

  Output output(arguments.output());
  if (arguments.has("profile")) {
    write_profile(stored, query, workspace, output);
  } else if (arguments.has("matrix")) {
    write_matrix(stored, query, workspace, output);
  } else {
    MatchWriter writer(stored, workspace, layout, output);
    find_common(stored, query, workspace, [&](const Occurrence& row) { writer.write(row); });
  }
  output.commit();
  note_missing_strand(arguments, index);
}

}  // namespace

Command common_command() {
  return {
      .name = "common",
      .summary = "Find the substrings that genomes share",
      .operands = "INDEX",
      .description =
          "Lists the longest strings that all genomes share, or with -l every maximal one, with a\n"
          "row for each occurrence: match, length, genome, record, start, end and strand.",
      .example = "exsa common strains.exsa --unique -l 100 --format bed",
      .options = {{"min-genomes", "K", "shared by at least K genomes (default: all)"},
                  {"min-length,l", "N", "every maximal string of at least N letters"},
                  {"unique", "", "only those that occur at most once in each genome"},
                  {"genomes", "A,B", "compare only these genomes", true},
                  {"absent-from", "C,D", "only those that occur in none of these genomes", true},
                  {"profile", "", "the longest length for each number of genomes"},
                  {"matrix", "", "the longest length for each pair of genomes"},
                  kSequenceOption,
                  kMatchFormatOption,
                  kOutputOption},
      .run = run_common};
}

}  // namespace exsa::cli
