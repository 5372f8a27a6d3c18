#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>
#include <random>

#include "exsa/resources.h"
#include "support/shell.h"

namespace exsa::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class BatchJobTest : public testing::Test {
 protected:
  BatchJobTest() {
    shell.output_of(
        "head -c 500000 <(zcat $RAGOUT/H.Pylori/references/G27.fasta.gz) >a.fa\n"
        "sed 's/^>/>copy/' a.fa >b.fa\n"
        "exsa build -m 32M -o whole a.fa b.fa");
  }

  std::string property(std::string_view index, std::string_view name) const {
    return shell.output_of(
        fmt::format("exsa info {} | awk '$1 == \"{}\" {{ printf $2 }}'", index, name));
  }

  /// Two whole indexes of the same input have the same pages, and nothing else may be left.
  void expect_complete() const {
    EXPECT_EQ(
        shell.output_of("exsa verify x; cmp whole/checksums x/checksums; rm -r x; ls -A | xargs"),
        "a.fa b.fa whole\n");
  }

  Shell shell;
};

TEST_F(BatchJobTest, KillsAtFiftySeededMomentsLoseNothing) {
  std::mt19937_64 random(50);
  std::uniform_real_distribution<double> moment(0.002,
                                                std::stod(property("whole", "build_seconds")));
  for (int kills = 0; kills < 50;) {
    const int status = shell
                           .run(fmt::format("timeout --foreground --preserve-status -s {} {:.4f} "
                                            "exsa build -m {}M -t {} -o x a.fa b.fa",
                                            kills % 5 == 0 ? "TERM" : "KILL", moment(random),
                                            32 + random() % 64, 1 + random() % 3))
                           .status;
    if (status == 0) {
      expect_complete();
      continue;
    }
    ASSERT_THAT(status, testing::AnyOf(128 + SIGKILL, 128 + SIGTERM));
    ASSERT_EQ(shell.run("[[ ! -e x ]] || exsa verify x").status, 0);
    ++kills;
  }
  shell.output_of("exsa build -o x a.fa b.fa");
  expect_complete();
}

TEST_F(BatchJobTest, FileSizeLimitGivesOneLineAndTheBuildResumes) {
  for (const int kibibytes : {100, 1000, 2500}) {
    const ShellResult result =
        shell.run(fmt::format("ulimit -f {}; exsa build --quiet -m 32M -o x a.fa b.fa", kibibytes));
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1);
    EXPECT_THAT(result.err, AllOf(HasSubstr("ulimit -f"), HasSubstr("of scratch and")));
  }
  EXPECT_THAT(shell.run("exsa info x").err, HasSubstr("repeat the build command to resume"));
  EXPECT_THAT(shell.run("exsa build -o x a.fa b.fa").err, HasSubstr("resuming"));
  expect_complete();
}

TEST_F(BatchJobTest, FewDescriptorsAndDirectIoSuffice) {
  shell.output_of(
      "ulimit -n 64; exsa build -m 32M -t 4 --direct-io --tmp . --tmp . -o x a.fa b.fa\n"
      "exsa verify --full -m 32M --tmp . x");
  expect_complete();
}

TEST_F(BatchJobTest, DiskLimitIsRefusedWithAMinimumThatWorks) {
  const std::string least = shell.output_of(
      "! exsa build --quiet --max-disk 1M -o x a.fa b.fa 2>&1 | sed 's/.*at least //' | tr -d "
      "'\\n'");
  shell.output_of(fmt::format("exsa build -m 32M --max-disk {} -o x a.fa b.fa", least));
  EXPECT_LE(std::stoull(property("x", "peak_scratch_bytes")), parse_size(least).value_or(0));
  expect_complete();
}

TEST_F(BatchJobTest, AdviceOfMessagesWorksAsGiven) {
  shell.output_of(R"sh(
    # advice PATTERN COMMAND...: the command must fail, and its message must match.
    advice() { { ! "${@:2}" --quiet 2>&1 >/dev/null; } | grep -oP -e "$1"; }
    mkdir work
    cd work

    cp ../a.fa "it's a.fa"
    eval "$(advice 'make one with: \K.*' exsa info "it's a.fa")"
    exsa info "$(advice 'give its directory, \K.*' exsa info "it's a.fa.exsa/sa")"

    for damage in 'rm x/manifest.json' 'rm x/branches' 'truncate -s 9 x/sa'         'dd if=/dev/zero of=x/lcp bs=99 count=1 conv=notrunc'; do
      rm -rf x
      cp -r ../whole x
      $damage
      exsa build -o x "$(advice 'again with \K--\w+' exsa verify x)" ../a.fa ../b.fa
      exsa verify x
    done

    exsa build -o y --stage prepare --shards 1 ../a.fa
    eval "$(advice 'run \K.*' exsa build -o y --stage finish | sed 's/with/-o y/')"
    exsa build -o y --stage finish

    memory=$(advice 'use --memory \K\w+' exsa build -o z ../a.fa -m 1M)
    exsa build -o z ../a.fa --memory "$memory"
    cd ..
    rm -r work)sh");
  EXPECT_THAT(shell.run("mkdir genomes; exsa info genomes").err,
              AllOf(HasSubstr("is not an index"), testing::Not(HasSubstr("--force"))));
  EXPECT_THAT(shell.run("ulimit -v 400000; exsa build -m 4G -o x a.fa").err,
              HasSubstr("at most half of any ulimit -v"));
  shell.output_of("ulimit -v 400000; exsa build -m 200000K -o x a.fa");
}

TEST_F(BatchJobTest, DryRunPredictsWithoutBuilding) {
  const std::string predicted = shell.output_of(
      "exsa build --dry-run -m 32M -o x a.fa b.fa | awk '$1 == \"scratch_bytes\" { print $2 }'");
  EXPECT_GT(std::stoull(predicted), std::stoull(property("whole", "peak_scratch_bytes")));
  EXPECT_EQ(shell.output_of("ls -A | xargs"), "a.fa b.fa whole\n");
}

TEST_F(BatchJobTest, ShardsRunSideBySide) {
  shell.output_of(
      "exsa build -o x --stage prepare --shards 3 a.fa b.fa\n"
      "seq 0 2 | xargs -P 3 -n 1 exsa build -o x -m 32M --stage sort --shard\n"
      "exsa build -o x --stage finish");
  expect_complete();
}

TEST_F(BatchJobTest, QueriesLeaveAReadOnlyIndexUntouched) {
  // Root may write anywhere, so the times of change are the proof.
  const std::string list = "find whole -printf '%p %C@\\n' | sort";
  const std::string before = shell.output_of("chmod -R a-w whole; " + list);
  shell.output_of(
      "exsa verify --full whole; exsa dump whole child >/dev/null; exsa find whole GATTACA; exsa "
      "common whole");
  EXPECT_EQ(shell.output_of(list + "; chmod -R u+w whole"), before);
}

}  // namespace
}  // namespace exsa::test
