#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "io/file/fault_injection.h"
#include "io/reading.h"
#include "io/sequence/genome_reader.h"

namespace exsa::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

using Fasta = Reading;

/// Letters that do not repeat soon, so that they fill several blocks when compressed.
std::string varied_bases(std::size_t length) {
  std::string bases(length, 'A');
  std::uint64_t state = 1;
  for (char& base : bases) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    base = "ACGT"[state >> 62];
  }
  return bases;
}

TEST_F(Fasta, ReadsEverySavedForm) {
  for (const SavedForm& form : saved_forms(">a caf\xc3\xa9\nACGT\nAC\n>b\nGG\n")) {
    EXPECT_EQ(fasta(form.bytes), "a=ACGTAC b=GG ") << form.description;
    EXPECT_THAT(warnings, IsEmpty()) << form.description;
  }
}

TEST_F(Fasta, ReadsUntidyFilesSilently) {
  for (const char* text :
       {">a caf\xe9\nACGTAC\n", "\n>a\nACG \n\nTAC", ">a\nacguAC\n", "> a\tchromosome 1\nACGTAC\n",
        "; exported\n>a\nACG\n;note > 1\nTAC\n", "  >a\n  ACGTAC\xc2\xa0\n", ">a x\x01y\nACGTAC\n",
        ">a\xc2\xa0x\nACGTAC\n", ">a\xa0x\nACGTAC\n", ">a\xe2\x80\x89x\nACGTAC\n",
        "# x\n>a\nACG\n# y\nTAC\n  #\n"}) {
    EXPECT_EQ(fasta(text), "a=ACGTAC ") << text;
    EXPECT_THAT(warnings, IsEmpty()) << text;
  }
}

TEST_F(Fasta, SkipsATitleWithAWarning) {
  for (const std::string title : {"Final assembly, v2", "Sequences", "Strain K12\n\n2024-01-05"}) {
    for (const Alphabet alphabet : {Alphabet::dna, Alphabet::protein}) {
      EXPECT_EQ(fasta(title + "\n>a\nACGTAC\n", alphabet), "a=ACGTAC ") << title;
      EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: skipped the text")));
    }
  }
}

TEST_F(Fasta, SkipsGenBankLayoutWithOneWarning) {
  EXPECT_EQ(fasta(">a\n  1 acg tac\n  7 gg\n//\n"), "a=ACGTACGG ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:2: skipped numbers or spaces")));
  EXPECT_EQ(fasta(">a\nacg tac\n"), "a=ACGTAC ");
  EXPECT_EQ(warnings.size(), 1);
}

TEST_F(Fasta, SeparatesJoinedFiles) {
  EXPECT_EQ(fasta(">a\nACGTAC>b\nGG>c\nT\n"), "a=ACGTAC b=GG c=T ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:2: '>' within a line")));
  EXPECT_EQ(fasta("\xef\xbb\xbf>a\nAC\n\xef\xbb\xbf>b\nGG\n"), "a=AC b=GG ");
  EXPECT_EQ(fasta(">a\nAC\n\xef\xbb\xbf>b\nGG\n", Alphabet::text), "a=AC b=GG ");
  EXPECT_EQ(fasta(filtered("bgzip", ">a\nAC\n") + filtered("gzip", ">b\nGG\n")), "a=AC b=GG ");
  EXPECT_EQ(fasta(filtered("gzip", ">a\nAC\n") + filtered("bgzip", ">b\nGG\n")), "a=AC b=GG ");
}

TEST_F(Fasta, NamesRecordsWithoutANameAfterTheFile) {
  EXPECT_EQ(fasta("ACGTAC\nGG\n"), "sample=ACGTACGG ");
  EXPECT_EQ(fasta("CRAMMKV\n", Alphabet::protein), "sample=CRAMMKV ");
  EXPECT_EQ(fasta_at(directory.write("my plasmid.fa", "AC")), "my_plasmid=AC ");
  EXPECT_EQ(fasta(">\nAC\n> \nGG\n"), "sample=AC sample_2=GG ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: the header has no name")));
}

TEST_F(Fasta, KeepsLettersWhoseLastByteIsThatOfANoBreakSpace) {
  EXPECT_EQ(fasta(">voil\xc3\xa0\nAC\n"), "voil\xc3\xa0=AC ");
}

