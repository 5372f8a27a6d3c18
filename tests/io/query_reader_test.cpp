#include "io/sequence/query_reader.h"

#include "io/reading.h"

namespace exsa::test {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::IsEmpty;
using testing::StartsWith;

using Fastq = Reading;
using Bam = Reading;
using Queries = Reading;

TEST_F(Fastq, ReadsEverySavedForm) {
  for (const SavedForm& form : saved_forms("@r/1 x\nacgu\n+\n@I+I\n@s\nN.\n+\n+#\n")) {
    EXPECT_EQ(queries(form.bytes), "r/1=ACGT/@I+I s=N./+# ") << form.description;
    EXPECT_THAT(warnings, IsEmpty()) << form.description;
  }
}

TEST_F(Fastq, ReadsWrappedLinesAndRepeatedNames) {
  EXPECT_EQ(queries("@r\nAC\nGT\nA\n+r\n@I\n@I\n+\n@s\nC\n+s x\n@\n\n"), "r=ACGTA/@I@I+ s=C/@ ");
  EXPECT_EQ(queries("@r\nACGTACG\n+\nII\n@I\n+I\n@\n"), "r=ACGTACG/II@I+I@ ");
}

TEST_F(Fastq, SkipsATitleAndComments) {
  EXPECT_EQ(queries("Run 7, lane 2\n@r\nA\n+\nI\n; more\n@s\nC\n+\nI\n"), "r=A/I s=C/I ");
  EXPECT_EQ(warnings.size(), 1);
}

TEST_F(Fastq, PassesOnEmptyAndUnnamedReads) {
  EXPECT_EQ(queries("@a\nA\n+\nI\n@e\n\n+\n\n@f\n+\n@\nC\n+\nI\n@g\n\n+"), "a=A/I e= f= 3=C/I g= ");
}

TEST_F(Fastq, ReadsText) {
  EXPECT_EQ(queries("@a\n+x@\n+\nIII\n@e\n\n+\n\n", Alphabet::text), "a=+x@/III e= ");
  const std::string letters(100'000, 'x');
  EXPECT_TRUE(queries("@a\n" + letters + "\n+\n" + letters, Alphabet::text) ==
              "a=" + letters + "/" + letters + " ");
}

TEST_F(Fastq, NamesTheRecordWhoseQualitiesDoNotFit) {
  const std::string first = "@a\nA\n+\nI\n@b\nACGTA\n+\n";
  const std::string place = "sample.fa:5: record 'b'";
  const std::string next = "\n@c\nACGT\n+\nIIII\n";
  EXPECT_THAT(queries(first + "IIIIII" + next), refused(place, "5 letters but 6 qualities"));
  EXPECT_THAT(queries(first + "IIII" + next), refused(place, "5 letters but 4 qualities"));
  // Here the next header has just the length that is missing.
  EXPECT_THAT(queries(first + "III" + next), refused(place, "5 letters but 3 qualities"));
  EXPECT_THAT(queries(first + "II\x01II" + next), refused(place, "byte 0x01 on line 8"));
  EXPECT_THAT(queries(first + "IIIII\nI" + next), refused(place, "line 9 follows its qualities"));
  EXPECT_THAT(queries("@a\nAC" + next), refused("sample.fa:1: record 'a'", "'+' line"));
}

TEST_F(Fastq, TellsMissingQualitiesFromACutFile) {
  const std::string place = "sample.fa:1: record 'a'";
  EXPECT_THAT(queries("@a\nACGT\n+\nIII\n"), refused(place, "too few qualities"));
  EXPECT_THAT(queries("@a\nACGT\n+\nIII\n"), testing::Not(testing::HasSubstr("truncated")));
  for (const std::string next : {"@b", "@bcd", "@bcdefg", "\n@b"}) {
    EXPECT_THAT(queries("@a\nACGT\n+\n" + next + "\nACGT\n+\nIIII\n"),
                refused(place, "no qualities"))
        << next;
  }
}

TEST_F(Fastq, WarnsOfOdditiesWithTheRecord) {
  EXPECT_EQ(queries("@a\nACGT\n+b\nIIII\n"), "a=ACGT/IIII ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: record 'a': its '+' line")));
  EXPECT_EQ(queries("@a x\nA\n+a x\nI\n@b\nAC GT\n+\nIIII\n"), "a=A/I b=ACGT/IIII ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:5: record 'b': skipped spaces")));
}

