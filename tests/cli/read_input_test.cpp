#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// In the index `g`, these two are a concordant pair: one starts at 6, and the other at 45.
constexpr std::string_view kForwardMate = "GGACTACAAGGG";
constexpr std::string_view kReverseMate = "GACTTGCATGCT";

std::string unaligned(std::string_view name, unsigned flags, std::string_view bases,
                      std::string_view tags = "") {
  return fmt::format("{}\t{}\t*\t0\t0\t*\t*\t0\t0\t{}\t*{}{}\n", name, flags, bases,
                     tags.empty() ? "" : "\t", tags);
}
std::string single_read(std::string_view name) { return unaligned(name, 4, kForwardMate); }
std::string first_mate(std::string_view name) { return unaligned(name, 77, kForwardMate); }
std::string second_mate(std::string_view name) { return unaligned(name, 141, kReverseMate); }

class ReadInput : public ::testing::Test, public Shell {
 protected:
  ReadInput() {
    write("g.fa", ">c\nCCCCCGGACTACAAGGGTATCTAATCCCCCTTGACCGGTAAGCTAGCATGCAAGTC\n");
    write("a.fa", fmt::format(">p\n{}\n", kForwardMate));
    write("b.fa", fmt::format(">p\n{}\n", kReverseMate));
    output_of("exsa build --quiet -o g g.fa");
  }

  /// Writes NAME.sam and NAME.bam.
  void write_reads(std::string_view name, std::string_view sam) const {
    write(fmt::format("{}.sam", name), sam);
    output_of(fmt::format("samtools view --no-PG -o {0}.bam {0}.sam", name));
  }

  /// Those columns of each alignment, as "a b;c d;". The messages go to `messages`.
  std::string matched(std::string_view arguments, std::string_view columns = "1,2") {
    const ShellResult result = run(fmt::format(
        R"(exsa match g {} | samtools view | cut -f {} | tr '\t\n' ' ;')", arguments, columns));
    EXPECT_EQ(result.status, 0) << result.err;
    messages = result.err;
    return result.out;
  }

  std::string groups_of(std::string_view arguments) const {
    return output_of(fmt::format("exsa match g {} | sed -n '/^@RG/p'", arguments));
  }

  /// The one line that a failing `exsa match` prints.
  std::string refusal(std::string_view arguments, int status) const {
    const ShellResult result = run(fmt::format("exsa match g {}", arguments));
    EXPECT_EQ(result.status, status) << arguments;
    EXPECT_EQ(result.err.find('\n'), result.err.size() - 1) << result.err;
    return result.err;
  }

  std::string messages;
};

TEST_F(ReadInput, LetsEachRecordsFlagsDecideOnItsPairing) {
  write_reads("in", single_read("s") + first_mate("p") + second_mate("p") + second_mate("l") +
                        second_mate("q") + unaligned("q", 0x800 | 141, "ACGT") + first_mate("q") +
                        first_mate("m") + single_read("t") + first_mate("n"));
  for (const char* arguments : {"in.bam", "in.sam", "in.bam --interleaved", "-U - <in.bam"}) {
    EXPECT_EQ(matched(arguments), "s 0;p 99;p 147;l 16;q 99;q 147;m 0;t 0;n 0;") << arguments;
    EXPECT_THAT(messages, AllOf(HasSubstr("2 pairs: 2"), HasSubstr("3 lone mates"),
                                Not(HasSubstr("warning"))));
  }
}

TEST_F(ReadInput, RefusesMatesThatStandApartAndTakesThemOnceSorted) {
  write_reads("apart", first_mate("p") + first_mate("q") + second_mate("p") + second_mate("q"));
  output_of(
      "exsa match g -1 a.fa,a.fa -2 b.fa,b.fa | awk 'NR > 5 { $1 = \"q\" } 1' OFS='\t' |"
      "samtools sort -o sorted.bam");
  EXPECT_THAT(refusal("sorted.bam", 1), AllOf(HasSubstr("by position"), HasSubstr("sort -n")));
  EXPECT_THAT(refusal("apart.bam", 1), AllOf(HasSubstr("record 'p'"), HasSubstr("sort -n")));
  for (const char* name : {"sorted", "apart"}) {
    EXPECT_EQ(matched(fmt::format("<(samtools sort -n {}.bam)", name)), "p 99;p 147;q 99;q 147;");
  }
}

