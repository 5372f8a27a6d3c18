#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "construct/small_build.h"
#include "exsa/index.h"
#include "io/file/disk_space.h"
#include "io/file/fault_injection.h"
#include "support/collection.h"
#include "support/same_items.h"

namespace exsa::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

/// Builds on the file systems of clusters, which injected faults and planted files stand in for.
class BuildHostTest : public testing::Test, public Observer {
 protected:
  void on_progress(std::string_view phase, double /*done*/) override { last_phase = phase; }
  void on_warning(std::string_view message) override { warnings.emplace_back(message); }
  bool wants_to_stop() override { return last_phase == stop_at; }

  Builder builder(File::Lock lock = File::Lock::exclusive) {
    return {options, resources, nullptr, tuning, lock};
  }
  void expect_built() const {
    EXPECT_TRUE(same_arrays(stored_arrays(options.index), naive_arrays(text_of(collection))));
  }
  static struct stat status_of(const fs::path& path) {
    struct stat status {};
    EXPECT_EQ(::stat(path.c_str(), &status), 0) << path;
    return status;
  }

  std::mt19937_64 random{3};
  TemporaryDirectory directory;
  Collection collection = random_collection(random, 2, 1000);
  BuildOptions options = write_collection(directory, collection, {.force = true});
  fs::path partial = partial_path(options.index);
  Resources resources{.memory = 32 * kMiB, .threads = 2, .observer = this};
  Tuning tuning;
  std::string stop_at = "never";
  std::string last_phase;
  std::vector<std::string> warnings;
};

TEST_F(BuildHostTest, WithoutLocksEachCallWarnsOnceAndGoesOn) {
  for (const int error : {ENOLCK, EOPNOTSUPP, ENOSYS, 524}) {
    SCOPED_TRACE(error);
    const FaultInjection fault(
        [&](std::string_view action) { return action == "lock" ? error : 0; });
    const auto expect_one_warning = [&] {
      EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(HasSubstr("has no locks")));
    };
    builder().build();
    expect_one_warning();
    builder().prepare(1);
    expect_one_warning();
    builder(File::Lock::shared).sort_shard(0);
    expect_one_warning();
    builder().finish();
    expect_one_warning();
    expect_built();
  }
}

TEST_F(BuildHostTest, OlderIndexThatIsStillOpenOnNfsDoesNotFailTheBuild) {
  builder().build();
  int refusals = 0;
  const FaultInjection nfs([&](std::string_view action) {
    if (action == "exchange") return EINVAL;
    // Only the last removals concern the older index.
    if (action != "remove" || !fs::exists(partial / "discarded-0/older")) return 0;
    ++refusals;
    return EBUSY;
  });
  builder().build();
  EXPECT_GT(refusals, 10);
  EXPECT_THAT(warnings, IsEmpty());
  expect_built();
}

TEST_F(BuildHostTest, LeftoversOfOpenFilesStopNoLaterBuild) {
  builder().build();
  for (const std::string name : {".nfs00000000012a4b0c00000007", ".fuse_hidden0000000200000001"}) {
    directory.write(options.index / name, "");
    directory.write(partial / name, "");
    directory.write(partial / "discarded-0/older" / name, "");
    builder().build();
    expect_built();
    EXPECT_FALSE(fs::exists(partial / "discarded-0"));
  }
}

TEST_F(BuildHostTest, BuildResumesAfterAPurgeOfItsLock) {
  stop_at = "fill";
  EXPECT_THROW(builder().build(), CancelledError);
  ASSERT_TRUE(fs::remove(partial / "exsa.lock"));
  stop_at = "pack";
  builder().build();
  expect_built();
  EXPECT_FALSE(fs::exists(partial));
}

