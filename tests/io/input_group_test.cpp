#include "io/file/input_group.h"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <thread>

#include "io/reading.h"

namespace exsa::test {
namespace {

/// One thread writes the same reads into three named pipes.
class Pipes : public Reading {
 protected:
  static constexpr std::size_t kReads = 6000;

  Pipes() {
    for (const auto& path : paths) EXPECT_EQ(::mkfifo(path.c_str(), 0600), 0);
  }

  static std::string read_number(std::size_t number) {
    const std::string letters(100, "ACGT"[number % 4]);
    return '@' + std::to_string(number) + '\n' + letters + "\n+\n" + letters + '\n';
  }
  static std::string all_reads() {
    std::string text;
    for (std::size_t number = 0; number < kReads; ++number) text += read_number(number);
    return text;
  }

  /// Reads the first two in step and then the third, and counts the reads that are in order.
  std::size_t count_reads(const std::filesystem::path& scratch) {
    const InputGroup group(paths, scratch);
    const auto has_read = [](QueryReader& reader, std::size_t number) {
      Query query;
      return reader.next(query) && query.name == std::to_string(number) &&
             query.sequence.size() == 100;
    };
    QueryReader first(group.open(paths[0]), Alphabet::dna, {}, 100);
    QueryReader second(group.open(paths[1]), Alphabet::dna, {}, 100);
    std::size_t pairs = 0;
    while (has_read(first, pairs) && has_read(second, pairs)) ++pairs;
    QueryReader third(group.open(paths[2]), Alphabet::dna, {}, 100);
    std::size_t singles = 0;
    while (has_read(third, singles)) ++singles;
    return 2 * pairs + singles;
  }

  std::array<std::filesystem::path, 3> paths{directory / "1", directory / "2", directory / "3"};
};

TEST_F(Pipes, MayBeOpenedInAnyOrderAndFilledInTurns) {
  const std::jthread writer([&] {
    std::array streams{std::ofstream(paths[2]), std::ofstream(paths[1]), std::ofstream(paths[0])};
    for (std::size_t number = 0; number < kReads; ++number) {
      for (std::ofstream& stream : streams) stream << read_number(number);
    }
  });
  EXPECT_EQ(count_reads(directory.path()), 3 * kReads);
}

TEST_F(Pipes, MayBeFilledOneAfterTheOther) {
  for (const std::string& bytes : {all_reads(), filtered("bgzip -l 0", all_reads())}) {
    const std::jthread writer([&] {
      for (const std::size_t pipe : {1, 2, 0}) std::ofstream(paths.at(pipe)) << bytes;
    });
    EXPECT_EQ(count_reads(directory.path()), 3 * kReads);
  }
}

TEST_F(Pipes, NeverTakeAFailedBacklogForTheirEnd) {
  // As a second reader, this keeps the writer from SIGPIPE, and lets it finish afterwards.
  const std::jthread writer([&] { std::ofstream(paths[1]) << all_reads(); });
  const Descriptor spare = open_input(paths[1]);
  EXPECT_THAT(outcome_of([&] { return std::to_string(count_reads(directory / "missing")); }),
              testing::AllOf(testing::StartsWith("error: "), testing::HasSubstr("missing")));
  for (std::array<char, 4096> rest{}; ::read(spare.get(), rest.data(), rest.size()) > 0;) {
  }
}

}  // namespace
}  // namespace exsa::test