TEST_F(ReadInput, TakesTheUnmappedReadsOfASortedFile) {
  write("1.fa", fmt::format(">half\n{}\n>none\nAAAAAAAAAA\n", kForwardMate));
  write("2.fa", ">half\nGTGTGTGTGT\n>none\nAAAAAAAAAA\n");
  output_of("exsa match g 1.fa 2.fa | samtools sort | samtools view -f 4 -o rest.bam");
  EXPECT_EQ(matched("rest.bam"), "half 4;none 77;none 141;");
  EXPECT_THAT(messages, HasSubstr("1 lone mate"));
}

TEST_F(ReadInput, KeepsGroupsTagsAndFailedChecksButNoOldAlignment) {
  const std::string groups = "@RG\tID:x\tSM:one\n@RG\tID:y\tSM:two\n";
  write_reads("in",
              "@SQ\tSN:old\tLN:99\n" + groups +
                  unaligned("p", 0x200 | 77, kForwardMate, "RG:Z:x\tRX:Z:AC GT\tXB:B:s,-1,2") +
                  unaligned("p", 141, kReverseMate, "RG:Z:x\tOQ:Z:ABCDEFGHIJKL") +
                  "r\t1040\told\t5\t9\t12M\t*\t0\t0\tCCCTTGTAGTCC\t*\tNM:i:3\tMD:Z:1A10\t"
                  "AS:i:7\tXS:i:2\tSA:Z:old,1,+,12M,0,0;\tRG:Z:y\tOQ:Z:ABCDEFGHIJKL\n");
  for (const char* arguments : {"in.bam", "in.bam --bam", "in.sam"}) {
    EXPECT_EQ(matched(arguments, "2,12-"),
              "611 NM:i:0 MD:Z:12 NH:i:1 RG:Z:x RX:Z:AC GT XB:B:s,-1,2;"
              "147 NM:i:0 MD:Z:12 NH:i:1 RG:Z:x OQ:Z:LKJIHGFEDCBA;"
              "0 NM:i:0 MD:Z:12 NH:i:1 RG:Z:y OQ:Z:LKJIHGFEDCBA;");
  }
  EXPECT_EQ(groups_of("-U in.bam -U in.sam"), groups);
  EXPECT_EQ(groups_of("in.bam -R z"), "@RG\tID:z\tSM:z\n");
  EXPECT_EQ(matched("in.bam -R z --trim3 1", "15-"),
            "RG:Z:z RX:Z:AC GT XB:B:s,-1,2;RG:Z:z;RG:Z:z;");
}

TEST_F(ReadInput, SaysWhenTheGroupsOfLanesCannotAllBeKept) {
  write_reads("one", "@RG\tID:x\tSM:one\n" + unaligned("r", 4, kForwardMate, "RG:Z:x"));
  write_reads("two", "@RG\tID:x\tSM:two\n" + unaligned("s", 4, kForwardMate, "RG:Z:x"));
  EXPECT_EQ(matched("-U one.bam -U two.bam", "15-"), "RG:Z:x;RG:Z:x;");
  EXPECT_THAT(messages, HasSubstr("two.bam: read group 'x' was described otherwise"));
  output_of("samtools addreplacerg -r ID:y -r SM:two -o renamed.bam two.bam");
  EXPECT_EQ(matched("-U one.bam -U renamed.bam --quiet", "15-"), "RG:Z:x;RG:Z:y;");
  EXPECT_THAT(messages, IsEmpty());
  EXPECT_EQ(matched("-U a.fa -U <(cat one.bam)", "1,15-"), "p;r;");
  EXPECT_THAT(messages, HasSubstr("left out its read groups"));
  EXPECT_EQ(matched("-U <(cat one.bam) -U a.fa --quiet", "1,15-"), "r RG:Z:x;p;");
  EXPECT_THAT(messages, IsEmpty());
}

