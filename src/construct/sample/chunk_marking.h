#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "extmem/memory/workspace.h"
#include "io/file/file.h"
#include "util/progress.h"
#include "util/span.h"
#include "util/tasks.h"

namespace exsa {

/// Marks the samples of all chunks on all threads, and stores each chunk's marks once they are
/// numbered. Returns the number of samples.
///
/// Each thread has `make_marker()`, which gives blank marks by `make_marks()`, and fills them by
/// `mark(chunk, marks)`, returning its count of samples. Then `number(chunk, marks, samples)` hears
/// which those are among all, one chunk after the other.
///
/// Memory: For each thread a marker, and the marks of `chunks_in_task` chunks. A chunk takes
///         microseconds, so threads take many at a time and wait for each other less.
template <class MakeMarker, class Number>
std::uint64_t mark_chunks(std::uint64_t chunk_count, std::uint64_t chunks_in_task,
                          MakeMarker make_marker, Number number, const File& file,
                          Workspace& workspace, const Progress& progress) {
  const std::uint64_t task_count = divide_up(chunk_count, chunks_in_task);
  std::uint64_t total = 0;
  run_tasks(workspace.threads(), task_count, [&](TaskQueue& tasks) {
    auto marker = make_marker();
    std::vector<decltype(marker.make_marks())> batch;
    while (batch.size() < chunks_in_task) batch.push_back(marker.make_marks());
    std::vector<std::uint64_t> counts(chunks_in_task);
    while (const auto task = tasks.next()) {
      const std::uint64_t first = *task * chunks_in_task;
      const std::uint64_t size = std::min(chunks_in_task, chunk_count - first);
      for (std::uint64_t at = 0; at < size; ++at) counts[at] = marker.mark(first + at, batch[at]);
      tasks.in_order(*task, [&] {
        for (std::uint64_t at = 0; at < size; ++at) {
          number(first + at, batch[at], Span{total, total + counts[at]});
          total += counts[at];
        }
      });
      for (std::uint64_t at = 0; at < size; ++at) batch[at].store(file, first + at);
      progress(share(*task + 1, task_count));
    }
  });
  return total;
}

}  // namespace exsa
