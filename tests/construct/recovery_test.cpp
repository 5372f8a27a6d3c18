#include <gmock/gmock.h>

#include <cerrno>
#include <functional>
#include <set>
#include <thread>
#include <utility>

#include "construct/small_build.h"
#include "exsa/index.h"
#include "io/file/fault_injection.h"
#include "support/collection.h"
#include "support/same_items.h"

namespace exsa::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct Interruption : std::exception {};

/// Records a build, and interrupts it in the given phase: for `sort`, after some passes.
class Watcher : public BuildObserver {
 public:
  explicit Watcher(std::string stop_at = {}) : stop_at_(std::move(stop_at)) {}

  void on_plan(const BuildPlan& announced) override { plan = announced; }
  void on_progress(std::string_view phase, double done) override {
    if (phase == stop_at_ && (phase != "sort" || done > 0.6)) throw Interruption();
    phases.emplace(phase);
  }
  void on_notice(std::string_view message) override { notices += message; }
  void on_warning(std::string_view message) override { warnings += message; }

  BuildPlan plan;
  std::string warnings;
  std::set<std::string> phases;
  std::string notices;

 private:
  std::string stop_at_;
};

class RecoveryTest : public testing::Test {
 protected:
  void use(std::size_t length) {
    collection = random_collection(random, 2, length);
    options = write_collection(directory, collection);
  }
  void SetUp() override { use(2500); }

  Builder builder(BuildObserver* observer = nullptr,
                  File::Lock lock = File::Lock::exclusive) const {
    return {options, resources, observer, kShrunk, lock};
  }
  void interrupt_at(const std::string& phase) const {
    Watcher watcher(phase);
    EXPECT_THROW(builder(&watcher).build(), Interruption);
  }
  void sort_shard(std::uint64_t shard) const {
    builder(nullptr, File::Lock::shared).sort_shard(shard);
  }

  void expect_finished() const {
    const std::string text = text_of(collection, options.both_strands);
    EXPECT_TRUE(same_arrays(stored_arrays(options.index), naive_arrays(text)));
    EXPECT_TRUE(
        same_items(stored_branches(StoredIndex::open(options.index)), naive_branches(text)));
    EXPECT_NO_THROW(verify(Index(options.index), Verification::full, kSmallResources));
    EXPECT_FALSE(fs::exists(partial_path(options.index)));
  }

  /// Runs `work` with its n-th file operation failing, and returns false if there were fewer.
  bool fail_operation(int failing, const std::function<void()>& work) {
    Watcher watcher;
    resources.observer = &watcher;
    int calls = 0;
    std::string failed;
    try {
      const FaultInjection fault([&](std::string_view action) {
        // A refusal of direct I/O is no failure.
        if (action == "write directly" || calls++ != failing) return 0;
        failed = action;
        return ENOSPC;
      });
      work();
      // Without a way to exchange two directories, a build renames twice.
      // Once the index is complete, a failure to clean up is a warning.
      if (!watcher.warnings.ends_with("by hand")) {
        EXPECT_THAT(failed, testing::AnyOf("", "exchange")) << "operation " << failing;
      }
    } catch (const DiskFullError& error) {
      EXPECT_THAT(error.what(), HasSubstr("free space in"));
    }
    resources.observer = nullptr;
    return !failed.empty();
  }

  std::mt19937_64 random{11};
  TemporaryDirectory directory;
  Collection collection;
  BuildOptions options;
  Resources resources = kSmallResources;
};

TEST_F(RecoveryTest, EachPhaseResumesWithOtherResources) {
  for (const std::string phase : {"name", "rank", "sort", "compare", "fill", "seal"}) {
    SCOPED_TRACE(phase);
    resources = kSmallResources;
    interrupt_at(phase);
    EXPECT_THAT([&] { Index{options.index}; },
                ThrowsMessage<IndexError>(HasSubstr("repeat the build command")));

    Watcher watcher;
    Tuning roomy = kShrunk;
    roomy.largest_buffer = kAllOnes;
    Builder(options, {.memory = 100 * kMiB, .threads = 3}, &watcher, roomy).build();
    EXPECT_THAT(watcher.notices, HasSubstr("resuming the build at its " + phase));
    EXPECT_FALSE(watcher.phases.contains("pack"));
    expect_finished();
    fs::remove_all(options.index);
  }
}

