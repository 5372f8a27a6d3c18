#include "io/job_limits.h"

#include <gtest/gtest.h>

#include "support/temporary_directory.h"

namespace exsa::test {
namespace {

class JobLimits : public testing::Test {
 protected:
  void use_version_2(const std::string& group, const std::string& mounted = "/") const {
    root.write("proc/self/cgroup", "0::" + group + "\n");
    root.write("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 " + mounted +
                                          " /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  }

  void set(const std::string& file, const std::string& value) const {
    root.write("sys/fs/cgroup/" + file, value + "\n");
  }

  std::uint64_t mebibytes() const { return default_memory(job) >> 20; }

  TemporaryDirectory root;
  JobEnvironment job{
      .root = root.path(), .host_memory = std::uint64_t{64} << 30, .allowed_processors = 16};
};

TEST_F(JobLimits, ShareTheHostWhenNothingIsSet) {
  EXPECT_EQ(mebibytes(), 32 << 10);
  EXPECT_EQ(default_threads(job), 16);
  use_version_2("/job");
  set("job/memory.max", "max");
  set("job/cpu.max", "max 100000");
  EXPECT_EQ(mebibytes(), 32 << 10);
  EXPECT_EQ(default_threads(job), 16);
}

TEST_F(JobLimits, FollowTheTightestAncestorInVersion2) {
  use_version_2("/slurm/job:7/step");
  set("slurm/job:7/step/memory.max", "8589934592");
  set("slurm/job:7/memory.max", "4294967296");
  set("slurm/other/memory.max", "1073741824");
  set("slurm/cpu.max", "250000 100000");
  EXPECT_EQ(mebibytes(), 3072);
  EXPECT_EQ(default_threads(job), 3);
  set("slurm/memory.high", "2147483648");
  EXPECT_EQ(mebibytes(), 1536);
}

TEST_F(JobLimits, FollowVersion1) {
  root.write("proc/self/cgroup", "5:cpuset:/c\n4:cpu,cpuacct:/a\n3:memory:/b/step\n0::/\n");
  root.write("proc/self/mountinfo",
             "31 22 0:27 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
             "32 22 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n");
  set("memory/b/step/memory.limit_in_bytes", "9223372036854771712");
  set("cpu,cpuacct/a/cpu.cfs_quota_us", "-1");
  set("cpu,cpuacct/a/cpu.cfs_period_us", "100000");
  EXPECT_EQ(mebibytes(), 32 << 10);
  EXPECT_EQ(default_threads(job), 16);
  set("memory/b/memory.limit_in_bytes", "1073741824");
  set("cpu,cpuacct/a/cpu.cfs_quota_us", "50000");
  EXPECT_EQ(mebibytes(), 768);
  EXPECT_EQ(default_threads(job), 1);
}

TEST_F(JobLimits, FollowAContainerThatMountsItsOwnGroup) {
  use_version_2("/docker/abc", "/docker/abc");
  set("memory.max", "536870912");
  EXPECT_EQ(mebibytes(), 384);
}

TEST_F(JobLimits, FollowSlurm) {
  job.variables = {{"SLURM_MEM_PER_NODE", "4096"}, {"SLURM_CPUS_ON_NODE", "8"}};
  EXPECT_EQ(mebibytes(), 3072);
  EXPECT_EQ(default_threads(job), 8);
  job.variables = {
      {"SLURM_MEM_PER_CPU", "1000"}, {"SLURM_CPUS_PER_TASK", "4"}, {"SLURM_CPUS_ON_NODE", "8"}};
  EXPECT_EQ(mebibytes(), 3000);
  EXPECT_EQ(default_threads(job), 4);
  job.allowed_processors = 2;
  EXPECT_EQ(default_threads(job), 2);
}

TEST_F(JobLimits, ShareANodeAmongSlurmTasks) {
  job.variables = {{"SLURM_MEM_PER_NODE", "8192"},
                   {"SLURM_CPUS_ON_NODE", "16"},
                   {"SLURM_TASKS_PER_NODE", "8(x2),4"}};
  EXPECT_EQ(mebibytes(), 768);
  EXPECT_EQ(default_threads(job), 2);
  job.variables["SLURM_NODEID"] = "2";
  EXPECT_EQ(mebibytes(), 1536);

  // The batch script has it all, and then each task of a step has its part.
  job.variables["ENVIRONMENT"] = "BATCH";
  EXPECT_EQ(mebibytes(), 6144);
  EXPECT_EQ(default_threads(job), 16);
  job.variables["SLURM_STEP_TASKS_PER_NODE"] = "2(x3)";
  EXPECT_EQ(mebibytes(), 3072);
  EXPECT_EQ(default_threads(job), 8);

  job.variables = {
      {"SLURM_MEM_PER_CPU", "1000"}, {"SLURM_CPUS_ON_NODE", "16"}, {"SLURM_NTASKS_PER_NODE", "8"}};
  EXPECT_EQ(mebibytes(), 1500);
  use_version_2("/job");
  set("job/memory.max", "8589934592");
  EXPECT_EQ(mebibytes(), 768);
}

TEST_F(JobLimits, FollowOtherSchedulers) {
  for (const char* name : {"NSLOTS", "NCPUS", "PBS_NUM_PPN", "LSB_DJOB_NUMPROC"}) {
    job.variables = {{name, "3"}};
    EXPECT_EQ(default_threads(job), 3) << name;
  }
}

TEST_F(JobLimits, IgnoreValuesThatSetNoLimit) {
  for (const char* value : {"0", "", "all", "-1", "18446744073709551614"}) {
    job.variables = {
        {"SLURM_MEM_PER_NODE", value}, {"SLURM_CPUS_PER_TASK", value}, {"NSLOTS", value}};
    EXPECT_EQ(mebibytes(), 32 << 10) << value;
    EXPECT_EQ(default_threads(job), 16) << value;
  }
}

TEST_F(JobLimits, LeaveAddressSpaceButKeepTheMinimum) {
  job.address_space = 1 << 30;
  EXPECT_EQ(mebibytes(), 512);
  job.variables = {{"SLURM_MEM_PER_NODE", "20"}};
  EXPECT_EQ(mebibytes(), 32);
}

TEST_F(JobLimits, ReadThisProcess) {
  ::setenv("SLURM_MEM_PER_NODE", "64", 1);
  ::setenv("SLURM_CPUS_PER_TASK", "1", 1);
  EXPECT_EQ(default_memory(), 48 << 20);
  EXPECT_EQ(default_threads(), 1);
  ::unsetenv("SLURM_MEM_PER_NODE");
  ::unsetenv("SLURM_CPUS_PER_TASK");
}

}  // namespace
}  // namespace exsa::test
