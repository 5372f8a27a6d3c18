#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

#include "support/collection.h"
#include "support/same_items.h"
#include "support/shell.h"

namespace exsa {
namespace {

using testing::HasSubstr;

class Arrays : public testing::Test, protected test::Shell {
 protected:
  void build(std::string_view fasta, std::string_view options = "") const {
    write("in.fa", fasta);
    output_of(fmt::format("exsa build --force -o index in.fa {}", options));
  }

  /// The output with blanks for line ends.
  std::string row_of(std::string_view command) const {
    return output_of(fmt::format("{} | paste -s -d ' '", command));
  }

  void expect_refusal(std::string_view command, int status, const std::string& message) const {
    const test::ShellResult result = run(command);
    EXPECT_EQ(result.status, status) << command;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
  }
};

TEST_F(Arrays, TextbookExamples) {
  build(">m\nmississippi\n", "--alphabet text");
  EXPECT_EQ(output_of("exsa lce index m:1 m:4"), "4\n");
  EXPECT_EQ(row_of("exsa dump index isa"), "4 3 10 8 2 9 7 1 6 5 0 -1\n");
  EXPECT_EQ(row_of("exsa dump index bwt"), "p s s m $ p i s s i i\n");
  EXPECT_EQ(row_of("exsa dump index child"), "4 2 3 1 5 7 6 9 8 10 4\n");

  build(">k\nkalikalikali\n>c\ncab\n", "--alphabet text");
  EXPECT_EQ(output_of("exsa period index"), "k\t4\t3\nc\t3\t1\n");
  EXPECT_EQ(output_of("exsa rotate index"), ">k offset=1\nalikalikalik\n>c offset=1\nabc\n");
}

TEST_F(Arrays, BreaksAndEmptyRecords) {
  build(">e\n>a\nTNACTNAC\n>n\nNN\n");
  EXPECT_EQ(output_of("exsa period index"), "e\t0\t0\na\t8\t1\nn\t2\t1\n");
  EXPECT_EQ(output_of("exsa rotate index"),
            ">e offset=0\n>a offset=2\nACTNACTN\n>n offset=0\nNN\n");
  write("pairs", "# from to\na:2 a:6\n\na:1\ta:5\n a:2  a:2 \nn:0,n:0\n\"a:0\";\"a:4\"\n");
  EXPECT_EQ(row_of("exsa lce index -q pairs"), "2 0 3 0 1\n");
  EXPECT_EQ(output_of("exsa dump index isa --range 1:3 --format u32"),
            std::string("\4\0\0\0\xff\xff\xff\xff", 8));

  build(">n\nNNN\n");
  EXPECT_EQ(row_of("for a in isa bwt child; do exsa dump index $a; done"), "-1 -1 -1 -1\n");
}

TEST_F(Arrays, PeriodsAndRotationsEqualBruteForce) {
  std::mt19937_64 random(1);
  std::string fasta;
  std::string periods;
  std::string rotations;
  for (unsigned number = 0; number < 600; ++number) {
    const std::string_view letters = std::array{"AC", "ACGT", "AAAAAAT", "ANNRT"}[number % 4];
    const std::string unit =
        test::random_sequence(random, 1 + random() % (1 + number % 45), letters);
    std::string record;
    for (std::uint64_t copies = 1 + random() % 12; copies > 0; --copies) record += unit;
    if (number % 3 == 0) record[random() % record.size()] = letters[random() % letters.size()];
    fasta += fmt::format(">r{}\n{}\n", number, record);

    const std::string twice = record + record;
    const std::size_t period =
        record.find_first_of("NR") == record.npos ? twice.find(record, 1) : record.size();
    periods += fmt::format("r{}\t{}\t{}\n", number, period, record.size() / period);
    std::size_t best = 0;
    for (std::size_t start = 1; start < record.size(); ++start) {
      if (twice.compare(start, record.size(), twice, best, record.size()) < 0) best = start;
    }
    rotations += fmt::format(">r{} offset={}{}", number, best, twice.substr(best, record.size()));
  }
  build(fasta, "--both-strands");
  EXPECT_EQ(output_of("exsa period index"), periods);
  EXPECT_EQ(output_of("exsa rotate index | tr -d '\\n'"), rotations);
}

TEST_F(Arrays, InverseAndTransformFollowFromTheSuffixArray) {
  std::mt19937_64 random(2);
  const test::Collection collection = test::random_collection(random, 2, 40'000);
  const std::string index =
      test::build_collection(*this, collection, {.both_strands = true}).string();
  const std::string text = test::text_of(collection, true);

  const auto lines_of = [&](std::string_view array) {
    std::istringstream lines(output_of(fmt::format("exsa dump -m 32M {} {}", index, array)));
    return std::vector<std::string>(std::istream_iterator<std::string>(lines), {});
  };
  std::vector<std::string> inverse(text.size(), "-1");
  std::vector<std::string> transform;
  for (const std::string& line : lines_of("sa")) {
    const std::size_t position = std::stoul(line);
    inverse[position] = std::to_string(transform.size());
    const char before = position == 0 ? '\n' : text[position - 1];
    transform.emplace_back(1, std::string_view("ACGT").find(before) < 4 ? before : '$');
  }
  EXPECT_TRUE(test::same_items(lines_of("isa"), inverse));
  EXPECT_TRUE(test::same_items(lines_of("bwt"), transform));
  EXPECT_TRUE(
      test::same_items(lines_of("bwt --range 500:510"), {&transform[500], &transform[510]}));
}

TEST_F(Arrays, ReversedRegionsAreThoseOfSamtools) {
  std::mt19937_64 random(3);
  build(">long\n" + test::random_sequence(random, 70'000, "ACGTACGTNRYKMSWBDHV") +
        "\n>short\nGAT\n");
  output_of(R"(
    regions='long long:2-32770 long:61-120 short:2 short:1-1'
    exsa extract index --reverse $regions | cmp - <(samtools faidx -i in.fa $regions))");
  build(">p\nMKV\n", "--alphabet protein");
  expect_refusal("exsa extract index p --reverse", 2, "drop --reverse");
}

TEST_F(Arrays, BedRegionsAreThoseOfSamtools) {
  std::mt19937_64 random(4);
  build(">gi|1|x\n" + test::random_sequence(random, 1200) + "\n>2\nGATNC\n");
  const std::string expected = output_of(
      "samtools faidx in.fa 'gi|1|x:1-1100'; samtools faidx -i in.fa 2:2-5; samtools faidx in.fa "
      "2:5-5");
  for (const std::string_view bed :
       {"gi|1|x\t0\t1100\ta\t0\t+\n2\t1\t5\tb c\t0\t-\n2\t4\t5\n",
        "browser position 2:1-5\ntrack name=x\n# note\ngi|1|x 0 1,100\n2 1 5 . . -\n2 4 5 . . .\n",
        "gi|1|x\t0.0\t1.1e+03\n2\t1e+00\t5.0\t.\t.\t-\n2\t4\t5\n",
        "Strand;Chrom;Start;End\r\n+;gi|1|x;0;1100\r\n-;2;1;5\r\n;\"2\";4;5\r\n;;;\r\n"}) {
    write("in.bed", bed);
    EXPECT_EQ(output_of("exsa extract index --regions in.bed"), expected) << bed;
  }
  EXPECT_EQ(
      output_of("exsa find index ATC | grep ^2 | exsa extract index 2:1-2 --reverse --regions -"),
      ">2:1-2/rc\nTC\n>2:1-3\nGAT\n");
  EXPECT_EQ(row_of("printf '2 0 1 x\\n2 1 2\\n' | exsa extract index --regions -"),
            ">2:1-1 G >2:2-2 A\n");
  EXPECT_EQ(output_of(": | exsa extract index --regions -"), "");
  EXPECT_THAT(run("echo 2 3 9 | exsa extract index --regions -").err, HasSubstr("is cut"));

  for (const auto& [row, message] : {std::pair("2\t3\t1", "the start, 3, is after the end"),
                                     {"2\t5\t6", "the region starts past the end of 2"},
                                     {"2\t0\t1.2E+08", "'1.2E+08' is not a position"},
                                     {"2\t0\t1.25e+01", "'1.25e+01' is not a position"},
                                     {"2\t-1\t3", "'-1' is not a position"},
                                     {"2\t1\t3\t.\t0\tminus", "'minus' is not a strand"},
                                     {"chr2\t1\t3", "the index has no record 'chr2'"}}) {
    write("in.bed", fmt::format("2\t0\t1\n{}\n", row));
    expect_refusal("exsa extract index --regions in.bed", 1, fmt::format("in.bed:2: {}", message));
  }
  expect_refusal("exsa extract index", 2, "--regions");
  expect_refusal("exsa extract index --regions in.bed -o in.bed", 2, "would replace the input");
}

TEST_F(Arrays, ScatteredRegionsOfManyRecordsCostAboutOnePass) {
  constexpr int kRecords = 120'000;
  std::mt19937_64 random(21);
  std::string fasta;
  std::string bed;
  for (int record = 0; record < kRecords; ++record) {
    fasta += fmt::format(">contig{}\n{}\n", record, test::random_sequence(random, 60, "ACGTACGTN"));
    bed += fmt::format("{}contig{}\t{}\t{}\t.\t0\t{}\n", std::array{"", "a b#", "a_b#"}[record % 3],
                       1 + random() % (kRecords - 1), random() % 30, 29 + random() % 33,
                       "+-"[random() % 2]);
  }
  write("a b.fa", fasta);
  write("other.fa", ">contig0\nACGT\n");
  write("in.bed", bed);
  std::istringstream sizes(output_of(R"(
    exsa build --quiet -o index 'a b.fa' other.fa
    exsa extract index -m 1G --regions in.bed -o expected.fa
    bytes_read() { awk '/^rchar/ { print $2 }' /proc/$$/io; }
    before=$(bytes_read)
    exsa extract index -m 32M --regions in.bed -o out.fa
    echo $(($(bytes_read) - before)) $(cat index/* in.bed out.fa | wc -c)
    cmp out.fa expected.fa)"));
  std::uint64_t bytes_read = 0;
  std::uint64_t bytes_of_files = 0;
  sizes >> bytes_read >> bytes_of_files;
  EXPECT_GT(bytes_read, bed.size());
  EXPECT_LT(bytes_read, 3 * bytes_of_files);

  for (const auto& [row, cause] : {std::pair{"contig0\t0\t1", "several genomes have a record"},
                                   {"contig1\t70\t80", "the region starts past the end"},
                                   {"contig1\t5\t2", ""}}) {
    write("bad.bed", fmt::format("{}{}\ncontig1\t0\t1\n", bed, row));
    expect_refusal(
        "exsa extract index --quiet -m 32M --regions bad.bed -o out.fa 2>&1 | tail -n 1 >&2", 1,
        fmt::format("bad.bed:{}: {}", kRecords + 1, cause));
  }
}

TEST_F(Arrays, PairsMayBeTypedAsAnyTable) {
  build(">a,b\nACGT\n>gi|1|\nCGTA\n>#c\nGT\n");
  for (const std::string_view pairs :
       {"from\tto\na,b:1\tgi|1|:0\n#c:0\ta,b:2\n", "a,b:1 gi|1|:0\n# note\n#c:0 a,b:2\n",
        "id,place 1,place 2\r\nx,\"a,b:1\",gi|1|:0\r\ny,#c:0,\"a,b:2\"\r\n",
        "a,b:1,gi|1|:0\n#c:0;a,b:2\n"}) {
    write("pairs", pairs);
    EXPECT_EQ(row_of("exsa lce index -q pairs"), "3 2\n") << pairs;
  }
  expect_refusal("exsa lce index -q pairs -o pairs", 2, "would replace the input");
  expect_refusal("echo '#c:0,000,#c:1' | exsa lce index -q -", 1, "without commas");
}

TEST_F(Arrays, BadPlacesAreExplained) {
  build(">chr1\nACGT\n>a:1\nCG\n>empty\n");
  EXPECT_EQ(output_of("exsa lce index chr1:1 a:1:0"), "2\n");
  expect_refusal("exsa lce index chr1:4 chr1:0", 2, "give a position from 0 to 3");
  expect_refusal("exsa lce index empty:0 chr1:0", 2, "which is empty");
  expect_refusal("exsa lce index Chr1:0 chr1:0", 2, "did you mean");
  expect_refusal("exsa lce index chr1 chr1:-1", 2, "RECORD:POSITION");
  expect_refusal("exsa lce index chr1:0", 2, "two places");
  write("pairs", "chr1:0 chr1:1\nchr1:0 chr1:9\n");
  expect_refusal("exsa lce index -q pairs -o out", 1, "pairs:2: chr1:9 is outside");
  EXPECT_FALSE(std::filesystem::exists(path() / "out"));
}

}  // namespace
}  // namespace exsa
