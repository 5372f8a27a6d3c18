#include "construct/job/pipeline.h"

#include <algorithm>
#include <array>
#include <utility>

#include "construct/job/shards.h"
#include "construct/lcp/irreducible_lcp.h"
#include "construct/lcp/sample_lcps.h"
#include "construct/lcp/sample_neighbours.h"
#include "construct/pack/pack.h"
#include "construct/sample/naming.h"
#include "construct/sample/sample_items.h"
#include "construct/sort/suffix_items.h"
#include "exsa/index.h"
#include "extmem/distribute/quantiles.h"
#include "index/seal.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

Slices make_quantiles(const ItemSource& source, const fs::path& path, const BuildContext& context,
                      const Progress& progress) {
  File file = File::create(path);
  write_quantiles(source, context.tuning.splitter_stride, file, context.workspace, progress);
  file.close();
  return read_quantiles(path, source.rank_count);
}

}  // namespace

Checkpoint read_input(const BuildContext& context, const WorkFiles& files) {
  const Algorithm algorithm = context.options.algorithm;
  Checkpoint checkpoint{
      .next = Phase::name,
      .report = {.version = std::string(version()),
                 .algorithm = std::string(kAlgorithmNames.at(static_cast<std::size_t>(algorithm)))},
      .sampling = algorithm == Algorithm::automatic ? Sampling::minimisers : Sampling::everything};
  checkpoint.shape = pack_genomes(context.options, files.draft(), context.workspace,
                                  context.log.begin(Phase::pack));
  File::open(files.draft()).sync();
  for (const auto& [name, bytes] : files.sizes()) checkpoint.packed_bytes += bytes;
  context.log.charge(Phase::pack, checkpoint.report);

  File marks = File::create(files.marks());
  checkpoint.sample_count =
      mark_samples(ChunkedText(StoredIndex::draft(files.draft(), checkpoint.shape), context.tuning),
                   checkpoint.sampling, marks, context.workspace, context.log.begin(Phase::sample));
  marks.commit();
  context.log.charge(Phase::sample, checkpoint.report);
  checkpoint.files = files.sizes();
  return checkpoint;
}

Pipeline::Pipeline(const BuildContext& context, const DiskPlan& plan, WorkFiles shared,
                   WorkFiles own, Checkpoint checkpoint)
    : context_(context),
      workspace_(context.workspace),
      plan_(plan),
      shared_(std::move(shared)),
      own_(std::move(own)),
      checkpoint_(std::move(checkpoint)) {}

void Pipeline::run_until(Phase end) {
  while (checkpoint_.next < end) {
    limit_scratch();
    const Progress progress = context_.log.begin(checkpoint_.next);
    // clang-format off
    switch (checkpoint_.next) {
      case Phase::name:    name(progress);    break;
      case Phase::rank:    rank(progress);    break;
      case Phase::compare: compare(progress); break;
      case Phase::fill:    fill(progress);    break;
      case Phase::sort:    sort(progress);    break;
      case Phase::join:    join(progress);    break;
      default:             seal(progress);    break;
    }
    // clang-format on
  }
  await_checkpoint();
}

void Pipeline::limit_scratch() {
  if (context_.options.max_disk == 0) return;
  await_checkpoint();
  workspace_.scratch().trim();
  workspace_.scratch().set_quota(
      subtract_or_zero(context_.options.max_disk, own_.temporary_bytes()));
}

void Pipeline::await_checkpoint() {
  if (saving_.valid()) saving_.get();
}

void Pipeline::save(Phase next, Paths written, Paths spent) {
  await_checkpoint();
  BuildReport& report = checkpoint_.report;
  report.memory = workspace_.memory_limit();
  report.threads = context_.log.route().threads = workspace_.threads();
  report.peak_scratch =
      std::max(report.peak_scratch, workspace_.scratch().peak() + own_.temporary_bytes());
  const ScratchTraffic before = std::exchange(traffic_, workspace_.scratch().traffic());
  report.scratch_traffic += traffic_.bytes - before.bytes;
  report.stxxl_traffic += traffic_.stxxl_bytes - before.stxxl_bytes;
  context_.log.charge(std::exchange(checkpoint_.next, next), report);
  checkpoint_.files = own_.sizes();
  for (const fs::path& path : spent) checkpoint_.files.erase(path.filename());
  written.push_back(own_.draft());
  saving_ = std::async(std::launch::async | std::launch::deferred,
                       [directory = own_.directory, checkpoint = checkpoint_,
                        written = std::move(written), spent = std::move(spent)] {
                         for (const fs::path& path : written) File::open(path).commit();
                         save_checkpoint(directory, checkpoint);
                         for (const fs::path& path : spent) remove_tree(path);
                       });
}

