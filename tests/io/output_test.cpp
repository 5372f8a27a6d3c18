#include "formats/output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <set>
#include <thread>

#include "io/file/fault_injection.h"
#include "io/file/file.h"
#include "io/reading.h"

namespace exsa::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Writing : public testing::Test {
 protected:
  static void save(const fs::path& path, std::string_view text) {
    Output output(path);
    output.write(text);
    output.commit();
  }

  std::set<std::string> names() const {
    std::set<std::string> found;
    for (const auto& entry : fs::directory_iterator(directory.path())) {
      found.insert(entry.path().filename());
    }
    return found;
  }

  /// Fails one operation after another until a save succeeds, and returns those that failed.
  std::set<std::string> fail_each_operation(const std::string& name, bool has_unnamed_files) {
    std::set<std::string> failed;
    for (int victim = 0;; ++victim) {
      int countdown = victim;
      try {
        const FaultInjection fault([&](std::string_view action) {
          if (action == "create unnamed") return has_unnamed_files ? 0 : EOPNOTSUPP;
          if (countdown-- != 0) return 0;
          failed.emplace(action);
          return ENOSPC;
        });
        save(directory / name, long_text);
        EXPECT_GE(countdown, 0) << "a failure went unnoticed";
        return failed;
      } catch (const DiskFullError& error) {
        EXPECT_THAT(error.what(), HasSubstr("free space in " + directory.path().string()));
      }
      EXPECT_THAT(names(), ElementsAre(name));
      EXPECT_EQ(directory.read(name), "old");
    }
  }

  TemporaryDirectory directory;
  std::string long_text = std::string(200'000, 'x');
};

TEST_F(Writing, ShowsAFileOnlyOnceItIsCommitted) {
  std::string expected;
  Output output(directory / "out");
  for (int row = 0; row < 20'000; ++row) {
    output.print("{}\t{}\n", row, "{}");
    expected += std::to_string(row) + "\t{}\n";
  }
  output.write(long_text);
  EXPECT_FALSE(fs::exists(directory / "out"));
  output.commit();
  EXPECT_TRUE(directory.read("out") == expected + long_text);
  EXPECT_THAT(names(), ElementsAre("out"));
}

TEST_F(Writing, LeavesNothingWhenAbandonedOrKilled) {
  Output(directory / "out").write(long_text);
  EXPECT_THAT(names(), IsEmpty());
  const auto write_and_die = [&] {
    Output output(directory / "out");
    output.write(long_text);
    std::raise(SIGKILL);
  };
  EXPECT_EXIT(write_and_die(), testing::KilledBySignal(SIGKILL), "");
  EXPECT_FALSE(fs::exists(directory / "out"));
  const int unnamed = ::open(directory.path().c_str(), O_TMPFILE | O_WRONLY, 0600);
  if (unnamed < 0) GTEST_SKIP() << "without O_TMPFILE a hidden draft stays behind";
  ::close(unnamed);
  EXPECT_THAT(names(), IsEmpty());
}

TEST_F(Writing, KeepsTheOldFileWhicheverOperationFails) {
  for (const bool has_unnamed_files : {true, false}) {
    directory.write("out", "old");
    EXPECT_THAT(fail_each_operation("out", has_unnamed_files),
                testing::IsSupersetOf({"write", "sync", "close", "rename"}));
    EXPECT_TRUE(directory.read("out") == long_text);
    EXPECT_THAT(names(), ElementsAre("out"));
  }
}

TEST_F(Writing, CompressesToBgzfByName) {
  for (const std::string& text : {long_text, std::string()}) {
    save(directory / "out.gz", text);
    EXPECT_TRUE(filtered("gzip -d", directory.read("out.gz")) == text);
    EXPECT_THAT(directory.read("out.gz"), testing::EndsWith(filtered("bgzip", "")));
  }
}

TEST_F(Writing, FollowsLinksAndKeepsPermissions) {
  fs::create_symlink("real", directory / "link");
  save(directory / "link", "first");
  fs::permissions(directory / "real", fs::perms::owner_all);
  save(directory / "link", "second");
  EXPECT_TRUE(fs::is_symlink(directory / "link"));
  EXPECT_EQ(directory.read("real"), "second");
  EXPECT_EQ(fs::status(directory / "real").permissions(), fs::perms::owner_all);
}

TEST_F(Writing, WritesIntoAPipe) {
  const fs::path pipe = directory / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  std::string received;
  std::thread reader([&] { std::getline(std::ifstream(pipe), received); });
  save(pipe, long_text);
  reader.join();
  EXPECT_TRUE(received == long_text);
  EXPECT_TRUE(fs::is_fifo(pipe));
}

TEST_F(Writing, ContinuesStandardOutputWhereItStands) {
  testing::internal::CaptureStdout();
  for (const char* name : {"-", "/dev/stdout", "/dev/fd/1"}) save(name, name);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "-/dev/stdout/dev/fd/1");
}

TEST_F(Writing, NamesTheFileBehindADescriptorWhenItsDiskIsFull) {
  const File file = File::create(directory / "out");
  const FaultInjection fault(
      [](std::string_view action) { return action == "write" ? ENOSPC : 0; });
  EXPECT_THAT([&] { save("/dev/fd/" + std::to_string(file.descriptor()), "x"); },
              testing::ThrowsMessage<DiskFullError>(HasSubstr(fs::canonical(file.path()))));
}

TEST_F(Writing, TellsAClosedPipeFromOtherErrors) {
  std::array<int, 2> ends{};
  ASSERT_EQ(::pipe(ends.data()), 0);
  ::close(ends[0]);
  const auto handler = std::signal(SIGPIPE, SIG_IGN);
  EXPECT_THROW(save("/dev/fd/" + std::to_string(ends[1]), "x"), BrokenPipeError);
  std::signal(SIGPIPE, handler);
  ::close(ends[1]);
}

TEST_F(Writing, RefusesAnImpossiblePlaceAtOnce) {
  fs::create_symlink("loop", directory / "loop");
  for (const fs::path& path : {directory.path(), directory / "missing/out", directory / "loop",
                               directory / std::string(300, 'n')}) {
    EXPECT_THROW(Output{path}, IoError) << path;
  }
  EXPECT_THROW(Output{""}, UsageError);
}

}  // namespace
}  // namespace exsa::test