TEST_F(ReadInput, WarnsOfAGroupThatTheHeaderLacks) {
  write("in.fa", fmt::format(">r RG:Z:x\n{0}\n>s RG:Z:x\n{0}\n", kForwardMate));
  const std::string reads =
      unaligned("r", 4, kForwardMate, "RG:Z:x") + unaligned("s", 4, kForwardMate, "RG:Z:x");
  write("bare.sam", reads);
  write_reads("other", "@RG\tID:y\n" + reads);
  for (const char* arguments : {"in.fa --copy-comments", "bare.sam", "other.bam"}) {
    EXPECT_EQ(matched(fmt::format("{} --quiet", arguments), "15-"), "RG:Z:x;RG:Z:x;");
    EXPECT_THAT(messages, AllOf(HasSubstr("record 'r': its read group 'x' has no @RG line"),
                                HasSubstr("with -R x\n"), Not(HasSubstr("record 's'"))));
    EXPECT_EQ(matched(fmt::format("{} --quiet -R x", arguments), "15-"), "RG:Z:x;RG:Z:x;");
    EXPECT_THAT(messages, IsEmpty());
  }
}

TEST_F(ReadInput, WarnsOnlyOfMatesWhoseNamesReallyDiffer) {
  output_of(fmt::format(R"(
    printf '>%s\n{0}\n' S.1.1 x_R1 y.f z/1 same S.2.1 a >1.fa
    printf '>%s\n{1}\n' S.1.2 x_R2 y.r z/2 same S.3.2 b >2.fa
    echo {0} >1.txt; echo {1} >2.txt)",
                        kForwardMate, kReverseMate));
  matched("1.fa 2.fa");
  EXPECT_THAT(messages, AllOf(HasSubstr("2.fa:11: record 'S.3.2': its mate is named 'S.2.1'"),
                              HasSubstr("2 pairs whose mates' names differ")));
  EXPECT_EQ(matched("1.txt 2.txt --quiet", "2"), "99;147;");
  EXPECT_THAT(messages, IsEmpty());
}

TEST_F(ReadInput, TakesAnInterleavedReadWithoutItsMateAlone) {
  const auto names_and_pairing = [&](std::string_view command, std::string_view names) {
    const ShellResult result = run(fmt::format(
        R"(printf '>%s\nAAAA\n' {} | exsa {} g --interleaved - | samtools view | cut -f 1,2 |
           tr '\t\n' ' ;')",
        names, command));
    messages = result.err;
    return result.out;
  };
  for (const char* command : {"match", "align"}) {
    EXPECT_EQ(names_and_pairing(command, "a b c/1 c/2 d e e f_R1 f_R2 g"),
              "a 4;b 4;c 77;c 141;d 4;e 77;e 141;f_R1 77;f_R1 141;g 4;");
    EXPECT_THAT(messages,
                AllOf(HasSubstr("3 pairs"), HasSubstr("4 lone mates"), Not(HasSubstr("no mate"))));
    EXPECT_EQ(names_and_pairing(command, "S.1 S.2 S.2"), "S.1 4;S.2 77;S.2 141;");
    EXPECT_EQ(names_and_pairing(command, "a"), "a 4;");
  }
  EXPECT_EQ(names_and_pairing("align", "a b a b"), "a 4;b 4;a 4;b 4;");
  EXPECT_THAT(messages, HasSubstr("4 of its 4 reads have no mate of their name beside them"));
  EXPECT_EQ(names_and_pairing("match", "S.1 S.2 S.3 S.4"), "S.1 77;S.1 141;S.3 77;S.3 141;");
  EXPECT_THAT(messages, HasSubstr("record 'S.4': its mate is named 'S.3'"));
  write("bare.txt", "ACGT\nCCCC\nGGGG\n");
  EXPECT_THAT(refusal("bare.txt --interleaved", 1), HasSubstr("bare.txt:3: record"));
}

