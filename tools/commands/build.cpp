#include "exsa/build.h"
#include "analysis_options.h"
#include "commands.h"
#include "formats/output.h"

namespace exsa::cli {
namespace {

enum class Stage { all, prepare, sort, finish };

std::vector<Index> indexes_among(const BuildOptions& options) {
  std::vector<Index> indexes;
  for (const GenomeFile& input : options.genomes) {
    std::error_code is_refused_later;
    if (is_directory(input.path, is_refused_later)) indexes.emplace_back(input.path);
  }
  return indexes;
}

BuildOptions build_options(const Arguments& arguments, const Resources& resources) {
  BuildOptions options{.index = arguments.required_text("output"),
                       .alphabet = arguments.choice<Alphabet>("alphabet", kAlphabetNames),
                       .algorithm = arguments.choice<Algorithm>("algorithm", kAlgorithmNames),
                       .both_strands = arguments.has("both-strands"),
                       .genome_per_record = arguments.has("genome-per-record"),
                       .force = arguments.has("force"),
                       .max_disk = arguments.size("max-disk").value_or(0),
                       .rename_duplicates = arguments.has("rename-duplicates")};
  if (const auto delimiter = arguments.text("genome-delimiter")) {
    if (delimiter->size() != 1)
      throw UsageError("--genome-delimiter takes one character, as in '#'");
    options.genome_delimiter = delimiter->front();
  }
  if (const auto list = arguments.text("list")) options.genomes = listed_genomes(*list, resources);
  // The operands come first. They are put in place, as a list may fill most of the memory.
  const std::vector<std::string>& paths = arguments.operands();
  options.genomes.insert(options.genomes.begin(), paths.size(), GenomeFile());
  for (std::size_t at = 0; at < paths.size(); ++at) options.genomes[at].path = paths[at];
  if (arguments.has("drop")) options.drop = genome_names(arguments, "drop", indexes_among(options));
  return options;
}

void print_plan(const BuildPlan& plan) {
  Output output;
  output.print(
      "#property\tvalue\ngenome_count\t{}\nrecord_count\t{}\nbases\t{}\npositions\t{}\nmemory\t{}\n"
      "threads\t{}\nscratch_bytes\t{}\nindex_bytes\t{}\n",
      plan.genomes, plan.records, plan.bases, plan.positions, plan.memory, plan.threads,
      plan.scratch_bytes, plan.index_bytes);
  output.commit();
}

void run_build(const Arguments& arguments) {
  const auto stage = arguments.choice<Stage>("stage", {"all", "prepare", "sort", "finish"});
  if ((stage == Stage::all && arguments.has("shards")) ||
      (stage != Stage::sort && arguments.has("shard"))) {
    throw UsageError("--shards goes with --stage prepare, and --shard with --stage sort");
  }
  const std::uint64_t shards =
      stage == Stage::prepare ? arguments.required_number("shards", 1, kMostShards) : 0;
  const std::uint64_t shard = stage == Stage::sort ? arguments.required_number("shard") : 0;

  arguments.display().show_every_phase();
  const Resources resources = arguments.resources();
  BuildOptions options = build_options(arguments, resources);
  if (arguments.has("dry-run")) return print_plan(plan_build(std::move(options), resources));
  switch (stage) {
    case Stage::all:
      return build_index(std::move(options), resources);
    case Stage::prepare:
      return prepare_shards(std::move(options), shards, resources);
    case Stage::sort:
      return sort_shard(std::move(options), shard, resources);
    case Stage::finish:
      return finish_shards(std::move(options), resources);
  }
}

}  // namespace

Command build_command() {
  return {
      .name = "build",
      .summary = "Build the suffix and LCP arrays of FASTA files",
      .operands = "-o INDEX FASTA...",
      .least_operands = 0,
      .most_operands = kAllOnes,
      .description =
          "Builds the directory INDEX within --memory, however large the input is. Each\n"
          "file is one genome, and may be compressed; - is stdin. An index among the inputs\n"
          "stands for its genomes. INDEX appears only when it is complete, and repeating an\n"
          "interrupted command resumes it.",
      .example = "exsa build -o aureus.exsa --both-strands -m 64M strains/*.fa.gz",
      .options =
          {{"output,o", "INDEX", "the directory to make"},
           {"list", "FILE", "also index these files: a path, or a name and a path, on each line"},
           {"drop", "A,B", "leave out these genomes, as of an index among the inputs", true},
           {"alphabet", "NAME", "dna (default), protein or text"},
           {"both-strands", "", "also index the reverse complement of each record"},
           {"genome-per-record", "", "take each record, not each file, as a genome"},
           {"genome-delimiter", "C",
            "a record's genome is its name up to the last C, as '#' in PanSN"},
           {"rename-duplicates", "", "add _2, _3, ... to record names that a genome repeats"},
           {"algorithm", "NAME", "auto (default), or the far slower doubling or dc3"},
           {"dry-run", "", "check the input and print the plan, without building"},
           {"force", "", "replace an existing index, once the new one is complete"},
           {"stage", "STAGE", "on a cluster: prepare, then sort for each shard, then finish"},
           {"shards", "N", "with --stage prepare: the number of shards"},
           {"shard", "I", "with --stage sort: the shard, from 0 to N - 1"}},
      .run = run_build};
}

}  // namespace exsa::cli
