#include "construct/rank/ranking.h"

#include <algorithm>
#include <memory>

#include "construct/rank/dc3.h"
#include "construct/rank/discarding.h"
#include "construct/rank/doubling.h"
#include "construct/rank/name_picks.h"

namespace exsa {
namespace {

/// Picks among this many symbols are a third of the string, and among fewer they would be too many.
constexpr std::uint64_t kLeastReach = 6;
/// A string of no more names has so short a period that nearly every symbol would be picked.
constexpr std::uint64_t kFewNames = 4;

/// The result of a step. For a file of picks, only the length counts.
struct StepResult {
  NameString names;
  std::shared_ptr<const File> file;
  std::size_t number = 0;
};

/// One level of the recursion.
class RankLevel {
 public:
  RankLevel(const RankJob& job, bool is_first, Workspace& workspace)
      : job_(job),
        is_first_(is_first),
        workspace_(workspace),
        chunk_symbols_(job.tuning.chunk_positions / 4),
        least_bits_(bits_for(job.tuning.assumed_length)),
        rounds_({chunk_symbols_, job.pass_items, least_bits_}, workspace) {}

  void rank(const NameString& names, const File& ranks, const Progress& progress) {
    if (wants_dc3(names)) {
      job_.route.dc3_levels = rank_by_dc3(names, least_bits_, ranks, workspace_, progress);
      return;
    }
    is_journalled_ = is_first_ && names.tied >= job_.tuning.least_pass_items;
    const StepResult ranked =
        rank_kept(step(std::min(names.length, 2 * names.tied) * names.entry_bytes(),
                       [&](const File& file) { return keep_tied(names, file, workspace_); }),
                  progress);
    restore_discarded(names, ranked.names, ranks, workspace_);
  }

 private:
  bool wants_dc3(const NameString& names) const {
    if (job_.algorithm != Algorithm::automatic) return job_.algorithm == Algorithm::dc3;
    return names.limit == names.length && names.tied_names <= kFewNames &&
           names.tied > std::max(names.length / 2, chunk_symbols_);
  }

  /// Runs `write` on a new file of at most `bytes`, unless the journal has its result.
  StepResult step(std::uint64_t bytes, const std::function<NameCounts(const File&)>& write,
                  std::optional<std::size_t> spent = {}) {
    StepResult result{.number = next_step_++};
    NameCounts& counts = result.names;
    if (!is_journalled_) {
      result.file = workspace_.scratch().make_file(bytes);
      counts = write(*result.file);
    } else {
      const RankJournal& journal = job_.journal;
      const std::filesystem::path path = journal.path_of(result.number);
      if (result.number == journal.steps.size()) {
        File file = File::create(path);
        journal.steps.push_back(write(file));
        file.close();
        journal.save(result.number, spent);
      }
      counts = journal.steps[result.number];
      if (is_missing(path)) return result;  // Only steps that are skipped too would read it.
      result.file = std::make_shared<const File>(File::open(path));
    }
    result.names.file = DataFile(result.file);
    return result;
  }

  /// As `step`, for a string that is as long as `like`.
  StepResult step(const NameCounts& like, const std::function<NameCounts(const File&)>& write,
                  std::optional<std::size_t> spent = {}) {
    return step(like.length * like.entry_bytes(), write, spent);
  }

  StepResult rank_on_next_level(const NameString& names, const Progress& progress) {
    return step(names, [&](const File& file) {
      RankLevel(job_, false, workspace_).rank(names, file, progress);
      return NameCounts{.length = names.length, .limit = names.limit};
    });
  }

  StepResult rank_kept(StepResult first, const Progress& progress) {
    const unsigned joined = rounds_.most_joined(first.names);
    // A short string takes too little time for anything but plain rounds to pay.
    const bool is_long = first.names.length > 8 * chunk_symbols_;
    bool may_sample = job_.algorithm == Algorithm::automatic && is_long;
    StepResult current = first;
    double done = 0;
    // A name that occurs only once is final, even if it is still marked as tied. So the rounds end
    // when each tied symbol has a name of its own.
    for (std::uint64_t covered = 1; current.names.tied > current.names.tied_names;
         covered *= joined) {
      const Progress rest = part_of(progress, done, 1);
      if (is_long && current.names.tied < current.names.length / 4) {
        first = {};
        return rank_on_next_level(current.names, rest);
      }
      const DoublingRounds::Join last_join{current.names, covered, joined - 1};
      if (may_sample && covered * last_join.count >= kLeastReach) {
        may_sample = false;
        const StepResult picks = pick(std::exchange(first, {}).names, last_join);
        if (picks.names.length <= current.names.length / 2) return resolve(last_join, picks, rest);
      }
      ++job_.route.doubling_rounds;
      current = step(
          current.names,
          [&](const File& file) {
            return rounds_.refine({current.names, covered, joined}, file, part_of(rest, 0, 0.3));
          },
          current.number == 0 ? std::nullopt : std::optional(current.number));
      done += (1 - done) * 0.3;
    }
    return current;
  }

  /// The picks depend on no more symbols than the join covers, so equal joins pick alike.
  StepResult pick(const NameString& symbols, const DoublingRounds::Join& join) {
    return step(ChunkPicks::file_bytes(symbols.length, chunk_symbols_), [&](const File& file) {
      return NameCounts{.length = pick_names(symbols, join.step * join.count - 1, chunk_symbols_,
                                             file, workspace_)};
    });
  }

  StepResult resolve(const DoublingRounds::Join& join, const StepResult& picks,
                     const Progress& progress) {
    ++job_.route.sampled_levels;
    const std::uint64_t count = picks.names.length;
    const StepResult pick_ranks =
        rank_on_next_level(step({.length = count, .limit = count},
                                [&](const File& file) {
                                  return rounds_.name_picks(join, *picks.file, count, file,
                                                            part_of(progress, 0, 0.15));
                                })
                               .names,
                           part_of(progress, 0.15, 0.55));
    return step(join.names, [&](const File& file) {
      return rounds_.resolve(join, *picks.file, *pick_ranks.file, count, file,
                             part_of(progress, 0.55, 1));
    });
  }

  const RankJob& job_;
  bool is_first_;
  Workspace& workspace_;
  std::uint64_t chunk_symbols_;
  unsigned least_bits_;
  DoublingRounds rounds_;
  bool is_journalled_ = false;
  std::size_t next_step_ = 0;
};

}  // namespace

void rank_suffixes(const NameString& names, const File& ranks, const RankJob& job,
                   Workspace& workspace, const Progress& progress) {
  RankLevel(job, true, workspace).rank(names, ranks, progress);
}

}  // namespace exsa