TEST_F(Fasta, TakesFastqAsAGenome) {
  EXPECT_EQ(fasta("@r x\nACGT\n+\n@III\n@s\nnu\n+\nII\n"), "r=ACGT s=NT ");
  EXPECT_THAT(fasta("@r\nACGT\n+\nII\n"), refused("sample.fa:1: record 'r'", "too few qualities"));
}

TEST_F(Fasta, RefusesColourSpaceAndOtherDigitsAfterALetter) {
  for (const char* text : {">r\nT0123012301230\n", "# Title: run\n>r\nG3.1\x30\x32\n",
                           ">r\n0123012301230\n", ">r\nT2222\n"}) {
    EXPECT_THAT(fasta(text), testing::HasSubstr("colour space")) << text;
  }
  EXPECT_THAT(fasta(">r\nAC7GT\n"), refused("sample.fa:2: record 'r'", "'7'"));
  EXPECT_EQ(fasta(">r\n1 ACGT 4\n1201ACGT\n   1230\n"), "r=ACGTACGT ");
}

TEST_F(Fasta, KeepsEmptyRecordsAndBreaks) {
  EXPECT_EQ(fasta(">e\n>a\nAnRy-.*x\n>f\n\n>n\nNNN\n>g"), "e= a=ANRY-.*X f= n=NNN g= ");
}

TEST_F(Fasta, LeavesTextAlone) {
  EXPECT_EQ(fasta("; about\n>a\n;x1>y\n#uU//\n>b\n2\n", Alphabet::text), "a=;x1>y#uU// b=2 ");
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(fasta(";abra0\n@x\n", Alphabet::text), "sample=;abra0@x ");
  EXPECT_EQ(fasta("to be\n", Alphabet::text), "sample=tobe ");
  EXPECT_EQ(warnings.size(), 1);
}

TEST_F(Fasta, GivesHeaderLinesAndSkipsUnreadLetters) {
  const auto reader =
      open_genome(InputFile(sample("\r\n>a\r\nAC\rGT\n\n>b\nGG\n")), Alphabet::dna, {});
  ASSERT_TRUE(reader->next_record());
  EXPECT_EQ(reader->line(), 2);
  ASSERT_TRUE(reader->next_record());
  EXPECT_EQ(reader->line(), 6);
  EXPECT_EQ(reader->next_letters(), "GG");
  EXPECT_EQ(reader->next_letters(), "");
  EXPECT_FALSE(reader->next_record());
  EXPECT_FALSE(reader->next_record());
}