SampledText Pipeline::sampled_text() const {
  return {.chunks = {draft(), context_.tuning},
          .sampling = checkpoint_.sampling,
          .marks = File::open(shared_.marks()),
          .sample_count = checkpoint_.sample_count};
}

RankedSample Pipeline::ranked_sample() const {
  return {sampled_text(), File::open(shared_.ranks())};
}

unsigned Pipeline::sample_packed_lcp_bytes() const {
  return packed_lcp_bytes(LcpPacking(checkpoint_.shape), checkpoint_.longest_match);
}

SampleTable Pipeline::sample_table() const {
  SampleTable table{.count = checkpoint_.sample_count,
                    .packed_lcps = DataFile(shared_.sample_lcps()),
                    .packed_lcp_bytes = sample_packed_lcp_bytes()};
  if (has_runs(checkpoint_)) {
    table.positions = DataFile(shared_.sample_positions());
    table.position_bytes = checkpoint_.shape.position_bytes();
  }
  return table;
}

void Pipeline::name(const Progress& progress) {
  const SampledText text = sampled_text();
  const ItemSource samples = sample_items(text, workspace_.memory());
  File names = File::create(own_.names());
  File key_lcps = File::create(own_.key_lcps());
  checkpoint_.names = name_samples({.samples = samples,
                                    .slices = make_quantiles(samples, own_.sample_quantiles(),
                                                             context_, part_of(progress, 0, 0.1)),
                                    .pass_items = plan_.pass_items,
                                    .layout = text.chunks.layout,
                                    .coding = LcpPacking(checkpoint_.shape),
                                    .names = names,
                                    .key_lcps = key_lcps},
                                   workspace_, part_of(progress, 0.1, 1));
  names.close();
  key_lcps.close();
  save(Phase::rank, {own_.names(), own_.key_lcps()}, {own_.sample_quantiles()});
}

void Pipeline::rank(const Progress& progress) {
  const RankJournal journal{.steps = checkpoint_.rank_steps,
                            .path_of = [&](std::size_t step) { return own_.rank_step(step); },
                            .save =
                                [&](std::size_t step, std::optional<std::size_t> spent) {
                                  save(Phase::rank, {own_.rank_step(step)},
                                       spent ? Paths{own_.rank_step(*spent)} : Paths{});
                                }};
  File ranks = File::create(own_.ranks());
  rank_suffixes({checkpoint_.names, DataFile(own_.names())}, ranks,
                {.algorithm = context_.options.algorithm,
                 .tuning = context_.tuning,
                 .pass_items = plan_.pass_items,
                 .journal = journal,
                 .route = context_.log.route().rank},
                workspace_, progress);
  ranks.close();
  Paths spent{own_.names()};
  for (std::size_t step = 0; step < checkpoint_.rank_steps.size(); ++step) {
    spent.push_back(own_.rank_step(step));
  }
  save(Phase::compare, {own_.ranks()}, std::move(spent));
}

void Pipeline::compare(const Progress& progress) {
  const IndexShape& shape = checkpoint_.shape;
  Paths written{own_.match_ends()};
  PairFile neighbours(File::create(own_.neighbours()), shape.position_bytes());
  std::optional<RunFiles> runs;
  if (has_runs(checkpoint_)) {
    runs.emplace(File::create(own_.run_heads()), File::create(own_.sample_positions()),
                 shape.position_bytes());
    written.insert(written.end(), {own_.run_heads(), own_.sample_positions()});
  }
  find_sample_neighbours({.sample = ranked_sample(),
                          .tied_count = checkpoint_.names.tied,
                          .pass_items = plan_.pass_items,
                          .key_lcps = DataFile(own_.key_lcps()),
                          .irreducible = neighbours,
                          .runs = runs ? &*runs : nullptr},
                         workspace_, part_of(progress, 0, 0.6));
  if (runs) runs->close();

  PairFile match_ends(File::create(own_.match_ends()), match_end_bytes(shape));
  checkpoint_.longest_match = compare_neighbours(draft(), neighbours, plan_.pass_items, match_ends,
                                                 workspace_, part_of(progress, 0.6, 1));
  match_ends.close();
  save(Phase::fill, std::move(written), {own_.neighbours()});
}

