#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "construct/rank/names.h"
#include "construct/tuning.h"
#include "exsa/build.h"
#include "util/progress.h"

namespace exsa {

/// Lets a long ranking resume. Each step of its first level writes one file, and is skipped if it
/// is listed here.
struct RankJournal {
  std::vector<NameCounts>& steps;
  std::function<std::filesystem::path(std::size_t step)> path_of;
  /// Follows each new step. The file of an earlier step may not be needed any more.
  std::function<void(std::size_t step, std::optional<std::size_t> spent)> save;
};

/// The way that a ranking took.
struct RankRoute {
  unsigned doubling_rounds = 0;
  unsigned sampled_levels = 0;
  unsigned dc3_levels = 0;
};

struct RankJob {
  Algorithm algorithm;
  Tuning tuning;
  std::uint64_t pass_items;
  RankJournal journal;
  RankRoute& route;
};

/// Writes `names` again with the rank of its suffix in the place of each name. The marks of
/// uniqueness stay as they were.
///
/// This is prefix doubling with discarding (Dementiev, Kärkkäinen, Mehnert and Sanders, "Better
/// external memory suffix array construction"). Where repeats are long, as among strains, that
/// would take many rounds. So after one, the string is sampled by content as the text was, the
/// sample is ranked by recursion, and one more round ends it, as in DC3. A string of very few names
/// gives no smaller sample, and goes to DC3 itself.
///
/// I/O:    About three rounds of DoublingRounds for each tied symbol, whatever its repeats.
/// Memory: All that the budget has left. A level that waits for the next holds none.
void rank_suffixes(const NameString& names, const File& ranks, const RankJob& job,
                   Workspace& workspace, const Progress& progress);

}  // namespace exsa