TEST_F(Fastq, NeverSwallowsAReadAsQualities) {
  // The missing 12 qualities are as many as the characters of the next record.
  EXPECT_THAT(queries("@a\nACGTACGTACGTA\n+\nI\n@bb\nACGT\n+\nIIII\n@c\nA\n+\nI\n"),
              refused("sample.fa:1: record 'a'", "13 letters but 1 qualities"));
}

TEST_F(Fastq, RefusesAFileCutInsideARecord) {
  const std::string last = "@b\nACGT\n+\nIIII";
  for (std::size_t size = 2; size < last.size(); ++size) {
    EXPECT_THAT(queries("@a\nA\n+\nI\n" + last.substr(0, size)),
                refused("sample.fa:5: record 'b'", "truncated"));
  }
}

TEST_F(Fastq, RefusesForeignLetters) {
  EXPECT_THAT(queries("@a\nT0123\n+\nIIIII\n"), refused("sample.fa:2: record 'a'", "colour space"));
}

TEST_F(Fastq, KeepsNamesThatAreTooLongForSam) {
  const std::string name(300, 'n');
  EXPECT_EQ(queries("@" + name + "\nA\n+\nI\n@b\nC\n+\nI\n"), name + "=A/I b=C/I ");
}

TEST_F(Bam, GivesEachReadOnceAsItWasSequenced) {
  const std::string bytes = filtered("samtools view -b",
                                     "@SQ\tSN:c\tLN:9\n"
                                     "p\t77\t*\t0\t0\t*\t*\t0\t0\tACGN\tABCD\n"
                                     "p\t141\t*\t0\t0\t*\t*\t0\t0\tGG\t*\n"
                                     "r\t16\tc\t1\t0\t3M\t*\t0\t0\tAAC\tABC\n"
                                     "r\t256\tc\t2\t0\t3M\t*\t0\t0\tAAC\tABC\n"
                                     "e\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n");
  EXPECT_EQ(queries(bytes), "p=ACGN/ABCD p=GG r=GTT/CBA e= ");

  QueryReader reader(sample(bytes), Alphabet::dna, {}, 100);
  std::vector<Mate> mates;
  for (Query query; reader.next(query);) mates.push_back(query.mate);
  EXPECT_THAT(mates, ElementsAre(Mate::first, Mate::second, Mate::none, Mate::none));
}

TEST_F(Bam, RefusesTruncationCramAndOtherAlphabets) {
  const std::string sam = "r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n";
  const std::string bytes = filtered("samtools view -b --no-PG", sam);
  for (std::size_t size = 2; size < bytes.size(); ++size) {
    EXPECT_THAT(queries(bytes.substr(0, size)), refused("sample.fa", "truncated")) << size;
  }
  EXPECT_THAT(queries(bytes, Alphabet::protein), refused("sample.fa", "BAM holds DNA"));
  EXPECT_THAT(queries(filtered("samtools view -C", sam)), refused("sample.fa", "CRAM"));
}

TEST_F(Bam, AndSamAreRefusedIfAReadLeavesItsBasesToTheReference) {
  const std::string skipped =
      "@SQ\tSN:c\tLN:9\nr\t0\tc\t1\t0\t3M\t*\t0\t0\tAAC\t*\n"
      "r\t256\tc\t2\t0\t3M\t*\t0\t0\t=A=\t*\n";
  const std::string primary = skipped + "s\t16\tc\t2\t0\t3M\t*\t0\t0\tA=C\t*\n";
  for (const auto& [command, place] :
       {std::pair{"cat", "sample.fa:4"}, {"samtools view -b", "sample.fa:3"}}) {
    EXPECT_EQ(queries(filtered(command, skipped)), "r=AAC ");
    EXPECT_THAT(queries(filtered(command, primary)), refused(place, "'s': it has '='"));
  }
}

