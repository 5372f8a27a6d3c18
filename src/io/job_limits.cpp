#include "io/job_limits.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include <limits>
#include <string_view>
#include <vector>

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();
constexpr std::uint64_t kMebibyte = 1 << 20;

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

bool lists(std::string_view commas, std::string_view item) {
  const std::vector<std::string> items = split(commas, ',');
  return std::find(items.begin(), items.end(), item) != items.end();
}

/// Empty if the file cannot be read: a missing limit is no error.
std::string content_of(const fs::path& path) {
  std::ifstream file(path);
  std::string content;
  std::getline(file, content, '\0');
  return content;
}

/// The leading number. Zero, "max", "-1" and nothing at all mean that there is no limit.
std::uint64_t parse_limit(std::string_view text) {
  std::uint64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value == 0 ? kUnlimited : value;
}

/// Empty if it is not set.
std::string_view variable(const JobEnvironment& job, std::string_view name) {
  const auto found = job.variables.find(name);
  return found == job.variables.end() ? std::string_view() : found->second;
}

std::uint64_t variable_limit(const JobEnvironment& job, std::string_view name) {
  return parse_limit(variable(job, name));
}

std::uint64_t saturating_product(std::uint64_t left, std::uint64_t right) {
  return left > kUnlimited / right ? kUnlimited : left * right;
}

/// The process's group in the v1 hierarchy of `controller`, or in the v2 hierarchy for "".
fs::path own_group(const JobEnvironment& job, std::string_view controller) {
  for (const std::string& line : split(content_of(job.root / "proc/self/cgroup"), '\n')) {
    const std::vector<std::string> fields = split(line, ':');  // number:controllers:path
    if (fields.size() >= 3 && lists(fields[1], controller)) {
      return line.substr(fields[0].size() + fields[1].size() + 2);
    }
  }
  return {};
}

/// The directories of the process's groups and their visible ancestors, all of whose limits hold.
std::vector<fs::path> group_directories(const JobEnvironment& job, std::string_view controller) {
  std::vector<fs::path> directories;
  for (const std::string& line : split(content_of(job.root / "proc/self/mountinfo"), '\n')) {
    // number parent device root mount-point options... - type source options
    const std::vector<std::string> fields = split(line, ' ');
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    if (type != "cgroup2" && (type != "cgroup" || !lists(fields.back(), controller))) continue;
    directories.push_back(job.root / fs::path(fields[4]).relative_path());
    // A container mounts only its own part of the hierarchy.
    const fs::path group = own_group(job, type == "cgroup2" ? "" : controller);
    for (const fs::path& step : group.lexically_relative(fields[3])) {
      if (step == "..") break;
      directories.push_back(directories.back() / step);
    }
  }
  return directories;
}

std::uint64_t cgroup_memory(const JobEnvironment& job) {
  std::uint64_t limit = kUnlimited;
  for (const fs::path& directory : group_directories(job, "memory")) {
    for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      limit = std::min(limit, parse_limit(content_of(directory / file)));
    }
  }
  return limit;
}

std::uint64_t cgroup_processors(const JobEnvironment& job) {
  std::uint64_t limit = kUnlimited;
  const auto obey = [&](std::string_view quota, std::string_view period) {
    if (parse_limit(quota) == kUnlimited || parse_limit(period) == kUnlimited) return;
    limit = std::min(limit, (parse_limit(quota) - 1) / parse_limit(period) + 1);
  };
  for (const fs::path& directory : group_directories(job, "cpu")) {
    const std::vector<std::string> both = split(content_of(directory / "cpu.max"), ' ');
    if (both.size() == 2) obey(both[0], both[1]);
    obey(content_of(directory / "cpu.cfs_quota_us"), content_of(directory / "cpu.cfs_period_us"));
  }
  return limit;
}

/// One node's entry in a list of Slurm's such as "8(x2),4", which stands for 8, 8, 4.
std::uint64_t entry_for_node(std::string_view list, std::uint64_t node) {
  for (const std::string& entry : split(list, ',')) {
    const std::size_t times = entry.find("(x");
    const std::uint64_t nodes =
        times == std::string::npos ? 1 : parse_limit(entry.substr(times + 2));
    if (node < nodes) return parse_limit(entry);
    node -= nodes;
  }
  return kUnlimited;
}

