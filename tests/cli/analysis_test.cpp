#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "support/collection.h"
#include "support/shell.h"
#include "util/bits.h"

namespace exsa {
namespace {

using testing::HasSubstr;

const std::string kHeader = "#match length genome record start end strand\n";

class AnalysisCommands : public testing::Test {
 protected:
  /// Builds the index `i` with a genome for each word, which also names it and its record.
  void index_words(std::string_view words, std::string_view options = "--alphabet text") {
    shell.output_of(fmt::format(R"(
        rm -rf i; for word in {}; do printf '>%s\n%s\n' $word $word >$word; files+=($word); done
        exsa build --quiet -o i {} "${{files[@]}}")",
                                words, options));
  }

  /// The output, with spaces for tabs.
  std::string table(std::string_view script) {
    std::string text = shell.output_of(script);
    std::ranges::replace(text, '\t', ' ');
    return text;
  }

  void expect_refused(std::string_view command, std::string_view message) {
    const test::ShellResult result = shell.run(command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_EQ(result.out, "") << command;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
  }

  test::Shell shell;
};

TEST_F(AnalysisCommands, CommonListsTheLongestOrNothing) {
  index_words("apel jeruk melon pisang semangka");
  EXPECT_EQ(table("exsa common i"), kHeader);
  EXPECT_EQ(table("exsa common i --genomes apel,melon --sequence"),
            "#match length genome record start end strand sequence\n"
            "1 2 apel apel 2 4 + el\n1 2 melon melon 1 3 + el\n");
  EXPECT_EQ(table("exsa common i --min-genomes 2 --format bed"),
            "pisang 3 6 1 0 +\nsemangka 3 6 1 0 +\n");
  EXPECT_EQ(table("exsa common i --min-genomes 2 -l 2 --format fasta"),
            ">1 apel:3-4\nel\n>2 pisang:4-6\nang\n");
  EXPECT_EQ(table("exsa common i --absent-from pisang"),
            kHeader +
                "1 1 apel apel 2 3 +\n1 1 jeruk jeruk 1 2 +\n1 1 melon melon 1 2 +\n"
                "1 1 semangka semangka 1 2 +\n");
  EXPECT_EQ(table("exsa common i --profile"), "#genomes length\n2 3\n3 1\n4 1\n5 0\n");
  EXPECT_EQ(table("exsa common i --matrix --genomes melon,apel --genomes jeruk"),
            "#genome1 genome2 length\napel jeruk 1\napel melon 2\njeruk melon 1\n");
  index_words("apel melon");
  EXPECT_EQ(table("exsa common i --format fasta"), ">1 apel:3-4\nel\n");
}

TEST_F(AnalysisCommands, MatchesTurnWithTheStrandAndStopAtItsEnd) {
  const std::string end = "ACGGTCATTGCAGGCTTAACCGATAGCTAGGATCCATGCA";
  index_words(fmt::format("C{0} G{0}", end), "--both-strands");
  EXPECT_EQ(table("exsa common i | cut -f 2,5-"),
            "length start end strand\n40 1 41 +\n40 1 41 +\n");
  index_words("TTGCCN AGGCAAA", "--both-strands");
  EXPECT_EQ(table("exsa common i --sequence | tail -n +2 | cut -f 5-"),
            "0 5 + TTGCC\n1 6 - TTGCC\n");
  index_words("NGAATTCN CGAATTCA", "--both-strands");
  EXPECT_EQ(table("exsa common i --unique -l 6 | tail -n +2 | cut -f 5-"), "1 7 +\n1 7 +\n");
}

TEST_F(AnalysisCommands, ForwardOnlyDnaGetsOneLineOfNotice) {
  for (const std::string_view options : {"", "--both-strands", "--alphabet protein"}) {
    index_words("ACGT AACG", options);
    for (const std::string_view command :
         {"common i", "repeats i", "kmers i -k 2", "mappability i -k 2"}) {
      const std::string notice = shell.run(fmt::format("exsa {}", command)).err;
      EXPECT_EQ(std::ranges::count(notice, '\n'), options.empty()) << command;
      EXPECT_EQ(notice.find("--both-strands") != notice.npos, options.empty()) << command;
    }
  }
}

TEST_F(AnalysisCommands, ComparingGenomesOnOneStrandGetsAWarningEvenIfQuiet) {
  for (const std::string_view options : {"", "--both-strands", "--alphabet protein"}) {
    index_words("AACCGAT ATCGGTT", options);
    for (const std::string_view command :
         {"distances i -k 5", "common i", "common i --matrix", "common i --profile",
          "common i --unique -l 3 --blocks", "kmers i -k 5 --by-genome", "report i -o i.html"}) {
      const std::string warning = shell.run(fmt::format("exsa {} --quiet", command)).err;
      EXPECT_EQ(std::ranges::count(warning, '\n'), options.empty()) << command;
      EXPECT_EQ(warning.find("--both-strands") != warning.npos, options.empty()) << command;
    }
  }
}

TEST_F(AnalysisCommands, ABuildWarnsWhenOneRecordChangesTheNamesOfAll) {
  shell.write("human.fa", ">chr1\nACGT\n>chrM\nGGA\n");
  shell.write("mouse.fa", ">chrM\nGGC\n");
  EXPECT_EQ(shell.run("exsa build --quiet -o one human.fa").err, "");
  EXPECT_THAT(shell.run("exsa build --quiet -o two one mouse.fa").err,
              HasSubstr("'human' and 'mouse' both have a record 'chrM', so output names all "
                        "records with their genome, as in 'human#chrM'"));
  EXPECT_THAT(shell.run("exsa build --quiet -o back two --drop mouse").err,
              HasSubstr("two: its records lose the genome#"));
}

TEST_F(AnalysisCommands, NamesStayTextInTablesAndStayAsTheyAreInBed) {
  shell.write("in.fa", ">=1+1\nGATTACA\n>\"q\nGATTACC\n>_=1+1\nGATTAGG\n");
  shell.output_of("exsa build --quiet -o i --genome-per-record in.fa");
  EXPECT_EQ(table("exsa distances i -k 3 | cut -f 1,2"),
            "#genome1 genome2\n_=1+1 _\"q\n_=1+1 __=1+1\n_\"q __=1+1\n");
  for (const std::string_view command :
       {"common i", "common i --matrix", "repeats i", "kmers i -k 3 --by-genome", "period i",
        "find i -q in.fa --by-genome", "find i -q in.fa --count", "matstat i in.fa", "info i",
        "tree i"}) {
    const std::string cells = shell.output_of(fmt::format(R"(exsa {} | tr '\t' '\n')", command));
    EXPECT_THAT('\n' + cells, testing::AllOf(HasSubstr("\n_\"q\n"), testing::Not(HasSubstr("\n=")),
                                             testing::Not(HasSubstr("\n\""))))
        << command;
  }
  EXPECT_EQ(table("exsa common i --format bed | cut -f 1"), "=1+1\n\"q\n_=1+1\n");
  EXPECT_EQ(table(R"(exsa extract i '_"q' __=1+1 | grep -v '>')"), "GATTACC\nGATTAGG\n");
}

TEST_F(AnalysisCommands, NamesThatAreTooLongForPhylipOrBedGetAWarningOrAreCut) {
  index_words("GATTACAGAT GATTACAGATT GATTACAGATTA", "--both-strands");
  EXPECT_THAT(shell.run("exsa distances i -k 3 --quiet --format phylip").err,
              testing::MatchesRegex("[^\n]*neighbor, fail on the name 'GATTACAGATT'[^\n]*\n"));

  const std::string bases(300, 'A');
  shell.write("long.fa", fmt::format(">long\n{}C\n", bases));
  EXPECT_EQ(table(fmt::format(R"(
      exsa build --quiet -o long long.fa
      exsa find long {0} {0}C | cut -f 4 | sort -u | awk '{{ print length($0) }}')",
                              bases)),
            "255\n255\n");
}

TEST_F(AnalysisCommands, GenomesThatShareARecordNameStayApart) {
  shell.write("x/genome.fa", ">chr1\nACGGT\n");
  shell.write("y/genome.fa", ">chr1\nCGGA\n");
  shell.write("a,b.fa", ">chr1\nTT\n");
  shell.output_of("exsa build -o i x/genome.fa y/genome.fa a,b.fa");
  EXPECT_EQ(table("exsa common i --absent-from a,b"),
            kHeader + "1 3 x/genome chr1 1 4 +\n1 3 y/genome chr1 0 3 +\n");
  EXPECT_EQ(table("exsa repeats i --format bed | cut -f 1"), "x/genome#chr1\ny/genome#chr1\n");
  EXPECT_EQ(table("exsa mappability i -k 4"), "x/genome#chr1 0 2 1\ny/genome#chr1 0 1 1\n");
}

TEST_F(AnalysisCommands, FastaHeadersKeepANameWithABlankInOneWord) {
  shell.write("a b.fa", ">chr\nGAC\n");
  shell.write("c.fa", ">chr\nACT\n");
  shell.output_of("exsa build -o i 'a b.fa' c.fa");
  EXPECT_EQ(shell.output_of("exsa common i --format fasta; exsa rotate i | sed -n 1p"),
            ">1 a_b#chr:2-3\nAC\n>a_b#chr offset=1\n");
  EXPECT_EQ(shell.output_of("exsa common i --format bed | exsa extract i --regions -"),
            ">a_b#chr:2-3\nAC\n>c#chr:1-2\nAC\n");
}

TEST_F(AnalysisCommands, RepeatsKmersAndMappabilityOfMississippi) {
  index_words("mississippi");
  const auto repeats = [&](std::string_view options) {
    return table(fmt::format("exsa repeats i --format fasta {} | grep -v '>' | xargs", options));
  };
  EXPECT_EQ(table("exsa repeats i | cut -f 1,2,5,6"),
            "#match length start end\n1 4 1 5\n1 4 4 8\n");
  EXPECT_EQ(repeats(""), "issi\n");
  EXPECT_EQ(repeats("-l 1"), "i issi s p\n");
  EXPECT_EQ(repeats("--supermaximal"), "issi p\n");
  EXPECT_EQ(repeats("--min-count 3"), "i s\n");
  EXPECT_EQ(repeats("-l 1 --max-count 3"), "issi p\n");
  EXPECT_EQ(table("exsa kmers i -k 3 --min-count 2"), "#kmer count\niss 2\nssi 2\n");
  EXPECT_EQ(shell.output_of("exsa kmers i -k 1 --histogram --high 2"), "1 1\n2 1\n3 2\n");
  EXPECT_EQ(table("exsa kmers i -k 18446744073709551615"), "#kmer count\n");
  EXPECT_EQ(table("exsa mappability i -k 1 | cut -f 2-"),
            "0 1 1\n1 8 0.25\n8 10 0.5\n10 11 0.25\n");
  EXPECT_EQ(table("exsa mappability i --shortest-unique | cut -f 2-"),
            "0 1 1\n1 2 5\n2 3 4\n3 4 3\n4 5 5\n5 6 4\n6 7 3\n7 10 2\n");
}

TEST_F(AnalysisCommands, KmersByGenomeCountAPalindromeOnceAtEachSite) {
  index_words("GATC AAAAAAAAAAAAAT NN", "--both-strands");
  EXPECT_EQ(table("exsa kmers i -k 2 --by-genome"),
            "#kmer GATC AAAAAAAAAAAAAT NN\nAA 0 12 0\nAT 1 1 0\nGA 2 0 0\n");
}

TEST_F(AnalysisCommands, DistancesAsATableAndAsAMatrix) {
  shell.write("a b.fa", ">x\nGATTACA\n");
  shell.write("a_b.fa", ">x\nTGTAAC\n");
  shell.write("no_letters_at_all.fa", ">x\nNN\n");
  shell.output_of("exsa build --both-strands -o i 'a b.fa' a_b.fa no_letters_at_all.fa");
  // With a Jaccard index of 3 / 6, the Mash distance is ln(1.5) / 3.
  EXPECT_EQ(table("exsa distances i -k 3"),
            "#genome1 genome2 shared kmers1 kmers2 jaccard identity\n"
            "a b a_b 3 5 4 0.500000000 0.864844964\n"
            "a b no_letters_at_all 0 5 0 0.000000000 0.000000000\n"
            "a_b no_letters_at_all 0 4 0 0.000000000 0.000000000\n");
  EXPECT_EQ(table("exsa distances i -k 3 --format phylip"),
            "3\na_b_2      0.000000000 0.135155036 1.000000000\n"
            "a_b        0.135155036 0.000000000 1.000000000\n"
            "no_letters_at_all 1.000000000 1.000000000 0.000000000\n");
  EXPECT_EQ(table("exsa distances i --format phylip --genomes a_b,a_b_2 --genomes 'a b'"),
            "2\na_b_2      0.000000000 1.000000000\na_b        1.000000000 0.000000000\n");
}

TEST_F(AnalysisCommands, BlocksEndAtInversionsAndAtLongGaps) {
  shell.write("a.fa", ">a\nGATTACAGGCNCCTAGTTCAANAACGCATGGT\n");
  shell.write("b.fa", ">b\nGATTACAGGCNNNCCTAGTTCAANACCATGCGTT\n");
  shell.output_of("exsa build --both-strands -o i a.fa b.fa");
  EXPECT_EQ(table("exsa common i --unique -l 8 --blocks"),
            kHeader + "1 21 a a 0 21 +\n1 23 b b 0 23 +\n2 10 a a 22 32 +\n2 10 b b 24 34 -\n");
  EXPECT_EQ(table("exsa common i --unique -l 8 --blocks --max-gap 2 --format bed | grep ^b"),
            "b 0 10 1 0 +\nb 13 23 2 0 +\nb 24 34 3 0 -\n");
  EXPECT_EQ(table("exsa common i --unique -l 11 --blocks"), kHeader);
}

TEST_F(AnalysisCommands, AllFourMersAre136CanonicalOnes) {
  shell.output_of(R"(for word in {A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}; do echo ">$word"; echo $word
                     done | exsa build --both-strands -o i -)");
  EXPECT_EQ(table("exsa kmers i -k 4 --histogram"), "1 16\n2 120\n");
  EXPECT_EQ(table("exsa kmers i -k 4 | tail -n +2 | cut -f 2 | sort | uniq -c | xargs"),
            "16 1 120 2\n");
}

TEST_F(AnalysisCommands, SubstringsGivesTheWorkedExamples) {
  index_words(
      "mississippi banana algoritma blogger egyptnational ecpc fastlast bestmost miss bbbbbbbbba "
      "abcdebcd");
  for (const auto& [options, count] : std::vector<std::pair<std::string, std::string>>{
           {"mississippi", "53"},
           {"banana", "15"},
           {"algoritma", "44"},
           {"blogger", "27"},
           {"egyptnational --occurrences 1 --in ecpc", "2"},
           {"egyptnational --occurrences 2 --in ecpc", "0"},
           {"fastlast --occurrences 2 --in bestmost", "3"},
           {"miss --occurrences 2 --in mississippi", "3"},
           {"bbbbbbbbba --good-letters b --max-bad 0", "9"},
           {"abcdebcd --good-letters ace --max-bad 1", "13"}}) {
    EXPECT_EQ(table("exsa substrings i --of " + options), count + "\n") << options;
  }
  index_words("mississippi");
  EXPECT_EQ(table("exsa substrings i"), "53\n");
}

TEST_F(AnalysisCommands, TreeOfBanana) {
  index_words("banana");
  EXPECT_EQ(table("exsa tree i --format newick"),
            "(('$ banana:5':0,('$ banana:3':0,'na$ banana:1':2)'na':2)'a':1,'banana$ banana:0':6,"
            "('$ banana:4':0,'na$ banana:2':2)'na':2);\n");
  EXPECT_EQ(table("exsa tree i --prefix a --max-depth 2"),
            "#node parent kind depth rank suffixes label record position strand\n"
            "0 . root 0 0 3 . . . .\n1 0 inner 1 0 3 a . . .\n2 1 leaf 1 0 1 $ banana 5 +\n"
            "3 1 cut 2 1 2 n . . .\n");
  EXPECT_EQ(table("exsa tree i --prefix b --max-label 2 --format newick"),
            "('ba...$ banana:0':6);\n");
  EXPECT_EQ(table("exsa tree i --prefix x --format newick"), ";\n");
}

TEST_F(AnalysisCommands, TreeKeepsNamesAndLettersAsText) {
  shell.write("odd.fa", ">a'\"];\\N&lt;\n('\"\\\n");
  shell.output_of("exsa build --alphabet text -o i odd.fa");
  EXPECT_EQ(shell.output_of("exsa tree i --prefix '(' --format newick"),
            "('(''\"\\$ a''\"];\\N&lt;:0':4);\n");
  EXPECT_EQ(shell.output_of("exsa tree i --prefix '(' --format dot"), R"(digraph suffix_tree {
  rankdir=LR;
  ordering=out;
  node [shape=point];
  n0;
  n1 [shape=box, label="a'\"];\\N&amp;lt;:0"];
  n0 -> n1 [label="('\"\\$"];
}
)");
}

TEST_F(AnalysisCommands, AnIndexWithoutLettersGivesEmptyResults) {
  index_words("NN NNN", "--both-strands");
  EXPECT_EQ(table("exsa common i; exsa common i -l 1; exsa repeats i"),
            kHeader + kHeader + kHeader);
  EXPECT_EQ(table("exsa common i --matrix; exsa common i --profile"),
            "#genome1 genome2 length\nNN NNN 0\n#genomes length\n2 0\n");
  EXPECT_EQ(table("exsa kmers i -k 2 --histogram; exsa mappability i -k 1; exsa substrings i"),
            "0\n");
}

TEST_F(AnalysisCommands, BadInputGetsOneClearLine) {
  index_words("GATTACA GATTAGA CCC", "");
  expect_refused("exsa common i --genomes GATTAC,CCC", "did you mean 'GATTACA'");
  expect_refused("exsa common i --absent-from CC", "did you mean 'CCC'");
  expect_refused("exsa common i --min-genomes 4", "from 2 to 3");
  expect_refused("exsa common i --min-genomes 1", "2 or more");
  expect_refused("exsa common i --genomes CCC,CCC", "--genomes leaves 1");
  expect_refused("exsa common i --genomes ,", "names no genome");
  expect_refused("exsa common i --genomes CCC,GATTACA --absent-from CCC", "in both");
  expect_refused("exsa common i --matrix --unique", "do not go together");
  expect_refused("exsa common i -l 0", "1 or more");
  expect_refused("exsa common i --blocks -l 5", "--unique -l 20");
  expect_refused("exsa common i --unique -l 5 --max-gap 9", "add --blocks");
  expect_refused("exsa common i --unique -l 5 --blocks --min-genomes 2", "do not go together");
  expect_refused("exsa common i --unique -l 5 --blocks --sequence", "exsa extract --regions");
  expect_refused("exsa distances i --genomes CCC", "--genomes leaves 1");
  expect_refused("exsa distances i --genomes CC,GATTACA --format phylip", "did you mean 'CCC'");
  expect_refused("exsa distances i --format newick", "tsv, phylip");
  expect_refused("exsa repeats i --min-count 5 --max-count 4", "5 or more");
  expect_refused("exsa kmers i", "-k K");
  expect_refused("exsa kmers i -k 0", "1 or more");
  expect_refused("exsa kmers i -k 2 --by-genome --histogram", "do not go together");
  expect_refused("exsa mappability i", "-k K");
  expect_refused("exsa substrings i --of CCCC", "did you mean 'CCC'");
  expect_refused("exsa substrings i --in CCC", "--occurrences");
  expect_refused("exsa substrings i --good-letters AZ", "letters of the dna alphabet");
  expect_refused("exsa tree i --prefix AN", "letters of the dna alphabet");
  index_words("GATTACA", "");
  expect_refused("exsa common i", "--genome-per-record");
  expect_refused("exsa distances i", "--genome-per-record");
}

TEST_F(AnalysisCommands, FiveStaphylococciShare2613Bases) {
  EXPECT_EQ(table(R"(exsa build -m 64M -o i "$RAGOUT"/S.Aureus/references/*.fasta.gz
                     exsa common i | cut -f 1-3,5 >rows; wc -l <rows; grep COL rows)"),
            "11\n1 2613 COL 2112292\n1 2613 COL 2228782\n");
}

TEST_F(AnalysisCommands, TwoEscherichiaShareFarMoreOnBothStrands) {
  EXPECT_EQ(table(R"(for strands in '' --both-strands; do
                       exsa build -m 64M $strands -o i$strands "$RAGOUT"/E.Coli/references/*.gz
                       exsa common i$strands | sed -n 2p | cut -f 2
                     done)"),
            "3027\n209645\n");
}

TEST_F(AnalysisCommands, UniqueMatchesAreThoseOfMummer) {
  const std::string matches = shell.output_of(R"(
      for strain in COL N315; do
        zcat "$RAGOUT"/S.Aureus/references/$strain.fasta.gz | sed -n 1,6000p >$strain.fa
      done
      exsa build -o i COL.fa N315.fa
      exsa common i --unique -l 30 | awk '$3 == "COL" { start = $5 + 1 }
                                          $3 == "N315" { print start, $5 + 1, $2 }' | sort >ours
      mummer -mum -n -l 30 COL.fa N315.fa | awk '!/>/ { print $1, $2, $3 }' | sort | diff - ours
      wc -l <ours)");
  EXPECT_GT(std::stoi(matches), 500);
}

TEST_F(AnalysisCommands, KmersAreThoseOfJellyfish) {
  shell.output_of(R"(
      for strain in "$RAGOUT"/H.Pylori/references/*.gz; do zcat "$strain" | sed -n 1,400p; done >in.fa
      { echo '>run'; head -c 12000 /dev/zero | tr '\0' T; echo NACGTACGTACGTACGT; } >>in.fa
      exsa build --both-strands -o i in.fa
      for k in 12 21 40; do
        jellyfish count -C -m $k -s 300k in.fa
        exsa kmers i -k $k --histogram >ours
        grep -x '10001 1' ours
        jellyfish histo mer_counts.jf | diff - ours
        exsa kmers i -k $k | tail -n +2 >ours
        jellyfish dump -c -t mer_counts.jf | sort | cmp - ours
      done)");
}

TEST_F(AnalysisCommands, DistancesCountTheKmersOfJellyfish) {
  EXPECT_EQ(shell.output_of(R"(
      for strain in G27 SJM180 ELS37; do
        zcat "$RAGOUT"/H.Pylori/references/$strain.fasta.gz | sed -n 1,400p >$strain
      done
      exsa build --both-strands -o i G27 SJM180 ELS37
      for k in 10 21; do
        for strain in G27 SJM180 ELS37; do
          jellyfish count -C -m $k -s 100k $strain
          jellyfish dump -c mer_counts.jf | cut -d ' ' -f 1 | sort >$strain.kmers
        done
        exsa distances i -k $k | tail -n +2 | while read -r one other shared first second _; do
          ((shared > 0 && shared == $(comm -12 $one.kmers $other.kmers | wc -l)))
          ((first == $(wc -l <$one.kmers) && second == $(wc -l <$other.kmers))) && echo same
        done
      done | wc -l)"),
            "6\n");
}

TEST_F(AnalysisCommands, ThousandsOfGenomesStayWithinTheBudget) {
  // A table of all their pairs would take 25 MB.
  std::mt19937_64 random(1);
  std::string strain = test::random_sequence(random, 90);
  std::string fasta;
  for (int genome = 0; genome < 2500; ++genome) {
    strain[30 + random() % 30] = "ACGT"[random() % 4];
    fasta += fmt::format(">s{}\n{}\n", genome, strain);
  }
  shell.write("strains.fa", fasta);
  shell.output_of("exsa build --genome-per-record --both-strands -o i strains.fa");
  for (const std::string_view command : {"distances i", "kmers i -k 21 --by-genome --min-count 9",
                                         "common i --unique -l 20 --blocks"}) {
    EXPECT_LE(shell.peak_memory_of(fmt::format("exsa {} -m 32M -t 4 -o out", command)), 32 * kMiB);
    EXPECT_GT(std::stoi(shell.output_of(
                  fmt::format("exsa {} -m 1G -t 1 | cmp - out; wc -c <out", command))),
              50'000);
  }
}

TEST_F(AnalysisCommands, TwoLongRunsOfOneLetterStayWithinTheBudget) {
  shell.output_of(R"(for name in a b; do
                       { echo ">$name"; head -c 1500000 /dev/zero | tr '\0' A; } >$name.fa
                     done; exsa build -o i a.fa b.fa)");
  for (const auto& [command, last_line] : std::vector<std::pair<std::string, std::string>>{
           {"common i", "1 1500000 b b 0 1500000 +"},
           {"common i --unique -l 1", "1 1500000 b b 0 1500000 +"},
           {"common i --matrix", "a b 1500000"},
           {"common i --unique -l 1 --blocks", "1 1500000 b b 0 1500000 +"},
           {"distances i", "a b 1 1 1 1.000000000 1.000000000"},
           {"repeats i --min-count 3000000", "1 1 b b 1499999 1500000 +"},
           {"kmers i -k 750000 --histogram", "10001 1"},
           {"mappability i -k 1499999", "b 0 2 0.25"},
           {"substrings i --occurrences 4", "1"}}) {
    EXPECT_LE(shell.peak_memory_of(fmt::format("exsa {} -m 32M -o out", command)), 32 * kMiB);
    EXPECT_EQ(table("tail -n 1 out"), last_line + "\n") << command;
  }
}

}  // namespace
}  // namespace exsa
