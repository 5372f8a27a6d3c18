#include <algorithm>

#include "exsa/records.h"
#include "index/catalog.h"
#include "index/reader_memory.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

char character_at(TextReader& text, Position position) {
  const BreakRun run = text.break_run(position);
  return run.begin <= position ? run.character() : text.codes().letter(text.code(position));
}

/// Compares the rotation at the best start so far with the one at each later start. If they differ
/// after k equal characters, the larger one's start and the k after it are all ruled out: the
/// rotation at each is larger than the one at the same distance from the other start.
///
/// I/O: A few sequential reads of each record; the time is linear in its length.
class RotationFinder {
 public:
  RotationFinder(const StoredIndex& index, MemoryBudget& budget)
      : best_text_(index.text(), budget, kCaching), rival_text_(index.text(), budget, kCaching) {}

  /// The first position at which the record's smallest rotation starts.
  Position smallest_start(Span record, Pacer& pacer) {
    Position best = record.begin;
    for (Position rival = best + 1; rival < record.end;) {
      pacer.reach(rival);
      rival = skip_larger(best, rival);
      const Outcome outcome = compare_rotations(record, best, rival);
      // Equal rotations mean a periodic record, in which all later starts repeat earlier ones.
      if (outcome.equal == record.size()) break;
      if (outcome.rival_wins) {
        best = std::max<Position>(best + outcome.equal + 1, rival);
        rival = best + 1;
      } else {
        rival += outcome.equal + 1;
      }
    }
    return best;
  }

 private:
  static constexpr Caching kCaching = Caching::window(kMiB);
  /// So that a long record reports its progress.
  static constexpr std::uint64_t kLongestSkip = kMiB;

  struct Outcome {
    std::uint64_t equal;
    bool rival_wins;
  };

  /// Skips the starts whose first word of letters is already larger, which are nearly all.
  Position skip_larger(Position best, Position rival) {
    const LetterCodes& codes = best_text_.codes();
    const std::uint64_t width =
        std::min<std::uint64_t>(codes.letters_per_word(), best_text_.next_break(best) - best);
    const std::uint64_t mask = high_bits(width * codes.bits());
    const std::uint64_t key = best_text_.word(best) & mask;
    const Position end = std::min<Position>(rival_text_.next_break(rival), rival + kLongestSkip);
    while (rival + width < end && (rival_text_.word(rival) & mask) > key) ++rival;
    return rival;
  }

  Outcome compare_rotations(Span record, Position best, Position rival) {
    for (std::uint64_t equal = 0; equal < record.size();) {
      const char best_character = character_at(best_text_, best);
      const char rival_character = character_at(rival_text_, rival);
      if (best_character != rival_character) return {equal, rival_character < best_character};
      const std::uint64_t step = equal_run(best, rival, record.size() - equal);
      equal += step;
      best = best + step == record.end ? record.begin : best + step;
      rival = rival + step == record.end ? record.begin : rival + step;
    }
    return {record.size(), false};
  }

  /// Given equal characters at two places: how many more are equal, up to the end of the letters or
  /// of the run of breaks that they belong to.
  std::uint64_t equal_run(Position best, Position rival, std::uint64_t limit) {
    if (!best_text_.is_break(best)) {
      return best_text_.common_prefix(best, rival_text_, rival, limit);
    }
    return std::min({limit, best_text_.break_run(best).end() - best,
                     rival_text_.break_run(rival).end() - rival});
  }

  TextReader best_text_;
  TextReader rival_text_;
};

}  // namespace

void find_rotations(const Index& index, const std::function<void(const Rotation&)>& visit,
                    const Resources& resources) {
  const StoredIndex& stored = index.stored();
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(stored, workspace);
  Catalog catalog(stored, workspace.memory());
  RotationFinder finder(stored, workspace.memory());
  Pacer pacer(workspace.monitor().phase("rotate"), {0, stored.shape().forward_length()});
  for (std::uint64_t number = 0; number < stored.shape().record_count; ++number) {
    const Span record = catalog.record(number);
    pacer.reach(record.begin);
    visit({.record = number, .offset = finder.smallest_start(record, pacer) - record.begin});
  }
  pacer.finish();
}

}  // namespace exsa
