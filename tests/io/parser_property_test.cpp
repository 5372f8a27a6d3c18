// Seeded records are written in random layouts and must be read back. Seeded damage must end in
// well-formed records or a one-line refusal.

#include <algorithm>
#include <array>
#include <random>

#include "io/reading.h"
#include "io/sequence/fold_letters.h"

namespace exsa::test {
namespace {

constexpr std::array kAlphabets{Alphabet::dna, Alphabet::protein, Alphabet::text};

struct Sample {
  std::string text;
  std::string records;  ///< As Reading gives them.
};

class SampleWriter {
 public:
  explicit SampleWriter(unsigned seed) : random_(seed), alphabet_(kAlphabets.at(seed % 3)) {}

  Alphabet alphabet() const { return alphabet_; }
  std::size_t below(std::size_t bound) { return random_() % bound; }

  Sample write(bool is_fastq, std::size_t records, std::size_t longest) {
    Sample sample;
    for (std::size_t record = 0; record < records; ++record) {
      const std::string name = drawn_from("abXY019|:>@/", 1 + below(12));
      const std::string letters = drawn_from(spellings(), below(8) == 0 ? 0 : below(longest));
      const std::size_t width = below(2) == 0 ? letters.size() : 1 + below(90);
      sample.text += (is_fastq ? "@" : ">") + drawn_from(" \t", below(2)) + name;
      sample.text += (below(2) == 0 ? " " + drawn_from("a >;\t\xe9", below(30)) : "") + line_end();
      sample.text += wrapped(letters, width);
      sample.records += name + '=';
      for (const char letter : letters) sample.records += LetterCodes::of(alphabet_).fold(letter);
      if (is_fastq) {
        const std::string qualities = drawn_from("@+>;#I5~!", letters.size());
        sample.text += (letters.empty() ? " \n+" : "+") + (below(2) == 0 ? name : "") + line_end();
        sample.text += wrapped(qualities, width);
        if (!letters.empty()) sample.records += '/' + qualities;
      }
      sample.records += ' ';
    }
    return sample;
  }

  void damage(std::string& text) {
    using namespace std::string_view_literals;
    const std::size_t at = below(text.size() + 1);
    text.replace(at, below(3) == 0 ? below(40) : 0,
                 drawn_from("\n\r>@+; \t1E\0\xff\xc2\xa0"sv, below(3)));
  }

 private:
  std::string_view spellings() const {
    if (alphabet_ == Alphabet::dna) return "ACGTACGTACGTACGTacgtNnUuRy-*";
    return alphabet_ == Alphabet::protein ? "ACDEFGHIKLMNPQRSTVWYZacdez*X" : "abcXYZ019;#/~!";
  }

  std::string drawn_from(std::string_view characters, std::size_t length) {
    std::string text(length, ' ');
    for (char& character : text) character = characters[below(characters.size())];
    return text;
  }

  std::string line_end() {
    constexpr std::array kEnds{"\n", "\n", "\n", "\r\n", "\r\n", "\r", " \n", "\n\n"};
    return kEnds.at(below(kEnds.size()));
  }

  std::string wrapped(const std::string& text, std::size_t width) {
    std::string lines;
    for (std::size_t at = 0; at < text.size(); at += width) {
      lines += text.substr(at, width) + line_end();
    }
    return lines;
  }

  std::mt19937_64 random_;
  Alphabet alphabet_;
};

using ParserProperty = Reading;

TEST_F(ParserProperty, AnyLayoutGivesTheSameRecords) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    SampleWriter writer(seed);
    const bool is_fastq = seed % 2 == 0;
    // A few samples outgrow every buffer, with many records or with long ones.
    const Sample sample = seed < 6    ? writer.write(is_fastq, 2000, 150)
                          : seed < 12 ? writer.write(is_fastq, 3, 200'000)
                                      : writer.write(is_fastq, 1 + writer.below(5), 200);
    ASSERT_TRUE(queries(sample.text, writer.alphabet()) == sample.records) << "seed " << seed;
    ASSERT_THAT(warnings, testing::IsEmpty()) << "seed " << seed;
  }
}

TEST_F(ParserProperty, BufferEdgesChangeNothing) {
  const std::string tail = "AC\r\n\xef\xbb\xbf>b c\r\nG\xc2\xa0\r//\r\nT\r\n>c\r\nE";
  for (const std::size_t edge : {TextInput::kLongestPeek, 2 * TextInput::kLongestPeek}) {
    for (std::size_t length = edge - tail.size() - 4; length <= edge + 1; ++length) {
      const std::string head = ">a\n" + std::string(length, 'A') + tail;
      ASSERT_THAT(fasta(head), refused("sample.fa:8: record 'c'", "'E'")) << length;
      ASSERT_TRUE(fasta(head.substr(0, head.size() - 1)) ==
                  "a=" + std::string(length, 'A') + "AC b=GT c= ")
          << length;
    }
  }
}

TEST_F(ParserProperty, DamageEndsInSoundRecordsOrOneLine) {
  std::size_t refusals = 0;
  constexpr unsigned kSeeds = 1500;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    SampleWriter writer(seed);
    std::string text = writer.write(seed % 2 == 0, 3, 40).text;
    for (std::size_t count = 1 + writer.below(3); count > 0; --count) writer.damage(text);
    const std::string outcome = outcome_of([&] {
      QueryReader reader(sample(text), writer.alphabet(), options, 1000);
      for (Query query; reader.next(query);) {
        const auto is_folded = [&](char letter) {
          return letter != 0 && LetterCodes::of(writer.alphabet()).fold(letter) == letter;
        };
        if (query.name.empty() || query.name.find_first_of(" \t\r\n") != std::string::npos ||
            !std::all_of(query.sequence.begin(), query.sequence.end(), is_folded) ||
            (!query.qualities.empty() && query.qualities.size() != query.sequence.size())) {
          return "unsound " + reader.place();
        }
      }
      return std::string();
    });
    if (outcome.empty()) continue;
    ++refusals;
    ASSERT_THAT(outcome, testing::StartsWith("error: sample.fa")) << "seed " << seed;
    ASSERT_EQ(outcome.find_first_of("\r\n"), std::string::npos) << "seed " << seed;
  }
  EXPECT_GT(refusals, kSeeds / 10);
  EXPECT_LT(refusals, kSeeds * 9 / 10);
}

TEST(FoldLetters, AgreesWithTheTableForEveryByteInEveryLane) {
  for (const Alphabet alphabet : kAlphabets) {
    const LetterCodes& codes = LetterCodes::of(alphabet);
    for (int byte = 0; byte < 256; ++byte) {
      for (std::size_t at = 0; at < 35; ++at) {
        std::string text(35, 'A');
        text[at] = static_cast<char>(byte);
        std::string expected = text;
        expected[at] = codes.fold(text[at]);
        if (expected[at] == 0) expected.resize(at);
        std::string folded(text.size(), '?');
        folded.resize(fold_letters(codes, text, folded.data()));
        ASSERT_EQ(folded, expected) << "byte " << byte << " at " << at;
      }
    }
  }
}

}  // namespace
}  // namespace exsa::test
