#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "support/shell.h"

namespace exsa {
namespace {

using testing::HasSubstr;

class Workflow : public testing::Test, protected test::Shell {
 protected:
  test::ShellResult snakemake(const std::string& options) const {
    return run(R"(XDG_CACHE_HOME=$PWD/cache snakemake --cores 2 --scheduler greedy \
                    --snakefile "$SOURCE/scripts/cluster/Snakefile" )" +
               options);
  }
};

TEST_F(Workflow, GivesWhatSingleCommandsDoWhateverThePathsHold) {
  write("config.yaml", R"(
    genomes: ["it's COL.fa", '"N315" $(touch injected).fa']
    reads:
      lane1: ["-first mates.fa", "second; mates.fa"]
    shards: 2
    mem_mb: 64
    min_length: 50
  )");
  output_of(R"(
    mkdir "the lab's work" && cd "the lab's work"
    start() { zcat "$RAGOUT/S.Aureus/references/$1.fasta.gz" | sed -n 1,1000p; }
    start COL > "it's COL.fa"
    start N315 > '"N315" $(touch injected).fa'
    { echo '>pair' && sed -n 20p "it's COL.fa"; } > '-first mates.fa'
    { echo '>pair' && sed -n 23p "it's COL.fa" | rev | tr ACGT TGCA; } > 'second; mates.fa'
    exsa build -o ../single --both-strands "it's COL.fa" '"N315"'*.fa
    ln -s "the lab's work/results" ..)");

  const test::ShellResult result = snakemake(R"(--configfile config.yaml -d "the lab's work")");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(output_of("exsa dump results/index.exsa sa"), output_of("exsa dump single sa"));
  EXPECT_THAT(read("results/common.tsv"), HasSubstr("\tit's COL\t"));
  EXPECT_EQ(read("results/common.tsv"), output_of("exsa common single -l 50"));
  EXPECT_EQ(output_of("samtools view -f 2 results/reads/lane1.bam | grep -c RG:Z:lane1"), "2\n");
  EXPECT_EQ(output_of("find . -name injected -o -name '*.partial'"), "");
}

TEST_F(Workflow, AlignsAReadWithAGapIfToldTo) {
  write("config.yaml",
        "{genomes: a.fa, reads: {one: read.fa}, mapper: align, shards: 1, mem_mb: 64}");
  output_of(R"(
    zcat "$RAGOUT/S.Aureus/references/COL.fasta.gz" | sed -n 1,100p > a.fa
    { echo '>read' && sed -n 20p a.fa && sed -n 21p a.fa | cut -c 4-; } > read.fa)");
  const test::ShellResult result = snakemake("--configfile config.yaml");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(output_of("samtools view results/reads/one.bam"),
              testing::ContainsRegex("M3D[0-9]+M\t.*RG:Z:one"));
}

TEST_F(Workflow, SlurmProfilesAreAcceptedAndAgree) {
  write("a.fa", ">a\nACGT\n");
  const test::ShellResult result =
      snakemake(R"(--profile "$SOURCE/scripts/cluster/slurm" --dry-run --config genomes=a.fa)");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("runtime=240"));
  // Snakemake 8 has renamed the three commands, and moved them to an executor.
  EXPECT_EQ(output_of(R"(cd "$SOURCE/scripts/cluster/slurm"
              sed -E '/^#/d; s/^cluster-generic-(.*)-cmd:/cluster-\1:/; s/^cluster-submit/cluster/' config.v8+.yaml)"),
            output_of(R"(echo 'executor: cluster-generic'
              sed '/^#/d' "$SOURCE/scripts/cluster/slurm/config.yaml")"));
}

TEST_F(Workflow, FollowsAndCancelsJobsOnTheClusterThatSbatchNames) {
  write("a.fa", ">a\nACGT\n");
  // Each job runs at once, and only the cluster "north" knows it.
  write("bin/sbatch", R"(#!/bin/bash
    echo "$*" >>submitted; bash "${@: -1}" >&2; echo '7;north')");
  write("bin/squeue", R"(#!/bin/bash
    [[ $* == --clusters=north*--jobs=7 ]] && printf 'CLUSTER: north\nCOMPLETED\n')");
  write("bin/scancel", "#!/bin/bash\necho \"$*\"");
  write("bin/sacct", "#!/bin/bash");
  write("bin/scontrol", "#!/bin/bash");
  const test::ShellResult result = run(R"(
    chmod +x bin/*; PATH=$PWD/bin:$PATH; profile=$SOURCE/scripts/cluster/slurm
    XDG_CACHE_HOME=$PWD/cache snakemake --snakefile "$profile/../Snakefile" --profile "$profile" \
      --scheduler greedy --retries 0 --config genomes=a.fa shards=1 mem_mb=64 --until prepare
    "$profile/cancel-jobs" '7;north' 8 '9;north' '10;south' | sort)");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(read("submitted"), HasSubstr("--time=240 "));
  EXPECT_THAT(result.out, testing::AllOf(HasSubstr("--clusters=north 7 9\n"),
                                         HasSubstr("--clusters=south 10\n"), HasSubstr("8\n")));
}

TEST_F(Workflow, RefusesAMistypedSetting) {
  const test::ShellResult result = snakemake("--config genomes=a.fa shard=3");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out + result.err, HasSubstr("'shard' is not a setting"));
  const test::ShellResult mapper = snakemake("--config genomes=a.fa mapper=bwa");
  EXPECT_THAT(mapper.out + mapper.err, HasSubstr("use match or align"));
}

}  // namespace
}  // namespace exsa
