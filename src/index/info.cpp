#include "exsa/info.h"

#include "index/stored_index.h"
#include "util/progress.h"

namespace exsa {
namespace {

BuildCost cost_of(const PhaseReport& report) {
  return {.phase = report.name,
          .seconds = report.seconds,
          .bytes_read = report.bytes_read,
          .bytes_written = report.bytes_written};
}

}  // namespace

IndexInfo describe_index(const Index& index) {
  const Manifest& manifest = index.stored().manifest();
  const IndexShape& shape = manifest.shape;
  IndexInfo info{.format_version = kFormatVersion,
                 .genome_per_record = shape.genome_per_record,
                 .bases = shape.forward_length() - shape.record_count,
                 .positions = shape.text_length,
                 .suffixes = shape.suffix_count,
                 .bytes = manifest.total_bytes(),
                 .build = {.version = manifest.build.version,
                           .algorithm = manifest.build.algorithm,
                           .memory = manifest.build.memory,
                           .threads = manifest.build.threads,
                           .peak_scratch_bytes = manifest.build.peak_scratch,
                           .total = cost_of(manifest.build.total()),
                           .scratch_bytes_moved = manifest.build.scratch_traffic}};
  if (manifest.build.scratch_traffic > 0) {
    info.build.stxxl_share = share(manifest.build.stxxl_traffic, manifest.build.scratch_traffic);
  }
  for (const Part part : manifest.stored_parts()) {
    info.files.push_back({part_path({}, part).string(), manifest.summary(part).bytes});
  }
  for (const PhaseReport& phase : manifest.build.phases) {
    info.build.phases.push_back(cost_of(phase));
  }
  return info;
}

Resources effective_resources(const Resources& resources) {
  const Workspace workspace(resources);
  Resources effective = resources;
  effective.memory = workspace.memory_limit();
  effective.threads = workspace.threads();
  return effective;
}

}  // namespace exsa
