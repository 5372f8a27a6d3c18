#include "search/mems/probe_runner.h"

#include <algorithm>
#include <atomic>

#include "extmem/memory_sort.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::uint64_t kProbesPerTask = 2048;
/// So few ranks lie within a block or two, which stay in the cache while they are bisected.
constexpr std::uint64_t kNearbyRanks = 4096;

Part part_read_by(const Probe& probe) {
  if (probe.stage == Probe::Stage::prefix_table) return Part::prefixes;
  return probe.stage == Probe::Stage::suffix_array ? Part::sa : Part::text;
}

/// A number that grows with the offset of the probe's next read.
std::uint64_t place_read_by(const Probe& probe) {
  if (probe.stage == Probe::Stage::prefix_table) return probe.word >> ProbeRunner::kProbeBits;
  if (probe.stage == Probe::Stage::suffix_array) return probe.middle();
  return probe.stage == Probe::Stage::text ? probe.pivot.position : probe.position;
}

template <class Item>
std::span<Item> slice_of(std::span<Item> items, std::uint64_t task) {
  items = items.subspan(task * kProbesPerTask);
  return items.first(std::min(items.size(), kProbesPerTask));
}

}  // namespace

ProbeRunner::ProbeRunner(const Reference& reference, const PackedText& query,
                         std::uint64_t shortest, unsigned threads, Workspace& workspace)
    : reference_(reference), workspace_(workspace), threads_(threads) {
  for (unsigned thread = 0; thread < threads; ++thread) {
    by_page_.emplace_back(reference, query, shortest, workspace.memory(),
                          Caching::random(128 * kKiB));
    by_block_.emplace_back(reference, query, shortest, workspace.memory(),
                           Caching::window(192 * kKiB));
  }
}

std::span<Probe> ProbeRunner::reserve(std::uint64_t memory, std::uint64_t own_bytes) {
  const std::uint64_t count = std::clamp<std::uint64_t>(
      workspace_.buffer_bytes(memory) / (kBytesPerProbe + own_bytes), 1, low_bits(kProbeBits));
  probes_ = Buffer<Probe>(workspace_.memory(), count);
  order_ = Buffer<std::uint64_t>(workspace_.memory(), count);
  return probes_.first(count);
}

void ProbeRunner::share_out(std::uint64_t tasks, Part part, std::uint64_t reads,
                            const Worker& worker) {
  const bool is_dense = reads * 4 * kPageBytes > reference_.index().file(part).size();
  std::deque<Prober>& probers = is_dense ? by_block_ : by_page_;
  std::atomic<std::size_t> taken = 0;
  run_tasks(threads_, tasks, [&](TaskQueue& queue) { worker(probers[taken++], queue); });
}

void ProbeRunner::run(std::size_t count) {
  const std::span probes = probes_.first(count);
  if (reference_.is_mapped(Part::sa)) {
    return share_out(divide_up(count, kProbesPerTask), Part::sa, count,
                     [&](Prober& prober, TaskQueue& tasks) {
                       while (const auto task = tasks.next()) {
                         prober.finish_together(slice_of(probes, *task));
                       }
                     });
  }
  for (bool is_busy = true; is_busy;) {
    is_busy = false;
    for (const Part part : {Part::prefixes, Part::sa, Part::text}) is_busy |= sweep(probes, part);
  }
}

bool ProbeRunner::sweep(std::span<Probe> probes, Part part) {
  std::size_t count = 0;
  for (std::size_t number = 0; number < probes.size(); ++number) {
    const Probe& probe = probes[number];
    if (probe.stage == Probe::Stage::done || part_read_by(probe) != part) continue;
    order_[count++] = place_read_by(probe) << kProbeBits | number;
  }
  const std::span order = order_.first(count);
  sort_in_memory(order);
  share_out(divide_up(count, kProbesPerTask), part, count, [&](Prober& prober, TaskQueue& tasks) {
    while (const auto task = tasks.next()) {
      for (const std::uint64_t key : slice_of(order, *task)) {
        Probe& probe = probes[key & low_bits(kProbeBits)];
        do {
          prober.step(probe);
        } while (can_go_on(probe, part));
      }
    }
  });
  return count > 0;
}

bool ProbeRunner::can_go_on(const Probe& probe, Part swept) const {
  if (probe.stage == Probe::Stage::done) return false;
  const Part next = part_read_by(probe);
  if (next != swept) return reference_.is_mapped(next);
  if (next == Part::text) return probe.position == probe.pivot.position;
  return next == Part::prefixes || probe.open.size() <= kNearbyRanks;
}

void ProbeRunner::locate(std::size_t count, const Visitor& visit) {
  // The probes' ranks are laid end to end and cut into tasks, so that threads share a large range.
  const std::span starts = order_.first(count);
  std::uint64_t total = 0;
  for (std::size_t number = 0; number < count; ++number) {
    starts[number] = std::exchange(total, total + probes_[number].ranks.size());
  }
  if (total == 0) return;
  const bool is_mapped = reference_.is_mapped(Part::text);
  const std::uint64_t bytes = is_mapped ? 64 * kKiB : workspace_.memory().available() / threads_;
  const std::uint64_t task_size =
      std::min(divide_up(total, threads_), workspace_.buffer_bytes(bytes) / sizeof(Occurrence));

  share_out(divide_up(total, task_size), Part::text, task_size,
            [&](Prober& prober, TaskQueue& tasks) {
              const Buffer<Occurrence> found(workspace_.memory(), task_size);
              while (const auto task = tasks.next()) {
                const Span share{*task * task_size, (*task + 1) * task_size};
                std::size_t filled = 0;
                for (std::size_t number =
                         std::ranges::upper_bound(starts, share.begin) - starts.begin() - 1;
                     number < count && starts[number] < share.end; ++number) {
                  const Span ranks = probes_[number].ranks;
                  const Rank begin = ranks.begin + subtract_or_zero(share.begin, starts[number]);
                  const Rank end = std::min(ranks.end, ranks.begin + share.end - starts[number]);
                  for (auto entry = prober.suffixes().next(begin, end); entry.rank < end;
                       entry = prober.suffixes().next(entry.rank + 1, end)) {
                    found[filled++] = {entry.position << kProbeBits | number};
                  }
                }
                if (!is_mapped) sort_in_memory({&found.data()->packed, filled});
                visit(found.first(filled), prober.text());
              }
            });
}

}  // namespace exsa