TEST_F(ReadInput, WritesAHeaderAndAWarningForNoReads) {
  write_reads("none", "@HD\tVN:1.6\n");
  output_of(": >empty; echo >blank; gzip -k empty; bzip2 -k empty; xz -k empty; zstd -q empty");
  for (const char* arguments :
       {"empty", "blank", "empty.gz", "empty.bz2", "empty.xz", "empty.zst", "none.bam", "none.sam",
        "empty empty.gz", "- <empty", "empty --interleaved --bam"}) {
    const ShellResult result =
        run(fmt::format("exsa match g {} | samtools view -h --no-PG | cut -f 1-3", arguments));
    EXPECT_EQ(result.status, 0) << arguments;
    EXPECT_EQ(result.out, "@HD\tVN:1.6\tGO:query\n@SQ\tSN:c\tLN:56\n@PG\tID:exsa\tPN:exsa\n");
    EXPECT_THAT(result.err, AllOf(HasSubstr("warning"), HasSubstr("empty"))) << arguments;
  }
  EXPECT_EQ(matched("-U empty -U a.fa -U empty.gz"), "p 0;");
  EXPECT_THAT(refusal("a.fa empty 2>&1 >/dev/null | tail -n 1 >&2", 1), HasSubstr("has no mate"));
}

TEST_F(ReadInput, ReadsLanesInTurn) {
  output_of("for n in 1 2 3; do sed s/p/l$n/ a.fa >a$n; sed s/p/l$n/ b.fa | xz >b$n; done");
  const std::string expected = "l1 99;l1 147;l2 99;l2 147;l3 0;p 16;";
  EXPECT_EQ(matched("-U a3 -1 a1 -2 b1 -1 a2 -2 b2 -U b.fa"), expected);
  EXPECT_EQ(matched("-1 a1,a2 -2 b1,b2 -U a3,b.fa"), expected);
  EXPECT_EQ(matched("a1 b1 -1 <(cat a2) -2 <(cat b2) -U - -U b.fa <a3"), expected);
  EXPECT_THAT(refusal("", 2), HasSubstr("no reads"));
  EXPECT_THAT(refusal("-1 a1 -1 a2 -2 b1", 2), HasSubstr("-1 and -2 name 2 and 1 files"));
  EXPECT_THAT(refusal("-U - -U -", 2), HasSubstr("give it once"));
  EXPECT_THAT(refusal("-U a1,,a2", 2), HasSubstr("is empty"));
  EXPECT_THAT(refusal("-U a1 -U missing", 1), HasSubstr("missing"));
  EXPECT_THAT(refusal("a1 --threads -1", 2), HasSubstr("--threads cannot be '-1'"));
}

