#include "construct/job/pipeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "construct/job/shards.h"
#include "construct/lcp/irreducible_lcp.h"
#include "construct/pack/pack.h"
#include "construct/rank/dc3.h"
#include "construct/rank/doubling.h"
#include "construct/sample/naming.h"
#include "construct/sample/sample_items.h"
#include "construct/sort/array_writer.h"
#include "construct/sort/suffix_items.h"
#include "exsa/index.h"
#include "index/seal.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// Doubling is much faster when most names are unique or soon become so. Where a few names make up
/// the whole string, as in a satellite, it would discard nothing for many rounds.
bool prefers_dc3(Algorithm algorithm, const Checkpoint& checkpoint) {
  constexpr std::uint64_t kCopiesOfEachName = 1024;
  if (algorithm != Algorithm::automatic) return algorithm == Algorithm::dc3;
  return checkpoint.sample_count / kCopiesOfEachName > checkpoint.distinct_names;
}

std::vector<fs::path> sorted_files(const WorkFiles& files) {
  std::vector<fs::path> paths = files.arrays({Part::sa, Part::lcp, Part::prefixes, Part::branches});
  paths.push_back(files.neighbours());
  return paths;
}

Quantiles make_quantiles(const ItemSource& source, const fs::path& path,
                         const BuildContext& context, const Progress& progress) {
  File file = File::create(path);
  Quantiles::write(source, context.tuning.splitter_stride, file, context.workspace, progress);
  file.close();
  return Quantiles(path);
}

}  // namespace

Checkpoint read_input(const BuildContext& context, const WorkFiles& files) {
  const Algorithm algorithm = context.options.algorithm;
  Checkpoint checkpoint{
      .next = Phase::name,
      .report = {.version = std::string(version()),
                 .algorithm =
                     std::array{"auto", "doubling", "dc3"}.at(static_cast<std::size_t>(algorithm))},
      .sampling = algorithm == Algorithm::automatic ? Sampling::minimisers : Sampling::everything};
  checkpoint.shape = pack_genomes(
      context.options, files.draft(), context.workspace,
      [&](const std::string& message) { context.workspace.monitor().warning(message); },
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
      case Phase::sort:    sort(progress);    break;
      case Phase::join:    join(progress);    break;
      case Phase::compare: compare(progress); break;
      case Phase::fill:    fill(progress);    break;
      default:             seal(progress);    break;
    }
    // clang-format on
  }
  await_checkpoint();
}

