#include "commands.h"
#include "construct/job/builder.h"
#include "formats/output.h"
#include "io/table/genome_list.h"

namespace exsa::cli {
namespace {

enum class Stage { all, prepare, sort, finish };

BuildOptions build_options(const Arguments& arguments) {
  BuildOptions options{
      .index = arguments.required_text("output"),
      .alphabet = arguments.choice<Alphabet>("alphabet", {"dna", "protein", "text"}),
      .algorithm = arguments.choice<Algorithm>("algorithm", {"auto", "doubling", "dc3"}),
      .both_strands = arguments.has("both-strands"),
      .genome_per_record = arguments.has("genome-per-record"),
      .force = arguments.has("force"),
      .max_disk = arguments.size("max-disk").value_or(0)};
  for (const std::string& path : arguments.operands()) options.genomes.push_back({.path = path});
  if (const auto list = arguments.text("list")) {
    for (GenomeListEntry& entry : read_genome_list(*list, {.warn = warn})) {
      options.genomes.push_back({std::move(entry.path), std::move(entry.name)});
    }
  }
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
  constexpr std::uint64_t kMostShards = 100'000;
  const auto stage = arguments.choice<Stage>("stage", {"all", "prepare", "sort", "finish"});
  if ((stage == Stage::all && arguments.has("shards")) ||
      (stage != Stage::sort && arguments.has("shard"))) {
    throw UsageError("--shards goes with --stage prepare, and --shard with --stage sort");
  }
  const std::uint64_t shards =
      stage == Stage::prepare ? arguments.required_number("shards", 1, kMostShards) : 0;
  const std::uint64_t shard = stage == Stage::sort ? arguments.required_number("shard") : 0;
  const bool dry_run = arguments.has("dry-run");

  Display& display = arguments.display();
  display.show_every_phase();
  Builder builder(build_options(arguments), arguments.resources(), &display, {},
                  stage == Stage::sort && !dry_run ? File::Lock::shared : File::Lock::exclusive);
  if (dry_run) return print_plan(builder.plan());
  switch (stage) {
    case Stage::all:
      return builder.build();
    case Stage::prepare:
      return builder.prepare(shards);
    case Stage::sort:
      return builder.sort_shard(shard);
    case Stage::finish:
      return builder.finish();
  }
}

}  // namespace

Command build_command() {
  return {.name = "build",
          .summary = "Build the suffix and LCP arrays of FASTA files",
          .operands = "-o INDEX FASTA...",
          .least_operands = 0,
          .most_operands = kAllOnes,
          .description =
              "Builds the directory INDEX within --memory, however large the input is. Each file\n"
              "is one genome, and may be compressed; - is stdin. The index appears only when it\n"
              "is complete, and repeating an interrupted command resumes it.",
          .example = "exsa build -o aureus.exsa --both-strands -m 64M strains/*.fa.gz",
          .options = {{"output,o", "INDEX", "the directory to make"},
                      {"list", "FILE",
                       "also index these files: a path, or a name and a path, on each line"},
                      {"alphabet", "NAME", "dna (default), protein or text"},
                      {"both-strands", "", "also index the reverse complement of each record"},
                      {"genome-per-record", "", "take each record, not each file, as a genome"},
                      {"algorithm", "NAME", "auto (default), or the far slower doubling or dc3"},
                      {"max-disk", "SIZE", "limit on temporary files, met by taking more passes"},
                      {"dry-run", "", "check the input and print the plan, without building"},
                      {"force", "", "replace an existing index, once the new one is complete"},
                      {"stage", "STAGE",
                       "on a cluster: prepare, then sort for each shard, then finish"},
                      {"shards", "N", "with --stage prepare: the number of shards"},
                      {"shard", "I", "with --stage sort: the shard, from 0 to N - 1"}},
          .run = run_build};
}

}  // namespace exsa::cli