/// How many tasks, this process among them, share what the job has on this node.
std::uint64_t tasks_on_node(const JobEnvironment& job) {
  const std::uint64_t node = variable_limit(job, "SLURM_NODEID");
  std::vector<std::string_view> names{"SLURM_STEP_TASKS_PER_NODE"};
  // A batch script is the only task until it calls srun, however many it has asked for.
  if (variable(job, "ENVIRONMENT") != "BATCH") {
    names.insert(names.end(), {"SLURM_TASKS_PER_NODE", "SLURM_NTASKS_PER_NODE"});
  }
  for (const std::string_view name : names) {
    const std::uint64_t tasks = entry_for_node(variable(job, name), node == kUnlimited ? 0 : node);
    if (tasks != kUnlimited) return tasks;
  }
  return 1;
}

std::uint64_t slurm_processors(const JobEnvironment& job) {
  const std::uint64_t on_node = variable_limit(job, "SLURM_CPUS_ON_NODE");
  return std::min(
      variable_limit(job, "SLURM_CPUS_PER_TASK"),
      on_node == kUnlimited ? on_node : std::max<std::uint64_t>(1, on_node / tasks_on_node(job)));
}

/// As Grid Engine, PBS Pro, Torque and LSF give them.
std::uint64_t other_schedulers_processors(const JobEnvironment& job) {
  return std::min({variable_limit(job, "NSLOTS"), variable_limit(job, "NCPUS"),
                   variable_limit(job, "PBS_NUM_PPN"), variable_limit(job, "LSB_DJOB_NUMPROC")});
}

/// What all tasks on the node have together. Slurm gives its sizes in MiB.
std::uint64_t slurm_memory(const JobEnvironment& job) {
  const std::uint64_t processors = slurm_processors(job);
  const std::uint64_t for_task = saturating_product(variable_limit(job, "SLURM_MEM_PER_CPU"),
                                                    processors == kUnlimited ? 1 : processors);
  return saturating_product(std::min(variable_limit(job, "SLURM_MEM_PER_NODE"),
                                     saturating_product(for_task, tasks_on_node(job))),
                            kMebibyte);
}

unsigned processors_by_affinity() {
  std::array<cpu_set_t, 8> sets{};  // One set holds only 1,024 processors.
  if (::sched_getaffinity(0, sizeof sets, sets.data()) != 0) return 1;
  return CPU_COUNT_S(sizeof sets, sets.data());
}

std::uint64_t address_space_limit() {
  rlimit whole{RLIM_INFINITY, RLIM_INFINITY};
  rlimit data = whole;
  ::getrlimit(RLIMIT_AS, &whole);
  ::getrlimit(RLIMIT_DATA, &data);
  const rlim_t limit = std::min(whole.rlim_cur, data.rlim_cur);
  return limit == RLIM_INFINITY ? 0 : limit;
}

}  // namespace

JobEnvironment JobEnvironment::of_this_process() {
  JobEnvironment job;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::vector<std::string> parts = split(*entry, '=');
    if (parts.size() == 2) job.variables[parts[0]] = parts[1];
  }
  job.host_memory = ::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE);
  job.address_space = address_space_limit();
  job.allowed_processors = processors_by_affinity();
  return job;
}

std::uint64_t default_memory(const JobEnvironment& job) {
  const std::uint64_t limit = std::min(cgroup_memory(job), slurm_memory(job));
  // Version 1 of cgroups spells "no limit" as a huge number.
  std::uint64_t memory = limit < job.host_memory ? limit / 4 * 3 : job.host_memory / 2;
  memory /= tasks_on_node(job);
  // Stacks, libraries and allocator arenas take address space that is never resident.
  if (job.address_space != 0) memory = std::min(memory, job.address_space / 2);
  return std::max(memory / kMebibyte, std::uint64_t{32}) * kMebibyte;
}

unsigned default_threads(const JobEnvironment& job) {
  return static_cast<unsigned>(
      std::min<std::uint64_t>({job.allowed_processors, cgroup_processors(job),
                               slurm_processors(job), other_schedulers_processors(job)}));
}

}  // namespace exsa