TEST_F(Fasta, RefusesSequenceBeforeTheFirstHeader) {
  const std::string cause = "before the first header";
  EXPECT_THAT(fasta("\nACGT\n>a\nAC\n"), refused("sample.fa:2", cause));
  EXPECT_THAT(fasta("My title\n  1 acgt ac\n>a\nAC\n"), refused("sample.fa:2", cause));
  EXPECT_THAT(fasta("acgtacgtaz\n>a\nAC\n"), refused("sample.fa:1", cause));
  EXPECT_THAT(fasta("MKVLE\n>a\nAC\n", Alphabet::protein), refused("sample.fa:1", cause));
  EXPECT_THAT(fasta("banana\n>a\nx\n", Alphabet::text), refused("sample.fa:1", cause));
  EXPECT_THAT(fasta(varied_bases(200'000) + "\n>a\nAC\n"), refused("sample.fa:1", cause));
}

TEST_F(Fasta, RefusesForeignLettersWithTheRemedy) {
  EXPECT_EQ(fasta(">p\nMKV\nMEL\n"),
            "error: sample.fa:3: record 'p': 'E' is not in the dna alphabet; correct it, or build "
            "with BuildOptions::alphabet = protein");
  EXPECT_THAT(fasta("MKVLE\n"), refused("sample.fa:1", "alphabet = protein"));
  EXPECT_THAT(fasta(">p\nMK?\n", Alphabet::protein), refused("sample.fa:2", "alphabet = text"));
  EXPECT_THAT(fasta(">a\nAC\0\0GT\n"s), refused("sample.fa:2", "damaged"));
  EXPECT_THAT(fasta(">a\ncaf\xe9\n", Alphabet::text), refused("sample.fa:2", "byte 0xe9"));
  EXPECT_THAT(fasta("Not Found\n"), refused("sample.fa:1", "'Not Found' is neither a header"));
}

TEST_F(Fasta, LimitsNamesButNotDescriptions) {
  const std::string longest(kLongestName, 'n');
  EXPECT_EQ(fasta(">" + longest + " " + std::string(300'000, 'd') + "\nA"), longest + "=A ");
  EXPECT_THAT(fasta(">a\nA\n>" + longest + "n\nA\n"), refused("sample.fa:3", "4096 bytes"));
  EXPECT_THAT(fasta(">a\x1b[1m\nA\n"), refused("sample.fa:1", "'a\\x1b' holds a control"));
}

TEST_F(Fasta, SaysWhatAForeignFileLooksLike) {
  const std::vector<SavedForm> files{
      {"empty", ""},
      {"empty", "\xef\xbb\xbf\r\n"},
      {"empty", filtered("gzip", "")},
      {"no sequence", "; only a comment\n"},
      {"HTML", "\n<!DOCTYPE html>\n<html><body>404</body></html>\n"},
      {"HTML", "<HTML>\n>a\nAC\n"},
      {"GenBank", "LOCUS       NC_002951  2809422 bp    DNA\nORIGIN\n  1 acgt\n//\n"},
      {"git-lfs", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n"},
      {"tar archive", filtered("cat >a.fa && tar -cz a.fa", ">a\nAC\n")},
      {"compressed twice", filtered("gzip | gzip", ">a\nAC\n")},
      {"BAM", filtered("samtools import -O bam -", "@r\nACGT\n+\nIIII\n")},
      {"binary", "\x7f\x45LF\2\1\1\0\0"s}};
  for (const SavedForm& file : files) {
    EXPECT_THAT(fasta(file.bytes), refused("sample.fa", file.description));
  }
  std::filesystem::create_directory(directory / "genomes");
  EXPECT_THAT(fasta_at(directory / "genomes"), refused("genomes", "directory"));
  EXPECT_THAT(fasta_at(directory / "missing.fa"), refused("missing.fa", "No such file"));
}

TEST_F(Fasta, RefusesACompressedFileCutAnywhere) {
  constexpr std::size_t kLongestMagic = 10;
  for (const char* command : {"gzip", "bgzip", "bzip2", "xz -1", "zstd"}) {
    const std::string whole = filtered(command, ">a\n" + varied_bases(100) + "\n");
    for (std::size_t size = 2; size < whole.size(); ++size) {
      const std::string outcome = fasta(whole.substr(0, size));
      EXPECT_THAT(outcome, size < kLongestMagic ? StartsWith("error: sample.fa")
                                                : refused("sample.fa", "truncated"))
          << command << " cut to " << size;
    }
  }
  EXPECT_THAT(fasta("\xff\xfe>\0a\0\n\0A"s), refused("sample.fa", "UTF-16LE text is truncated"));
}

TEST_F(Fasta, ReadsLongCompressedFilesAndNoticesDamage) {
  const std::string bases = varied_bases(600'000);
  for (const char* command : {"gzip -1", "bgzip -l 1", "bzip2 -1", "xz -0", "zstd -1"}) {
    const std::string whole = filtered(command, ">a\n" + bases);
    std::string altered = whole;
    altered[altered.size() * 2 / 3] ^= 0x10;
    for (const bool ahead : {false, true}) {
      SCOPED_TRACE(command + " ahead "s + std::to_string(ahead));
      options.read_ahead = ahead;
      EXPECT_TRUE(fasta(whole) == "a=" + bases + " ");
      EXPECT_THAT(fasta(whole.substr(0, whole.size() - 30)), refused("sample.fa", "truncated"));
      EXPECT_THAT(fasta(altered).substr(0, 200), refused("sample.fa", "damaged"));
    }
  }
}

TEST_F(Fasta, ReadsRazf) {
  // A gzip member with an extra field, and an index of one block behind it.
  const std::string member = filtered("gzip -n", ">a\nACGT\n");
  const std::string razf = "\x1f\x8b\x08\x04\0\0\0\0\0\3\7\0RAZF\1\x80\0"s + member.substr(10) +
                           "\0\0\0\1"s + std::string(8 + 4 + 16, '\1');
  EXPECT_EQ(fasta(razf), "a=ACGT ");
  EXPECT_EQ(fasta(razf + filtered("gzip", ">b\nG\n")), "a=ACGT b=G ");
}

TEST_F(Fasta, NamesTrailingBytesAndAWayRoundThem) {
  for (const char* command : {"gzip", "bgzip", "bzip2", "xz -1", "zstd"}) {
    const std::string whole = filtered(command, ">a\nACGT\n");
    const std::string advice = "head -c " + std::to_string(whole.size());
    EXPECT_THAT(fasta(whole + "junk"), refused("sample.fa", "6a 75 6e 6b")) << command;
    EXPECT_THAT(fasta(whole + "\0\0\0junk"s), testing::EndsWith(advice)) << command;
    // Zeros between two streams may stand where a third was.
    EXPECT_THAT(fasta((whole + "\0\0\0"s).append(whole)), testing::EndsWith(advice)) << command;
  }
}

TEST_F(Fasta, PassesEverySkippableFrameOfZstd) {
  const std::string frame = filtered("zstd", ">a\nAC\n");
  for (char magic = 0x50; magic <= 0x5f; ++magic) {
    const std::string skippable = magic + "*M\x18\2\0\0\0xy"s;
    EXPECT_EQ(fasta((skippable + frame).append(skippable)), "a=AC ") << int{magic};
  }
}

TEST_F(Fasta, GivesTheCommandThatUnpacksALongZstdWindow) {
  const std::string bytes = filtered("cat | zstd --long=31", ">a\nAC\n");
  const std::string refusal = fasta(bytes);
  ASSERT_THAT(refusal, testing::HasSubstr("zstd -dc --long=31"));
  EXPECT_EQ(filtered(refusal.substr(refusal.find("zstd -dc")), bytes), ">a\nAC\n");
  options.decoder_memory = std::uint64_t{3} << 30;
  EXPECT_EQ(fasta(bytes), "a=AC ");
}

TEST_F(Fasta, StopsReadingAheadWhenAbandoned) {
  const auto reader =
      open_genome(InputFile(sample(filtered("gzip -1", ">a\n" + std::string(2'000'000, 'A')))),
                  Alphabet::dna, {.read_ahead = true});
  ASSERT_TRUE(reader->next_record());
  EXPECT_GT(reader->next_letters().size(), 10'000);
}

TEST_F(Fasta, KeepsDecodersWithinTheirMemory) {
  for (const char* command : {"xz -6", "zstd -19", "bzip2 -9"}) {
    const std::string bytes = filtered("cat | "s + command, ">a\nAC\n");
    options.decoder_memory = InputOptions().decoder_memory;
    EXPECT_EQ(fasta(bytes), "a=AC ") << command;
    options.decoder_memory = 2 << 20;
    EXPECT_THAT(fasta(bytes), refused("sample.fa", "M, or pipe it through")) << command;
  }
}

TEST_F(Fasta, ReadsPipesAndStandardInput) {
  const std::filesystem::path pipe = directory / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  const std::string bytes = filtered("bgzip", ">a\nACGT\n");
  std::thread writer([&] {
    std::ofstream stream(pipe);
    for (const char byte : bytes) stream << byte << std::flush;
  });
  EXPECT_EQ(fasta_at(pipe), "a=ACGT ");
  writer.join();

  ASSERT_NE(std::freopen(sample("acgt").c_str(), "r", stdin), nullptr);
  EXPECT_EQ(fasta_at("-"), "stdin=ACGT ");
}

TEST_F(Fasta, TakesAUrlForALocalPath) {
  const std::filesystem::path before = std::filesystem::current_path();
  directory.write("data:,x y.fa", ">local\nAC\n");
  std::filesystem::current_path(directory.path());
  EXPECT_EQ(fasta_at("data:,x y.fa"), "local=AC ");
  EXPECT_THAT(fasta_at("data:,ACGT"), refused("data:,ACGT", "No such file"));
  std::filesystem::current_path(before);
}

TEST_F(Fasta, NeverTakesAFailedReadForTheEnd) {
  const std::filesystem::path path = sample(">a\n" + std::string(300'000, 'A'));
  int reads = 0;
  const FaultInjection fault(
      [&](std::string_view action) { return action == "read" && ++reads == 3 ? EIO : 0; });
  EXPECT_THAT(fasta_at(path), refused("sample.fa", "cannot read"));
}

TEST(SequenceFileStem, DropsOnlyKnownExtensions) {
  EXPECT_EQ(sequence_file_stem("x/COL.fasta.gz"), "COL");
  EXPECT_EQ(sequence_file_stem("GCF_0005845.2_genomic.FNA.ZST"), "GCF_0005845.2_genomic");
  EXPECT_EQ(sequence_file_stem("NC_002951.2"), "NC_002951.2");
  EXPECT_EQ(sequence_file_stem("reads.fq"), "reads");
  EXPECT_EQ(sequence_file_stem(".fa"), ".fa");
  EXPECT_EQ(sequence_file_stem("-"), "stdin");
}

}  // namespace
}  // namespace exsa::test