TEST_F(ReadInput, GivesTheRightCommandForAWildcardAfterAnOption) {
  output_of(R"(for n in 1 2 3; do sed s/p/l$n/ a.fa >"a $n.fa"; sed s/p/l$n/ b.fa >b$n.fa; done)");
  const auto advised = [&](std::string_view arguments) {
    const std::string message = refusal(arguments, 2);
    const std::string_view start = ": exsa match g ";
    const std::size_t begin = message.find(start) + start.size();
    return matched(message.substr(begin, message.size() - begin - 1));
  };
  EXPECT_EQ(advised("-U a??.fa"), "l1 0;l2 0;l3 0;");
  EXPECT_EQ(advised("--unpaired b[12].fa -v1 --quiet"), "l1 16;l2 16;");
  EXPECT_EQ(advised("-1 a??.fa -2 b?.fa"), "l1 99;l1 147;l2 99;l2 147;l3 99;l3 147;");
  EXPECT_EQ(matched("a.fa b.fa -U b1.fa"), "p 99;p 147;l1 16;");
  output_of("cp a.fa r_1.fa; cp b.fa r_2.fa");
  for (const char* mates : {"-U b1.fa r_1.fa r_2.fa", "-U b1.fa a.fa b.fa"}) {
    EXPECT_EQ(matched(mates), "p 99;p 147;l1 16;") << mates;
  }
  EXPECT_EQ(output_of("exsa match -U b1.fa g a.fa b.fa | samtools view -c"), "3\n");

  output_of(R"(touch 1.bed 2.bed; echo g.fa | tee 1.txt >2.txt)");
  for (const char* command : {"find g -q b?.fa", "pcr g -q ?.txt", "lce g -q ?.txt",
                              "extract g --regions ?.bed", "build -o new --list ?.txt"}) {
    const ShellResult result = run(fmt::format("exsa {}", command));
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr("takes one file, but")) << command;
  }
  output_of("exsa build -o new --list 1.txt a.fa");
}

TEST_F(ReadInput, CutsTagsToTheBasesOfAHardClippedLine) {
  // The read's last 60 bases are of the reverse strand, and each C is called as methylated.
  EXPECT_EQ(output_of(R"(
    sed -n 1,30p <(zcat "$RAGOUT/S.Aureus/references/COL.fasta.gz") >col.fa
    exsa build --quiet -o col col.fa
    text=$(sed 1d col.fa | tr -d '\n')
    read=${text:100:90}$(rev <<<"${text:1000:60}" | tr ACGT TGCA)
    calls=$(tr -cd C <<<"$read")
    printf '@r\tMM:Z:C+m%s;\tML:B:C%s\tE2:Z:%s\n%s\n+\n%s\n' \
      "${calls//C/,0}" "${calls//C/,200}" "$read" "$read" "$read" |
      exsa align col - --copy-comments | samtools sort -o out.bam
    samtools view out.bam | awk '{ print $2, index($0 "\t", "E2:Z:" $10 "\t") ? "fits" : "not" }'
    samtools mpileup -M out.bam | cut -f 5 | sed 's/^^.//' |
      awk '/^[Cg]/ != /\[/ { wrong++ } END { print (NR >= 150), wrong + 0 }')"),
            "0 fits\n2064 fits\n1 0\n");
}

TEST_F(ReadInput, TakesMatesFromNamedPipesWithOneWriter) {
  std::string pairs;
  for (int pair = 0; pair < 20'000; ++pair) {
    pairs += first_mate(std::to_string(pair)) + second_mate(std::to_string(pair));
  }
  write_reads("in", pairs);
  EXPECT_EQ(output_of(R"(
    mkfifo 1 2
    count() { timeout 60 exsa match g "$@" | samtools view -c -f 2; wait $!; }
    samtools fasta in.bam -1 1 -2 2 &
    count 1 2
    samtools fasta in.bam -1 in1.fa -2 in2.fa
    { cat in2.fa >2; cat in1.fa >1; } &
    count -1 1 -2 2)"),
            "40000\n40000\n");
}

TEST_F(ReadInput, WritesNamesThatSamForbidsAsSamtoolsReadsThem) {
  output_of(R"sh(
    sed 's,>c,>A/duck(H5N8),' g.fa >duck.fa; cp g.fa 'strain A.fa'
    exsa build --quiet --force -o g duck.fa 'strain A.fa' g.fa)sh");
  EXPECT_EQ(matched("a.fa -a --bam", "3"), "duck#A/duck(H5N8);strain_A#c;g#c;");
  EXPECT_THAT(messages, HasSubstr("forbids a character in the name 'duck#A/duck(H5N8)';"));
  EXPECT_EQ(matched("a.fa -a", "3"), "duck#A/duck(H5N8);strain_A#c;g#c;");
  EXPECT_EQ(
      output_of("exsa mems g a.fa -l 12 --forward --format mummer | awk 'NR == 3 { print $1 }'"),
      "strain_A#c\n");
}

