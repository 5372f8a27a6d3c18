#include <gmock/gmock.h>

#include <sstream>

#include "support/shell.h"

namespace exsa::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

/// Runs the page's `sh` blocks in order, in an empty directory, and returns what they print.
std::string run_examples(const std::string& page) {
  const Shell shell;
  std::istringstream text(shell.read(source_directory() / page));
  std::string script;
  bool inside = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = line == "```sh";
    } else if (inside) {
      script += line + '\n';
    }
  }
  return shell.output_of(script);
}

TEST(ManualTest, TourRuns) {
  EXPECT_THAT(
      run_examples("README.md"),
      AllOf(ContainsRegex("^GAATTC\t[1-9]"), HasSubstr("\n1\t568\tG27\t"), HasSubstr("\nread1\t")));
}

TEST(ManualTest, RecipesRun) {
  EXPECT_THAT(
      run_examples("docs/recipes.md"),
      AllOf(ContainsRegex("^[1-9][0-9]* bases in [1-9]"),
            ContainsRegex("\ntree: .*N315:0.00.*;\nCOL\tUSA300_FPR3757\t"),
            ContainsRegex("\n(279 bases and [0-9] mismatches in [^\n]*\n){5}#name\t"),
            HasSubstr("\n1 sites with 0 mismatches\n"), HasSubstr("\n#name\tG27\tPuno120\n"),
            ContainsRegex("\n[1-9][0-9]* unique positions\n"),
            ContainsRegex("\n[1-9][0-9]+ variants\n(49[0-9][0-9]|5000) pairs kept\n"),
            ContainsRegex(
                "\n2[67][0-9]{5} bases covered, 9[0-9.]+% identical\nSVTYPE=DEL;SVLEN=-3000\n")));
}

TEST(ManualTest, BuildingExampleRuns) {
  EXPECT_THAT(run_examples("docs/building.md"), ContainsRegex(":1,001-1,060\n[ACGT]{60}\n"));
}

TEST(ManualTest, LinksLeadToFilesAndTheReadmeListsEveryPage) {
  EXPECT_EQ(Shell().output_of(R"sh(cd "$SOURCE"
    for page in README.md docs/*.md; do
      for link in $(grep -oP '\]\(\K[^)# ]+(?=[)#])' $page); do
        [[ -e $(dirname $page)/$link ]] || echo "$page: $link"
      done
      [[ $page == README.md ]] || grep -qF "]($page) |" README.md || echo "unlisted: $page"
    done)sh"),
            "");
}

}  // namespace
}  // namespace exsa::test