TEST_F(RecoveryTest, LongRankingResumesAtEachOfItsSteps) {
  collection = strains_of(random, 12, 2000, 2);
  options = write_collection(directory, collection);
  const std::thread::id test_thread = std::this_thread::get_id();
  const fs::path work = partial_path(options.index) / "current";
  // Keeping the tied names, a round, the picks, their names, their ranks and the last round.
  for (std::size_t step = 1; step < 6; ++step) {
    const FaultInjection fault([&](std::string_view action) {
      return action == "write" && fs::exists(WorkFiles{work}.rank_step(step)) &&
                     std::this_thread::get_id() == test_thread
                 ? EIO
                 : 0;
    });
    resources.threads = 1;
    EXPECT_THROW(builder().build(), IoError);
    resources.memory += kMiB;
  }
  EXPECT_EQ(load_checkpoint(work).value().rank_steps.size(), 5);
  Builder last = builder();
  last.build();
  EXPECT_TRUE(last.route().has_runs);
  EXPECT_TRUE(same_arrays(stored_arrays(options.index), naive_arrays(text_of(collection))));
}

TEST_F(RecoveryTest, StrainsSurviveFailedRequestsInEveryPhase) {
  collection = strains_of(random, 12, 2000, 2);
  options = write_collection(directory, collection);
  resources.direct_io = true;
  Tuning tuning = kShrunk;
  tuning.chunk_positions = 512;
  tuning.largest_buffer = 64 * kKiB;
  tuning.least_pass_items = 1000;
  std::set<Phase> phases;
  // Each attempt resumes the one before, and gets a little further unless a checkpoint moves it on.
  for (int failing = 20;
       fail_operation(failing, [&] { Builder(options, resources, nullptr, tuning).build(); }) &&
       !fs::exists(options.index);
       failing += failing / 6) {
    if (const auto checkpoint = load_checkpoint(partial_path(options.index) / "current");
        checkpoint && phases.insert(checkpoint->next).second) {
      failing = 20;
    }
  }
  EXPECT_THAT(phases,
              testing::IsSupersetOf({Phase::rank, Phase::compare, Phase::fill, Phase::sort}));
  builder().build();
  expect_finished();
}

