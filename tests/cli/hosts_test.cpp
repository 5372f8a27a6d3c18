#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

class HostTest : public testing::Test {
 protected:
  HostTest() {
    shell.output_of(R"(
      head -n 600 <(zcat $RAGOUT/H.Pylori/references/G27.fasta.gz) >a.fa
      head -n 600 <(zcat $RAGOUT/H.Pylori/references/SJM180.fasta.gz) >b.fa
      awk 'NR > 1 && NR < 100 { print ">read" NR; print }' b.fa >reads.fa)");
  }

  /// Builds and queries with `program` for exsa, and returns the digests of the results. Nothing
  /// may go to stderr.
  std::string results_with(const std::string& program) const {
    const ShellResult result =
        shell.run("run() { " + program + R"( "$@" --quiet -m 32M | sed /^@PG/d | md5sum; }
      rm -rf x y
      run build -o x --both-strands a.fa b.fa
      run build -o y --algorithm dc3 --direct-io a.fa
      cat x/checksums y/checksums | md5sum
      run verify --full x
      run dump x isa
      run find x GAATTC
      run mems x b.fa
      run common x -l 30
      run kmers x -k 12
      run mappability x -k 20
      run match x reads.fa -v 2
      run align x reads.fa)");
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");
    return result.out;
  }

  Shell shell;
};

TEST_F(HostTest, StxxlIsSilentAlsoWhereItCallsItsOwnPrinter) {
  // A libstxxl that was linked with -Bsymbolic-functions does not see exsa's `print_msg`. Nor does
  // any other, once that has another name.
  shell.output_of(R"sh(
    sed s/_ZN5stxxl9print_msg/_ZN5stxxl9print_off/g "$(command -v exsa)" >renamed
    chmod +x renamed
    ! cmp -s renamed "$(command -v exsa)")sh");
  EXPECT_EQ(results_with("./renamed"), results_with("exsa"));
}

TEST_F(HostTest, ProcessorWithoutVectorCodeGivesTheSameResults) {
#ifndef __x86_64__
  GTEST_SKIP() << "the emulated processor is an x86-64";
#endif
  EXPECT_EQ(results_with(R"sh(qemu-x86_64 -cpu qemu64 "$(command -v exsa)")sh"),
            results_with("exsa"));
}

TEST_F(HostTest, OpenMpBindingLeavesTheJobItsProcessors) {
  if (shell.output_of("env -u OMP_NUM_THREADS nproc") == "1\n") {
    GTEST_SKIP() << "one processor shows no binding";
  }
  // The pipe holds exsa up while its mask is read.
  const auto processors_with = [&](const std::string& variable) {
    return shell.output_of("rm -f pipe; mkfifo pipe; env " + variable +
                           R"( exsa build --dry-run -m 1G -o x pipe >plan &
      exec 3>pipe
      grep Cpus_allowed_list /proc/$!/status
      cat a.fa >&3
      exec 3>&-
      wait $!
      grep threads plan)");
  };
  const std::string unbound = processors_with("");
  const std::string first = "$(grep -oP 'Cpus_allowed_list:\\s*\\K\\d+' /proc/self/status)";
  EXPECT_EQ(processors_with("OMP_PROC_BIND=true"), unbound);
  EXPECT_EQ(processors_with("OMP_PLACES=threads"), unbound);
  EXPECT_EQ(processors_with("GOMP_CPU_AFFINITY=" + first), unbound);
}

TEST_F(HostTest, DefaultsFollowTheSchedulersVariables) {
  const auto plan_with = [&](const std::string& variables) {
    return shell.output_of(variables +
                           " exsa build --dry-run -o x a.fa | grep -E '^(memory|threads)' | xargs");
  };
  EXPECT_THAT(plan_with("NSLOTS=1"), testing::EndsWith("threads 1\n"));
  EXPECT_EQ(plan_with("SLURM_MEM_PER_NODE=1024 SLURM_CPUS_ON_NODE=8 SLURM_STEP_TASKS_PER_NODE=8"),
            "memory 100663296 threads 1\n");
}

}  // namespace
}  // namespace exsa::test
