#include "io/table/genome_list.h"

#include "io/reading.h"

namespace exsa::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

class GenomeList : public Reading {
 protected:
  GenomeList() {
    for (const char* name : {"a.fa", "my dir/b c.fa", "x,y.fa"}) directory.write(name, ">r\nA\n");
  }

  /// Gives "name=path|" for each entry.
  std::string entries(std::string_view bytes) {
    return outcome_of([&] {
      std::string listed;
      GenomeListReader reader(directory.write("list", bytes), options);
      while (const auto file = reader.next()) {
        listed += file->name + '=' + file->path.lexically_relative(directory.path()).string() + '|';
      }
      return listed;
    });
  }
};

TEST_F(GenomeList, ReadsEverySavedForm) {
  for (const SavedForm& form : saved_forms("a.fa\n# note\n; note\ncaf\xc3\xa9\tmy dir/b c.fa\n")) {
    EXPECT_EQ(entries(form.bytes), "=a.fa|caf\xc3\xa9=my dir/b c.fa|") << form.description;
    EXPECT_THAT(warnings, IsEmpty()) << form.description;
  }
}

TEST_F(GenomeList, SplitsALineWhereThatNamesAFile) {
  EXPECT_EQ(entries("my dir/b c.fa\nx,y.fa\n"), "=my dir/b c.fa|=x,y.fa|");
  EXPECT_EQ(entries("B  my dir/b c.fa\nX,x,y.fa\nE coli\ta.fa\n"),
            "B=my dir/b c.fa|X=x,y.fa|E coli=a.fa|");
  EXPECT_EQ(entries("\"a.fa\"\n\"K,12\",\"x,y.fa\",,\n,,\nA;a.fa\n"), "=a.fa|K,12=x,y.fa|A=a.fa|");
  EXPECT_EQ(entries("A " + (directory / "a.fa").string()), "A=a.fa|");
}

TEST_F(GenomeList, SkipsAHeadingWithAWarning) {
  for (const std::string heading : {"name\tpath", "Final assemblies, v2.1", "PATH"}) {
    EXPECT_EQ(entries(heading + "\nA\ta.fa\n"), "A=a.fa|");
    EXPECT_THAT(warnings, ElementsAre(StartsWith("list:1: skipped")));
  }
}

TEST_F(GenomeList, FindsThePathInAnyColumn) {
  directory.write("A", "");
  for (const char* text :
       {"a.fa\tA\n", "A\ta.fa\tok\n", "a.fa A\n", "1,A,a.fa,2024-01-05\n", "A|a.fa\n",
        "note,file,strain\nnew,a.fa,A\n", "#id\tname\tpath\nx\tA\ta.fa\n",
        "Batch 2\nname;path;notes\nA;a.fa;\"two\nlines\"\n",
        "reference,genome,path\n\"x,y.fa\",A,a.fa\n"}) {
    EXPECT_EQ(entries(text), "A=a.fa|") << text;
  }
  EXPECT_EQ(entries("a.fa\tA/duck/1\n"), "A/duck/1=a.fa|");
  EXPECT_EQ(entries("7\tx,y.fa\nb.fa\tmy dir/b c.fa\n"), "7=x,y.fa|b.fa=my dir/b c.fa|");
}

TEST_F(GenomeList, ReadsOrReportsARowThatStartsLikeAComment) {
  EXPECT_EQ(entries("Species;Name;Path\nE. coli;A;a.fa\n;B;x,y.fa\n"), "A=a.fa|B=x,y.fa|");
  EXPECT_EQ(entries("name\tpath\n#1\ta.fa\n#2\tx,y.fa\n"), "#1=a.fa|#2=x,y.fa|");
  EXPECT_EQ(entries("#1\ta.fa\nB\tx,y.fa\n"), "B=x,y.fa|");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("list:1: skipped '#1")));
}

TEST_F(GenomeList, AsksForAHeadingAboveTwoFiles) {
  EXPECT_THAT(entries("x,y.fa\ta.fa\n"), refused("list:1", "calls one 'path'"));
  EXPECT_EQ(entries("name\tpath\nx,y.fa\ta.fa\n"), "x,y.fa=a.fa|");
}

TEST_F(GenomeList, NeverSkipsOrMisreadsAMissingFile) {
  for (const std::string line : {"b.fa", "B\tb.fa", "B dir/b", "b", "old/x a.fa", "b.fa a.fa"}) {
    EXPECT_THAT(entries(line + "\na.fa\n"), refused("list:1", "no existing file")) << line;
  }
  EXPECT_THAT(entries("a.fa\nmore genomes\n"), refused("list:2", "no existing file"));
}

TEST_F(GenomeList, RefusesOtherFiles) {
  EXPECT_THAT(entries(""), refused("list", "empty"));
  EXPECT_THAT(entries("# nothing\n"), refused("list:1", "without naming a file"));
  EXPECT_THAT(entries(">r\nACGT\n"), refused("list:1", "looks like FASTA"));
  EXPECT_THAT(entries("caf\xe9\ta.fa\n"), refused("list:1", "UTF-8"));
  EXPECT_THAT(entries("<html>\n"), refused("list", "HTML"));
  EXPECT_THAT(entries(std::string(4097, 'n') + "\ta.fa"), refused("list:1", "4096"));
  EXPECT_THAT(entries("a.fa\n" + std::string(200'000, 'x')), refused("list:2", "longer than"));
}

}  // namespace
}  // namespace exsa::test