void Pipeline::fill(const Progress& progress) {
  const IndexShape& shape = checkpoint_.shape;
  const RankedSample sample = ranked_sample();
  const LcpPacking coding(shape);
  File packed_lcps = File::create(own_.sample_lcps());
  write_sample_lcps({.sample = sample,
                     .coding = coding,
                     .pass_items = plan_.pass_items,
                     .match_ends = {File::open(own_.match_ends()), match_end_bytes(shape)},
                     .key_lcps = DataFile(own_.key_lcps()),
                     .packed_lcps = packed_lcps,
                     .packed_lcp_bytes = sample_packed_lcp_bytes()},
                    workspace_, part_of(progress, 0, 0.6));
  packed_lcps.close();

  Paths written = ArrayFiles::create(own_.draft(), shape);
  written.insert(written.end(), {own_.sample_lcps(), own_.quantiles()});
  std::optional<File> run_lengths;
  if (has_runs(checkpoint_)) {
    run_lengths = File::create(written.emplace_back(own_.run_lengths()));
    write_run_lengths(sample, {File::open(own_.run_heads()), shape.position_bytes()},
                      plan_.pass_items, *run_lengths, workspace_, part_of(progress, 0.6, 0.8));
  }
  const Slices slices =
      make_quantiles(suffix_items(sample, run_lengths, shape.suffix_count, workspace_.memory()),
                     own_.quantiles(), context_, part_of(progress, 0.8, 1));
  if (run_lengths) run_lengths->close();
  checkpoint_.sort = {.slices = {0, slices.count}};
  save(Phase::sort, std::move(written), {own_.key_lcps(), own_.match_ends(), own_.run_heads()});
}

void Pipeline::sort(const Progress& progress) {
  const IndexShape& shape = checkpoint_.shape;
  const bool is_shard = own_.directory != shared_.directory;
  Paths written;
  if (checkpoint_.sort.slices.size() > 0) {
    const RankedSample sample = ranked_sample();
    std::optional<File> run_lengths;
    if (has_runs(checkpoint_)) run_lengths = File::open(shared_.run_lengths());
    SortJob job{
        .sample = sample,
        .shape = shape,
        .suffixes = suffix_items(sample, run_lengths, shape.suffix_count, workspace_.memory()),
        .slices = read_quantiles(shared_.quantiles(), shape.suffix_count),
        .table = sample_table(),
        .pass_items = plan_.pass_items,
        .segment_samples = context_.tuning.segment_samples,
        .draft = shared_.draft()};
    if (is_shard) job.shard = {.directory = own_.draft(), .edges = own_.edges()};
    written = sort_next_pass(job, checkpoint_.sort, workspace_, progress);
    ++context_.log.route().sort_passes;
    context_.log.route().has_runs = run_lengths.has_value();
  }
  if (checkpoint_.sort.slices.size() > 0) return save(Phase::sort, std::move(written));
  if (!is_shard) return save(Phase::seal, std::move(written), own_.temporary_files());
  checkpoint_.shard_digest = shard_digest(own_, workspace_);
  save(Phase::join, std::move(written));
}

void Pipeline::join(const Progress& progress) {
  Paths written = join_shards(own_, checkpoint_, workspace_, progress);
  Paths spent = own_.temporary_files();
  for (std::uint64_t shard = 0; shard < checkpoint_.shard_count; ++shard) {
    spent.push_back(own_.shard(shard).directory);
  }
  save(Phase::seal, std::move(written), std::move(spent));
}

void Pipeline::seal(const Progress& progress) {
  // Cached scratch is best freed while the last arrays go to the disk. Freeing blocks on that disk
  // would hold them up.
  if (!workspace_.scratch().blocks()) workspace_.scratch().trim();
  Manifest manifest{.shape = checkpoint_.shape,
                    .has_branches = LcpPacking(checkpoint_.shape).has_branches()};
  complete_checksums(own_.draft(), manifest, workspace_, progress);
  await_checkpoint();
  context_.log.charge(Phase::seal, checkpoint_.report);
  manifest.build = checkpoint_.report;
  write_manifest(own_.draft(), manifest);
  save(Phase::publish, {});
}

}  // namespace exsa
