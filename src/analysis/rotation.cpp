#include "analysis/rotation.h"

#include <algorithm>

#include "index/extract.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

char character_at(TextReader& text, Position position) {
  const BreakRun run = text.break_run(position);
  return run.begin <= position ? run.character() : text.codes().letter(text.code(position));
}

/// Holds a contest between the best start so far and each later one. A start that loses after k
/// equal characters takes the next k starts with it, since each has a smaller counterpart.
class RotationFinder {
 public:
  RotationFinder(const StoredIndex& index, MemoryBudget& budget)
      : best_text_(index.text(), budget, kCaching), rival_text_(index.text(), budget, kCaching) {}

  /// The first position at which the record's smallest rotation starts.
  Position smallest_start(Span record) {
    Position best = record.begin;
    for (Position rival = best + 1; rival < record.end;) {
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

  struct Outcome {
    std::uint64_t equal;
    bool rival_wins;
  };

  /// Passes the starts that lose within one word of letters, which are nearly all.
  Position skip_larger(Position best, Position rival) {
    const LetterCodes& codes = best_text_.codes();
    const std::uint64_t width =
        std::min<std::uint64_t>(codes.letters_per_word(), best_text_.next_break(best) - best);
    const std::uint64_t mask = high_bits(width * codes.bits());
    const std::uint64_t key = best_text_.word(best) & mask;
    const Position end = rival_text_.next_break(rival);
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

  /// How far two equal characters go on as equal letters, or as one kind of break.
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

void write_rotations(const StoredIndex& index, Workspace& workspace, Output& output) {
  Catalog catalog(index, workspace.memory());
  RotationFinder finder(index, workspace.memory());
  TextReader text(index.text(), workspace.memory(), Caching::window(kMiB));
  for (std::uint64_t number = 0; number < index.shape().record_count; ++number) {
    const Span record = catalog.record(number);
    const Position start = finder.smallest_start(record);
    write_fasta(fmt::format("{} offset={}", catalog.display_name(number), start - record.begin),
                {{start, record.end}, {record.begin, start}}, text, output);
  }
}

}  // namespace exsa