TEST_F(Queries, ComeFromSamInEverySavedForm) {
  const std::string reads =
      "p\t77\t*\t0\t0\t*\t*\t0\t0\tacG.\tABCD\tRX:Z:AC\n"
      "r\t16\tc\t1\t0\t3M\t*\t0\t0\tAAC\tABC\n"
      "r\t256\tc\t2\t0\t3M\t*\t0\t0\tAAC\tABC\n"
      "e\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n";
  for (const std::string header : {"@HD\tVN:1.6\n@SQ\tSN:c\tLN:9\n", "@CO\tby hand\n", ""}) {
    for (const SavedForm& form : saved_forms(header + reads)) {
      EXPECT_EQ(queries(form.bytes), "p=ACGN/ABCD r=GTT/CBA e= ") << form.description;
      EXPECT_THAT(warnings, IsEmpty()) << form.description;
    }
  }
}

TEST_F(Queries, FromBadSamAreRefusedWithTheirLine) {
  const std::string good = "@HD\tVN:1.6\na\t4\t*\t0\t0\t*\t*\t0\t0\tAC\tII\n";
  const std::string middle = "\t*\t0\t0\t*\t*\t0\t0\t";
  for (const auto& [line, cause] : {std::pair{"b\t4" + middle + "AC", "11 or more columns"},
                                    {"b\t4" + middle + "AC\tI", "2 bases but 1 qualities"},
                                    {"b\t4" + middle + "AE\tII", "'E' is no base"},
                                    {"b\t0x4" + middle + "AC\tII", "flags cannot be '0x4'"},
                                    {"b c\t4" + middle + "AC\tII", "holds a blank"},
                                    {good, "a header line stands among the reads"}}) {
    EXPECT_THAT(queries(good + line), refused("sample.fa:3", cause));
  }
  EXPECT_THAT(queries(good, Alphabet::protein), refused("sample.fa", "SAM holds DNA"));
}

TEST_F(Queries, ComeFromFastaToo) {
  EXPECT_EQ(queries("Probes, v2\n>a x\nac\ngt\n>e\n>b\nN"), "a=ACGT e= b=N ");
}

TEST_F(Queries, WithoutHeadersCanBeOneRecord) {
  EXPECT_EQ(queries("AC\nGT\n", Alphabet::dna, Headerless::one_record), "sample=ACGT ");
}

TEST_F(Queries, AreHeldOnlyUpToTheLimit) {
  longest_query = 4;
  EXPECT_EQ(queries(">a\nAC\nGT\n"), "a=ACGT ");
  EXPECT_THAT(queries(">a\nAC\nGTA\n"), refused("sample.fa:1: record 'a'", "longer than 4"));
  EXPECT_THAT(queries("@a\nACGTA\n+\nIIIII\n"),
              refused("sample.fa:1: record 'a'", "longer than 4"));
  EXPECT_THAT(queries("ACGT\nACGTA\n"), refused("sample.fa:2", "longer than 4"));
}

TEST_F(Queries, StreamPastTheLimit) {
  const std::string bases(300'000, 'A');
  const std::string fastq = "@a\n" + bases + "\n+\n" + bases + "\n@b\nC\n+\nI\n";
  for (const std::string& text : {">a\n" + bases + "\n\n\n>b\nC\n", fastq}) {
    QueryReader reader(sample(text), Alphabet::dna, {}, 4);
    ASSERT_TRUE(reader.next_record());
    std::size_t length = 0;
    while (const std::size_t size = reader.next_letters().size()) length += size;
    EXPECT_EQ(length, bases.size());
    ASSERT_TRUE(reader.next_record());
    EXPECT_THAT(reader.place(), EndsWith("sample.fa:5: record 'b'"));
    EXPECT_FALSE(reader.next_record());
  }
}

}  // namespace
}  // namespace exsa::test