TEST_F(ReadInput, CopiesTheCommentsThatAreTags) {
  write("in.fq", fmt::format("@r BC:Z:AC GT\tXN:f:1.5 ZZ:i:-7\n{0}\n+\n{0}\n"
                             "@s 1:N:0:ACGT RX:Z:TT NM:i:9\n{0}\n+\n{0}\n@t\n{0}\n+\n{0}\n",
                             kForwardMate));
  EXPECT_EQ(matched("in.fq", "1,15-"), "r;s;t;");
  for (const char* arguments : {"in.fq --copy-comments", "in.fq --copy-comments --bam"}) {
    EXPECT_EQ(matched(arguments, "1,12,15-"),
              "r NM:i:0 BC:Z:AC GT XN:f:1.5 ZZ:i:-7;s NM:i:0 RX:Z:TT;t NM:i:0;");
    EXPECT_THAT(messages, HasSubstr("in.fq:5: record 's': left out what is no SAM tag"));
  }
  write_reads("tagged", unaligned("r", 4, kForwardMate, "RX:Z:ACGT\tZB:B:C,1,2\tZA:A:x"));
  EXPECT_EQ(matched("<(samtools fastq -T RX,ZB,ZA tagged.bam) --copy-comments", "2-10,12-"),
            matched("tagged.bam", "2-10,12-"));
}

TEST_F(ReadInput, ReadsAGroupAsItIsMeantOrRefusesIt) {
  for (const char* group : {"ID:a SM:b", "ID:a\tSM:b", R"(@RG\tID:a\tSM:b)", "@RG ID:a  SM:b",
                            "ID:a,SM:b", "ID:a; SM:b"}) {
    EXPECT_EQ(groups_of(fmt::format("a.fa -R '{}'", group)), "@RG\tID:a\tSM:b\n") << group;
  }
  EXPECT_EQ(groups_of("a.fa -R 'SM:my sample ID:run:1'"), "@RG\tSM:my sample\tID:run:1\n");
  EXPECT_EQ(groups_of("a.fa -R HWI:1"), "@RG\tID:HWI:1\tSM:HWI:1\n");
  for (const char* group :
       {"SM:b", "id:a", "ID=a", "ID:", "ID:a ID:b", "ID:atSM:b", "@RG", "lane SM:b"}) {
    EXPECT_THAT(refusal(fmt::format("a.fa -R '{}'", group), 2), HasSubstr("'ID:lane1 SM:sample'"));
  }
}

TEST_F(ReadInput, WritesTheFormatThatTheOutputsNamePromises) {
  EXPECT_EQ(output_of(R"(
    for name in x.bam x.BAM x.sam.gz x.SAM.GZ; do
      exsa match g a.fa -o $name; gzip -dc <$name | cut -b 1-3 | sed -n 1p
    done)"),
            "BAM\nBAM\n@HD\n@HD\n");
  for (const char* name : {"y.cram", "y.CRAM", "y.sam.zst", "y.sam.xz", "y.bz2", "y.bam.gz"}) {
    EXPECT_THAT(refusal(fmt::format("a.fa -o {}", name), 2), HasSubstr(name));
    EXPECT_FALSE(std::filesystem::exists(path() / name));
  }
}

TEST_F(ReadInput, IsNeverReplacedByTheOutput) {
  const std::string before = read("b.fa");
  for (const char* command : {"match g a.fa", "find g -q", "mems g", "matstat g"}) {
    const ShellResult result = run(fmt::format("exsa {} b.fa -o ./b.fa", command));
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr("would replace the input b.fa"));
  }
  EXPECT_EQ(read("b.fa"), before);
}

}  // namespace
}  // namespace exsa::test