TEST_F(RecoveryTest, FilesReadAtOnceWarnAndFailInTheirOrder) {
  options.genomes.clear();
  for (int file = 0; file < 12; ++file) {
    // The early files are the slowest, and both of the last two are bad.
    const std::string bases = random_sequence(random, file < 2 ? 600'000 : 10);
    options.genomes.push_back({directory.write(std::to_string(file) + ".fa",
                                               ">r\n" + bases + (file < 10 ? " A\n" : "E\n"))});
  }
  const auto messages = [&](unsigned threads) {
    resources.threads = threads;
    Watcher watcher;
    EXPECT_THAT([&] { builder(&watcher).build(); },
                ThrowsMessage<InputError>(HasSubstr("/10.fa:2")));
    return watcher.warnings;
  };
  EXPECT_THAT(messages(4), testing::AllOf(messages(1), HasSubstr("/9.fa:2")));
}

/// Asks to stop at its n-th report of progress.
class Canceller : public Observer {
 public:
  explicit Canceller(int reports) : reports_left_(reports) {}

  void on_progress(std::string_view phase, double done) override {
    EXPECT_GE(done, std::exchange(last_done, done)) << phase;
    if (reports_left_-- == 0) stopped_in = phase;
  }
  bool wants_to_stop() override { return reports_left_ < 0; }

  double last_done = 0;
  std::string stopped_in;

 private:
  int reports_left_;
};

TEST_F(RecoveryTest, ObserverCanCancelInEveryPhaseAndTheBuildResumes) {
  use(300);
  resources.threads = 1;
  std::set<std::string> phases;
  for (int reports = 0; !phases.contains("publish"); ++reports) {
    fs::remove_all(options.index);
    Canceller canceller(reports);
    Resources watched = resources;
    watched.observer = &canceller;
    try {
      build_index(options, watched);
      ASSERT_EQ(canceller.stopped_in, "publish");
      EXPECT_EQ(canceller.last_done, 1);
    } catch (const CancelledError&) {
      EXPECT_FALSE(fs::exists(options.index));
      build_index(options, resources);
    }
    phases.insert(canceller.stopped_in);
    expect_finished();
  }
  EXPECT_THAT(phases, testing::UnorderedElementsAre("pack", "sample", "name", "rank", "sort",
                                                    "compare", "fill", "seal", "publish"));
}

TEST_F(RecoveryTest, MessagesNameFieldsAndNoFlags) {
  const auto expect_advice = [](const std::function<void()>& call, const std::string& field) {
    EXPECT_THAT(call, ThrowsMessage<Error>(testing::AllOf(
                          HasSubstr(field), testing::Not(testing::ContainsRegex(" -(-|o)")))));
  };
  const auto build_with = [&](const std::function<void(BuildOptions&, Resources&)>& change) {
    return [this, change] {
      BuildOptions changed = options;
      Resources given = resources;
      change(changed, given);
      build_index(changed, given);
    };
  };
  expect_advice(build_with([](auto& changed, auto&) { changed.index.clear(); }), "::index");
  expect_advice(build_with([](auto& changed, auto&) { changed.genomes.clear(); }), "::genomes");
  expect_advice(build_with([](auto&, auto& given) { given.memory = 1; }), "::memory");
  expect_advice(build_with([](auto&, auto& given) { given.max_disk = 1; }), "max_disk");
  expect_advice(
      build_with([&](auto&, auto& given) { given.scratch_directories = {directory / "no"}; }),
      "::scratch_directories");
  expect_advice([&] { Index{options.index}; }, "build_index");
  build_index(options, resources);
  expect_advice(build_with([](auto& changed, auto&) { changed.both_strands = true; }), "::force");
  fs::remove(part_path(options.index, Part::sa));
  expect_advice([&] { Index{options.index}; }, "::force");
}

TEST_F(RecoveryTest, ChangedContentOfTheSameSizeAndTimeIsNotMixedIn) {
  interrupt_at("fill");
  const fs::path file = options.genomes[0].path;
  const auto time = fs::last_write_time(file);
  std::string fasta = directory.read(file);
  std::ranges::replace(fasta, 'C', 'G');
  for (std::string& record : collection[0]) std::ranges::replace(record, 'C', 'G');
  fs::last_write_time(directory.write(file, fasta), time);

  Watcher watcher;
  builder(&watcher).build();
  EXPECT_THAT(watcher.notices, HasSubstr("starts anew"));
  expect_finished();
}

TEST_F(RecoveryTest, ChangedOptionsAreNotMixedIn) {
  interrupt_at("sort");
  options.both_strands = true;
  builder().build();
  expect_finished();
}

TEST_F(RecoveryTest, BadInputLeavesAnUnfinishedBuildResumable) {
  interrupt_at("fill");
  BuildOptions mistaken = options;
  mistaken.genomes.push_back({directory.write("bad.fa", ">a\nACGTE\n")});
  EXPECT_THROW(build_index(mistaken, resources), InputError);
  Watcher watcher;
  builder(&watcher).build();
  EXPECT_THAT(watcher.notices, HasSubstr("resuming"));
  expect_finished();
}

TEST_F(RecoveryTest, SecondBuildIsRefusedOnlyWhileTheFirstLives) {
  {
    const Builder first = builder();
    EXPECT_THAT([&] { builder().build(); }, ThrowsMessage<IndexError>(HasSubstr("another build")));
    EXPECT_THROW(builder(nullptr, File::Lock::shared), IndexError);
  }
  builder().build();
  expect_finished();
}

/// The operations are dealt out among several tests, which can run side by side.
class FaultTest : public RecoveryTest, public testing::WithParamInterface<int> {
 public:
  static constexpr int kShares = 4;
};

TEST_P(FaultTest, EachOperationCanFailWithoutLosingTheOlderIndex) {
  // On one thread and under a disk limit, operations come in the same order in every run.
  resources.threads = 1;
  Tuning tuning = kShrunk;
  tuning.least_pass_items = 200;
  tuning.splitter_stride = 128;
  const fs::path older = build_collection(directory, {{"GATTACA"}});
  const Arrays older_arrays = stored_arrays(older);
  const std::string unit = random_sequence(random, 70);
  collection = {{unit + unit + unit + "N" + unit}};
  options = write_collection(directory, collection, {.force = true, .max_disk = 1024 * kMiB});
  const Arrays expected = naive_arrays(text_of(collection));
  const std::vector<unsigned> branches = naive_branches(text_of(collection));
  const auto build = [&] { Builder(options, resources, nullptr, tuning).build(); };

  int failing = GetParam();
  for (;; failing += kShares) {
    SCOPED_TRACE(failing);
    fs::remove_all(options.index);
    fs::copy(older, options.index);
    if (!fail_operation(failing, build)) break;
    EXPECT_THAT(stored_arrays(options.index), testing::AnyOf(older_arrays, expected));
    build();
    ASSERT_TRUE(same_arrays(stored_arrays(options.index), expected));
    ASSERT_TRUE(same_items(stored_branches(StoredIndex::open(options.index)), branches));
    ASSERT_FALSE(fs::exists(partial_path(options.index)));
  }
  EXPECT_GT(failing, 300);
}

INSTANTIATE_TEST_SUITE_P(Shares, FaultTest, testing::Range(0, FaultTest::kShares));

TEST_F(RecoveryTest, PlanBoundsTheRealSizes) {
  use(200'000);
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::dc3}) {
    options.algorithm = algorithm;
    const BuildPlan plan = plan_build(options, resources);
    EXPECT_THAT(std::vector<fs::path>(fs::directory_iterator(options.index.parent_path()), {}),
                testing::SizeIs(2));
    build_index(options, resources);
    const Manifest manifest = StoredIndex::open(options.index).manifest();
    EXPECT_EQ(plan.positions, manifest.shape.text_length);
    EXPECT_GE(plan.scratch_bytes, manifest.build.peak_scratch);
    EXPECT_GE(plan.index_bytes, manifest.total_bytes());
    fs::remove_all(options.index);
  }
}

