#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>

namespace exsa {

/// Where a process learns what it was given. Tests point this at fixtures.
struct JobEnvironment {
  static JobEnvironment of_this_process();

  std::filesystem::path root = "/";  ///< Holds proc/ and the cgroup mounts.
  std::map<std::string, std::string, std::less<>> variables;
  std::uint64_t host_memory = 0;
  std::uint64_t address_space = 0;  ///< As `ulimit -v` or `-d` limits it, or zero.
  unsigned allowed_processors = 1;  ///< By CPU affinity.
};

/// Three quarters of the tightest limit set by cgroups or Slurm, which leaves room for the page
/// cache and the rest of a pipeline, or else half of the host's memory. Slurm's tasks on one node
/// share that equally. It is at most half of a limited address space, and at least 32 MiB.
std::uint64_t default_memory(const JobEnvironment& job = JobEnvironment::of_this_process());

/// The fewest processors that CPU affinity, a cgroup quota or the scheduler allows.
unsigned default_threads(const JobEnvironment& job = JobEnvironment::of_this_process());

}  // namespace exsa