void Pipeline::limit_scratch() {
  if (workspace_.scratch().direct()) {
    await_checkpoint();
    own_.drop_cache();
  }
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
      std::max(report.peak_scratch, workspace_.scratch().size() + own_.temporary_bytes());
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

void Pipeline::name(const Progress& progress) {
  const ChunkedText chunks(draft(), context_.tuning);
  const File marks = File::open(own_.marks());
  const ItemSource samples = sample_items(chunks, checkpoint_.sampling, marks,
                                          checkpoint_.sample_count, workspace_.memory());
  File names = File::create(own_.names());
  checkpoint_.distinct_names = name_samples(
      samples,
      make_quantiles(samples, own_.sample_quantiles(), context_, part_of(progress, 0, 0.1)),
      chunks.layout, plan_.pass_items, names, workspace_, part_of(progress, 0.1, 1));
  names.close();
  save(Phase::rank, {own_.names()}, {own_.sample_quantiles()});
}

void Pipeline::rank(const Progress& progress) {
  const NameString names{.file = DataFile(own_.names()), .length = checkpoint_.sample_count};
  File ranks = File::create(own_.ranks());
  const unsigned least_bits = bits_for(context_.tuning.assumed_length);
  const Progress ranking = part_of(progress, 0, 0.95);
  BuildRoute& route = context_.log.route();
  if (prefers_dc3(context_.options.algorithm, checkpoint_)) {
    route.dc3_levels = rank_by_dc3(names, least_bits, ranks, workspace_, ranking);
  } else {
    route.doubling_rounds = rank_by_doubling(names, least_bits, ranks, workspace_, ranking);
  }
  ranks.close();

  const ChunkedText chunks(draft(), context_.tuning);
  const RankedSample sample{File::open(own_.marks()), File::open(own_.ranks()), names.length};
  const ItemSource suffixes =
      suffix_items(chunks, sample, checkpoint_.shape.suffix_count, workspace_.memory());
  checkpoint_.sort.slices = {
      0, make_quantiles(suffixes, own_.quantiles(), context_, part_of(progress, 0.95, 1))
             .slice_count()};
  save(Phase::sort, {own_.ranks(), own_.quantiles()}, {own_.names()});
}

void Pipeline::sort(const Progress& progress) {
  const IndexShape& shape = checkpoint_.shape;
  SortProgress& state = checkpoint_.sort;
  const ChunkedText chunks(draft(), context_.tuning);
  const RankedSample sample{File::open(shared_.marks()), File::open(shared_.ranks()),
                            checkpoint_.sample_count};
  const ItemSource suffixes = suffix_items(chunks, sample, shape.suffix_count, workspace_.memory());
  const Quantiles quantiles(shared_.quantiles());

  PairFile neighbours(own_.neighbours(), shape.position_bytes(), state.neighbour_count);
  ArrayWriter arrays(own_.draft(), shape, chunks.layout, neighbours, workspace_.memory());
  if (state.slices.size() > 0) {
    RangeSort sorter(suffixes, quantiles, plan_.pass_items, ArrayWriter::kMemory, workspace_);
    const Span pass = sorter.next_pass(state.slices);
    const Span cells = prefix_cells({quantiles.boundary(pass.begin), quantiles.boundary(pass.end)},
                                    shape.prefix_bits);
    const bool is_first = state.ranks.end == 0 && state.cells.end == 0;
    if (is_first) state.cells.begin = cells.begin;
    const Span ranks = sorter.run_pass(
        pass,
        [&](const SortedRange& range) {
          arrays.write(range, {.rank = is_first ? range.first_rank_of_pass : state.ranks.begin,
                               .cell = state.cells.begin});
        },
        part_of(progress, share(pass.begin, quantiles.slice_count()),
                share(pass.end, quantiles.slice_count())));
    state.ranks = {is_first ? ranks.begin : state.ranks.begin, ranks.end};
    state.cells.end = cells.end;
    ++context_.log.route().sort_passes;
    state.slices.begin = pass.end;
  }
  arrays.close();
  neighbours.close();
  state.neighbour_count = neighbours.size();
  if (state.slices.size() > 0) return save(Phase::sort, sorted_files(own_));
  save(Phase::compare, sorted_files(own_), {own_.marks(), own_.ranks(), own_.quantiles()});
}

void Pipeline::compare(const Progress& progress) {
  SortProgress& state = checkpoint_.sort;
  const unsigned width = checkpoint_.shape.position_bytes();
  PairFile match_ends(own_.match_ends(), match_end_bytes(checkpoint_.shape), state.match_end_count);
  compare_neighbours(draft(), own_.draft(), state.ranks.begin,
                     PairFile(own_.neighbours(), width, state.neighbour_count), match_ends,
                     workspace_, progress);
  match_ends.close();
  state.match_end_count = match_ends.size();
  if (own_.directory != shared_.directory) {
    checkpoint_.shard_digest = shard_digest(own_, workspace_);
  }
  Paths written = own_.arrays({Part::branches});
  written.push_back(own_.match_ends());
  save(Phase::fill, std::move(written), {own_.neighbours()});
}

void Pipeline::join(const Progress& progress) {
  join_shards(own_, checkpoint_, workspace_.memory(), progress);
  Paths written = sorted_files(own_);
  written.push_back(own_.match_ends());
  Paths spent{own_.marks(), own_.ranks(), own_.quantiles()};
  for (std::uint64_t shard = 0; shard < checkpoint_.shard_count; ++shard) {
    spent.push_back(own_.shard(shard).directory);
  }
  save(Phase::compare, std::move(written), std::move(spent));
}

void Pipeline::fill(const Progress& progress) {
  ++context_.log.route().fill_steps;
  const StoredIndex index = draft();
  const PairFile match_ends(own_.match_ends(), match_end_bytes(index.shape()),
                            checkpoint_.sort.match_end_count);
  checkpoint_.lcp =
      fill_tied_lcp(index, ChunkedText(index, context_.tuning).layout.key_letters(), match_ends,
                    checkpoint_.lcp, plan_.fill_ranks, workspace_, progress);
  const Paths written =
      own_.arrays({Part::lcp, Part::lcp_large, Part::lcp_directory, Part::branches});
  if (checkpoint_.lcp.ranks < index.shape().suffix_count) return save(Phase::fill, written);
  save(Phase::seal, written, {own_.match_ends()});
}

void Pipeline::seal(const Progress& progress) {
  Manifest manifest{.shape = checkpoint_.shape,
                    .has_branches = built_branch_bits(checkpoint_.shape) > 0};
  write_checksums(own_.draft(), manifest, workspace_, progress);
  await_checkpoint();
  context_.log.charge(Phase::seal, checkpoint_.report);
  manifest.build = checkpoint_.report;
  write_manifest(own_.draft(), manifest);
  save(Phase::publish, {});
}

}  // namespace exsa