using ShardTest = RecoveryTest;

TEST_F(ShardTest, AnyNumberOfShardsInAnyOrderEqualsOneBuild) {
  builder().build();
  const auto read_checksums = [&] {
    return directory.read(options.index / kChecksumsName) +
           directory.read(options.index / kBranchChecksumsName);
  };
  const std::string checksums = read_checksums();
  for (const std::uint64_t count : {1, 2, 7}) {
    fs::remove_all(options.index);
    builder().prepare(count);
    for (std::uint64_t shard = count; shard-- > 0;) sort_shard(shard);
    builder().finish();
    EXPECT_EQ(read_checksums(), checksums);
  }
  expect_finished();
}

TEST_F(ShardTest, PublicCallsWorkWithEmptyShards) {
  use(20);
  Watcher watcher;
  resources.observer = &watcher;
  EXPECT_THROW(prepare_shards(options, 0, resources), UsageError);
  prepare_shards(options, 5, resources);
  EXPECT_EQ(watcher.plan.genomes, 2);
  const BuildOptions only_index{.index = options.index};
  for (std::uint64_t shard = 0; shard < 5; ++shard) exsa::sort_shard(only_index, shard, resources);
  finish_shards(only_index, resources);
  EXPECT_THAT(watcher.phases, testing::IsSupersetOf({"pack", "sort", "join", "publish"}));
  expect_finished();
}