TEST_F(BuildHostTest, ReplacedIndexKeepsItsModesAndGroup) {
  builder().build();
  // Only root can count on a second group.
  const gid_t group = ::geteuid() == 0 ? 4242 : ::getegid();
  const auto set = [&](const fs::path& path, mode_t mode) {
    ASSERT_EQ(::chown(path.c_str(), ::geteuid(), group), 0);
    ASSERT_EQ(::chmod(path.c_str(), mode), 0);
  };
  for (const bool can_exchange : {true, false}) {
    // An index of the first release has no branches.
    fs::remove(part_path(options.index, Part::branches));
    for (const auto& entry : fs::directory_iterator(options.index)) set(entry.path(), 0440);
    set(options.index, 02550);

    stop_at = "seal";
    EXPECT_THROW(builder().build(), CancelledError);
    EXPECT_EQ(status_of(partial / "current").st_mode & S_IRWXO, 0);
    stop_at = "never";
    const FaultInjection fault([&](std::string_view action) {
      return action == "exchange" && !can_exchange ? EINVAL : 0;
    });
    builder().build();

    expect_built();
    EXPECT_EQ(status_of(options.index).st_mode & 07777, 02550);
    EXPECT_EQ(status_of(options.index).st_gid, group);
    for (const auto& entry : fs::directory_iterator(options.index)) {
      EXPECT_EQ(status_of(entry.path()).st_mode & 07777, 0440) << entry.path();
      EXPECT_EQ(status_of(entry.path()).st_gid, group) << entry.path();
    }
    set(options.index, 0700);
  }
}

TEST_F(BuildHostTest, TooLittleFreeSpaceIsSaidBeforeTheWork) {
  tuning.free_disk_bytes = 1000;
  const auto is_refusal =
      AllOf(HasSubstr(directory.path()), HasSubstr("is free, and the build needs"));
  EXPECT_THAT([&] { builder().build(); }, ThrowsMessage<DiskFullError>(is_refusal));
  EXPECT_THAT([&] { builder().prepare(2); }, ThrowsMessage<DiskFullError>(is_refusal));
  EXPECT_EQ(last_phase, "sample");
  EXPECT_GT(builder().plan().index_bytes, 0);
  EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(is_refusal));

  tuning.free_disk_bytes = kMiB;
  builder().build();
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("if the disk fills")));
  expect_built();
}

TEST(DiskRoomTest, EachDiskAnswersForItsOwnPart) {
  const DiskPlan plan{.scratch_bytes = 500,
                      .index_bytes = 200,
                      .least_scratch_bytes = 50,
                      .least_index_bytes = 100};
  const auto verdict = [&](DiskRoom room, bool is_sharded = false) -> std::string {
    room.index_directory = "home";
    room.scratch_directory = "scratch";
    try {
      return check_disk_room(plan, room, is_sharded) ? "doubtful" : "fits";
    } catch (const DiskFullError& error) {
      return error.what();
    }
  };
  EXPECT_EQ(verdict({.index_bytes = 200, .scratch_bytes = 500}), "fits");
  EXPECT_EQ(verdict({.index_bytes = 200, .scratch_bytes = 50}), "doubtful");
  EXPECT_THAT(verdict({.index_bytes = 200, .scratch_bytes = 49}),
              AllOf(HasSubstr("scratch: "), HasSubstr("scratch_directories")));
  EXPECT_THAT(verdict({.index_bytes = 99, .scratch_bytes = 500}), HasSubstr("home: "));
  EXPECT_THAT(verdict({.index_bytes = 149, .is_one_disk = true}), HasSubstr("home: "));
  EXPECT_EQ(verdict({.index_bytes = 149, .written_bytes = 1, .is_one_disk = true}), "doubtful");
  EXPECT_THAT(verdict({.index_bytes = 99}, true), HasSubstr("home: "));
  EXPECT_EQ(verdict({.index_bytes = 299}, true), "doubtful");
  EXPECT_EQ(verdict({.index_bytes = 300}, true), "fits");
}

}  // namespace
}  // namespace exsa::test
