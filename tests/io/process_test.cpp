#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <iostream>

#include "io/file/data_file.h"
#include "io/file/fault_injection.h"
#include "io/file/pending_file.h"
#include "support/temporary_directory.h"
#include "util/bits.h"
#include "util/signals.h"
#include "util/standard_output.h"

namespace exsa::test {
namespace {

int lack_unnamed_files(std::string_view action) {
  return action == "create unnamed" ? EOPNOTSUPP : 0;
}

/// What the command's `main` sets up for the whole process, tried in child processes.
class ProcessDeathTest : public testing::Test {
 protected:
  TemporaryDirectory directory;
};

TEST_F(ProcessDeathTest, SignalRemovesADraftThatHasAName) {
  for (const int number : {SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGPIPE}) {
    const auto write_and_die = [&] {
      std::signal(number, SIG_DFL);
      handle_fatal_signals();
      const FaultInjection fault(lack_unnamed_files);
      const PendingFile file(directory / "out");
      file.write("half");
      if (!std::filesystem::is_empty(directory.path())) std::raise(number);
    };
    EXPECT_EXIT(write_and_die(), testing::KilledBySignal(number), "");
    EXPECT_TRUE(std::filesystem::is_empty(directory.path())) << "signal " << number;
  }
}

TEST_F(ProcessDeathTest, SignalThatTheParentIgnoresStaysIgnored) {
  const auto outlive_hangup = [] {
    std::signal(SIGHUP, SIG_IGN);
    handle_fatal_signals();
    std::raise(SIGHUP);
    ::_exit(0);
  };
  EXPECT_EXIT(outlive_hangup(), testing::ExitedWithCode(0), "");
}

TEST_F(ProcessDeathTest, MappedFileThatIsCutShortIsNamed) {
  const auto path = directory.write("genome.exsa/sa", std::string(256 * kKiB, 'x'));
  const auto read_past_the_cut = [&] {
    handle_fatal_signals();
    const FaultInjection fault(lack_unnamed_files);
    const PendingFile results(directory / "genome.exsa/out");
    DataFile file(path);
    file.map(1);
    std::filesystem::resize_file(path, 0);
    ::_exit(static_cast<int>(file.mapping()[128 * kKiB]));
  };
  EXPECT_EXIT(read_past_the_cut(), testing::ExitedWithCode(1),
              "^exsa: [^\n]*genome.exsa/sa: the file was cut short[^\n]*\n$");
  std::filesystem::remove(path);
  EXPECT_TRUE(std::filesystem::is_empty(directory / "genome.exsa"));
}

TEST_F(ProcessDeathTest, WhatLibrariesPrintStaysOutOfTheResults) {
  const auto print_in_every_way = [&] {
    ::dup2(File::create(directory / "results").descriptor(), STDOUT_FILENO);
    reserve_standard_output();
    for (const char* name : {"-", "/dev/stdout"}) {
      PendingFile results(name);
      std::cout << "stream " << std::flush;
      std::puts("stdio");
      std::fflush(stdout);
      results.write("row\n");
      results.commit();
    }
    ::_exit(0);
  };
  EXPECT_EXIT(print_in_every_way(), testing::ExitedWithCode(0), "stream stdio");
  EXPECT_EQ(directory.read("results"), "row\nrow\n");
}

TEST(PendingFileTest, ReplacedFileKeepsItsModeAndGroup) {
  const TemporaryDirectory directory;
  const auto path = directory.write("out", "old");
  // Only root can count on a second group.
  const gid_t group = ::geteuid() == 0 ? 4242 : ::getegid();
  ASSERT_EQ(::chown(path.c_str(), ::geteuid(), group), 0);
  ASSERT_EQ(::chmod(path.c_str(), 0640), 0);
  for (const bool has_unnamed_files : {true, false}) {
    const FaultInjection fault([&](std::string_view action) {
      return has_unnamed_files ? 0 : lack_unnamed_files(action);
    });
    PendingFile(path).commit();
    struct stat status {};
    ASSERT_EQ(::stat(path.c_str(), &status), 0);
    EXPECT_EQ(status.st_size, 0);
    EXPECT_EQ(status.st_mode & 07777, 0640);
    EXPECT_EQ(status.st_gid, group);
  }
}

}  // namespace
}  // namespace exsa::test