TEST_F(ShardTest, EveryStageCanFailAndBeRepeated) {
  const std::vector<std::function<void()>> stages{[&] { builder().prepare(2); },
                                                  [&] { sort_shard(1); }, [&] { sort_shard(0); },
                                                  [&] { builder().finish(); }};
  for (const auto& stage : stages) {
    for (int failing = 0; fail_operation(failing, stage);) failing += 1 + failing / 4;
    stage();
  }
  for (const auto& stage : stages) stage();
  expect_finished();
}

TEST_F(ShardTest, MissingAndForeignShardsAreNamed) {
  EXPECT_THAT([&] { sort_shard(0); }, ThrowsMessage<IndexError>(HasSubstr("prepare_shards")));
  builder().prepare(3);
  EXPECT_THAT([&] { sort_shard(3); }, ThrowsMessage<UsageError>(HasSubstr("0 to 2")));
  sort_shard(0);
  sort_shard(2);
  EXPECT_THAT([&] { builder().finish(); },
              ThrowsMessage<IndexError>(HasSubstr("shard 1 of 3 is missing")));

  const WorkFiles files{partial_path(options.index) / "current"};
  fs::copy(files.shard(0).directory, files.shard(1).directory, fs::copy_options::recursive);
  EXPECT_THAT([&] { builder().finish(); },
              ThrowsMessage<IndexError>(HasSubstr("not shard 1 of this build")));
  // The foreign shard's files may be longer than this one's will be.
  directory.write(part_path(files.shard(1).draft(), Part::lcp_directory), std::string(800, '\1'));
  sort_shard(1);
  builder().finish();
  expect_finished();
}

TEST_F(ShardTest, LargeShardsWriteInPlaceAndDamageIsNamed) {
  for (const Collection& genomes :
       {random_collection(random, 2, 70'000), strains_of(random, 9, 15'001, 9)}) {
    options = write_collection(directory, genomes);
    const auto large = [&](File::Lock lock = File::Lock::exclusive) {
      return Builder(options, resources, nullptr, {.least_pass_items = 20'000}, lock);
    };
    large().prepare(3);
    for (const std::uint64_t shard : {2, 0, 1}) large(File::Lock::shared).sort_shard(shard);

    const WorkFiles files{partial_path(options.index) / "current"};
    const std::uint64_t size = fs::file_size(part_path(files.draft(), Part::sa));
    // A page that the last shard has written in place, and then a byte that the second has kept.
    for (const auto& [path, offset, shard] :
         {std::tuple(part_path(files.draft(), Part::sa), size - 3 * kPageBytes, 2),
          std::tuple(files.shard(1).edges(), std::uint64_t{100}, 1)}) {
      std::string content = directory.read(path);
      content[offset] ^= 1;
      directory.write(path, content);
      EXPECT_THAT(
          [&] { large().finish(); },
          ThrowsMessage<IndexError>(HasSubstr("sort_shard with shard = " + std::to_string(shard))));
      large(File::Lock::shared).sort_shard(shard);
    }
    large().finish();
    EXPECT_NO_THROW(verify(Index(options.index), Verification::full, kSmallResources));
  }
}

TEST_F(ShardTest, OlderIndexDoesNotPassForAPurgedRebuild) {
  builder().build();
  options.force = true;
  builder().prepare(1);
  fs::remove(WorkFiles{partial_path(options.index) / "current"}.ranks());
  EXPECT_THAT([&] { builder().finish(); }, ThrowsMessage<IndexError>(HasSubstr("prepare_shards")));
}

TEST_F(RecoveryTest, DamagedWorkFilesAreNotResumedFrom) {
  for (const std::string name : {"ranks", "index/text", "index/sa", "index/branches"}) {
    interrupt_at("sort");
    fs::resize_file(partial_path(options.index) / "current" / name, 3);
    Watcher watcher;
    builder(&watcher).build();
    EXPECT_THAT(watcher.notices, HasSubstr("starts anew"));
    expect_finished();
    fs::remove_all(options.index);
  }
}

}  // namespace
}  // namespace exsa::test
