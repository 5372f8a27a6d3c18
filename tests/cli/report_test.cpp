#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "support/collection.h"
#include "support/shell.h"
#include "util/bits.h"

namespace exsa {
namespace {

using testing::HasSubstr;
using testing::Not;

class ReportCommand : public testing::Test, protected test::Shell {
 protected:
  std::string report_of(std::string_view fasta, std::string_view options = "") const {
    write("input.fa", fasta);
    return output_of(fmt::format(
        "exsa build --force --genome-per-record {} -o index input.fa && exsa report index",
        options));
  }
};

/// Replaces the page by what the browser made of it.
constexpr std::string_view kInspector = R"(<script>
  const all = selector => [...document.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const sticksOut = text => box(text).left < 0 || box(text).bottom > box(text.closest('svg')).bottom + 1;
  onload = () => document.documentElement.textContent = [
    'figures: ' + all('figure').filter(figure => box(figure.querySelector('svg, table')).height > 40).length,
    'foreign elements: ' + all('img, i, script').slice(1).length,
    'loaded: ' + performance.getEntriesByType('resource').length,
    'labels out of place: ' + all('text').filter(sticksOut).length,
    'inversions: ' + ['#synteny', '#dot-plots'].map(figure =>
      all(figure + ' path.inverted').filter(path => box(path).width > 50).length),
    'title: ' + encodeURI(document.title),
    ...all('#genomes bdi, #dot-plots .title').map(name => 'name: ' + encodeURI(name.textContent)), ''
  ].join('\n');
</script>)";

TEST_F(ReportCommand, ChromiumShowsAnInversionAndNamesAsText) {
  write("inspector.html", kInspector);
  // Without its security policy, the page has only its escaping to rely on.
  const std::string seen = output_of(R"(
    zcat "$RAGOUT/S.Aureus/references/COL.fasta.gz" | sed -n 2,901p > bases
    { echo '><img/src=x>' && cat bases; } > '<i>a&amp;b.fa'
    { echo '></svg><script>' && head -300 bases && sed -n 301,600p bases | tac | rev | tr ACGT TGCA &&
      tail -300 bases; } > '"><img src=y>.fa'
    exsa build --both-strands -o '<i>' '<i>a&amp;b.fa' '"><img src=y>.fa'
    exsa report '<i>' -o report.html
    grep -v Content-Security-Policy report.html | cat - inspector.html > page.html
    HOME=$PWD chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync \
      --disable-background-networking --disable-component-update --user-data-dir=profile \
      $( ((EUID > 0)) || echo --no-sandbox) --window-size=1100,900 --dump-dom "file://$PWD/page.html")");
  EXPECT_THAT(seen, HasSubstr("figures: 8\nforeign elements: 0\nloaded: 0\nlabels out of place: 0\n"
                              "inversions: 1,1\ntitle: %3Ci%3E%20"));
  const std::string names = "name: %3Ci%3Ea&amp;amp;b\nname: %22%3E%3Cimg%20src=y%3E\n";
  EXPECT_THAT(seen, HasSubstr(names + "name: %3Ci%3Ea&amp;amp;b%20(kb)\n"));
}

TEST_F(ReportCommand, ManyGenomesFitTheLeastMemoryAndGiveTheSamePage) {
  std::mt19937_64 random(3);
  std::string strain = test::random_sequence(random, 600);
  std::string fasta;
  for (int genome = 0; genome < 520; ++genome) {
    strain[random() % strain.size()] = "ACGT"[random() % 4];
    fasta += fmt::format(">strain{}\n{}\n", genome, strain);
  }
  write("strains.fa", fasta);
  output_of("exsa build --genome-per-record --both-strands -o index strains.fa");

  EXPECT_LE(peak_memory_of("exsa report index --reference strain519 -m 32M -t 4 -o page"),
            32 * kMiB);
  const std::string page = read("page");
  EXPECT_THAT(page, HasSubstr("500 of 520 genomes"));
  EXPECT_THAT(page, HasSubstr(">strain519 (bp)</text>"));
  EXPECT_LT(page.size(), 2 * kMiB);
  EXPECT_TRUE(page == output_of("exsa report index --reference strain519 -m 1G -t 1"));
}

TEST_F(ReportCommand, SaysWhatThereIsNothingToDrawFor) {
  EXPECT_THAT(report_of(">a\nGATTACA\n"), Not(HasSubstr("Pairwise")));
  EXPECT_THAT(report_of(">a\nAAAA\n>b\nCCCC\n"), HasSubstr("No two genomes share a letter."));
  // They share one of their two 9-mers each, and 1 - ln(2) / 9 is 0.923.
  EXPECT_THAT(report_of(">a\nMKVLAWDEFH\n>b\nKVLAWDEFHC\n", "--alphabet protein"),
              testing::AllOf(HasSubstr("a and b: 92.3%<"), HasSubstr("give a smaller -l")));
  const std::string empty = report_of(">a\nNN\n>b\n");
  EXPECT_THAT(empty, HasSubstr("The index holds no letters."));
  EXPECT_THAT(empty, Not(HasSubstr("nan")));
}

TEST_F(ReportCommand, AnUnknownReferenceLeavesNoFile) {
  report_of(">apel\nACGT\n>melon\nACGA\n");
  const test::ShellResult result = run("exsa report index --reference mellon -o page.html");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("melon"));
  EXPECT_EQ(output_of("find . -name '*page*'"), "");
}

}  // namespace
}  // namespace exsa
