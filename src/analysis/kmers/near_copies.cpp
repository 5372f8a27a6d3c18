#include "analysis/kmers/near_copies.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <mutex>
#include <utility>
#include <vector>

#include "analysis/scan/pieces.h"
#include "extmem/memory/plan.h"
#include "index/access/text_fetcher.h"
#include "text/letter_packing.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

/// Larger blocks for the queues would only miss the processor's caches.
constexpr MemoryNeed kFlankQueues{"the queues of the flanks", 1, 0, 32 * kMiB};
/// A round fetches as many bytes as the index has, or these, so that its read of the text pays.
constexpr std::uint64_t kLeastRoundBytes = 64 * kMiB;
/// Its question, its answer and the number of its segment.
constexpr std::uint64_t kBytesPerFetchedWord = 14;
constexpr Caching kBreakCaching = Caching::random(128 * kKiB);
/// Handing the fetcher to another thread takes longer than joining fewer copies.
constexpr std::uint64_t kCopiesWorthSharing = 64;
constexpr std::uint64_t kLeastCountedCopies = 1024;

/// Makes copies from what a source says of the text. It has `word(position)`, and
/// `length(position)` for the letters up to the next break. What is asked does not depend on the
/// answers.
class CopyMaker {
 public:
  CopyMaker(const FlankShape& shape, const StoredIndex& index, MemoryBudget& budget)
      : shape_(shape), text_(index.text(), budget, kBreakCaching), words_(shape.copy_words()) {}

  TextReader& text() { return text_; }

  template <class Source>
  std::span<std::uint64_t> make(Position position, Source& source) {
    Span stretch{subtract_or_zero(position, shape_.flank()), 0};
    stretch.end = stretch.begin + source.length(stretch.begin);
    if (stretch.end <= position) {
      text_.for_each_stretch(stretch.end, position + 1, [&](Position begin, Position end) {
        stretch = {begin, end};
      });
    }
    const Position after = position + shape_.seed;
    words_[0] = position;
    words_[1] = FlankShape::pack_lengths(position - stretch.begin,
                                         std::min(stretch.end - after, shape_.flank()));
    // Beyond the ends of the text, any letters will do.
    for (std::size_t word = 0; word < shape_.flank_words(); ++word) {
      const std::uint64_t back = 32 * (word + 1);
      std::uint64_t* const pair = &words_[FlankShape::kHeadWords + 2 * word];
      pair[0] = source.word(subtract_or_zero(position, back)) >>
                2 * subtract_or_zero(back, position) % 64;
      pair[1] = reverse_pairs(source.word(std::min(after + 32 * word, text_.length() - 1)));
    }
    return words_;
  }

 private:
  FlankShape shape_;
  TextReader text_;
  std::vector<std::uint64_t> words_;
};

struct TextInMemory {
  TextReader& text;

  std::uint64_t word(Position position) const { return text.word(position); }
  std::uint64_t length(Position position) const { return text.next_break(position) - position; }
};

struct FlankQuestions {
  WordFetcher& fetcher;

  std::uint64_t word(Position position) const {
    fetcher.ask(position);
    return 0;
  }
  std::uint64_t length(Position position) const {
    fetcher.ask_length(position);
    return kMostPositions;
  }
};

struct FlankAnswers {
  WordFetcher& fetcher;

  std::uint64_t word(Position /*position*/) const { return fetcher.next(); }
  std::uint64_t length(Position /*position*/) const { return fetcher.next(); }
};

class NearCopySearch {
 public:
  /// What is done with the copies of each seed that has at least `least_copies`, on any thread.
  struct Goal {
    std::uint64_t least_copies;
    std::function<void(FlankJoin&)> conclude;
  };

  NearCopySearch(StoredIndex index, const FlankShape& shape, Goal goal, Scatter& steps,
                 Workspace& workspace, const Progress& progress)
      : index_(std::move(index)),
        shape_(shape),
        goal_(std::move(goal)),
        steps_(steps),
        workspace_(workspace),
        progress_(progress),
        group_memory_(
            MemoryPlan(workspace, {{"the groups of copies", 1, CopyGroups::kLeastMemory,
                                    workspace.buffer_bytes(CopyGroups::kLargestMemory), true},
                                   {"the text", 5}})
                .first()),
        thread_needs_{kRankReaderNeed, thread_need("a join", FlankJoin::memory(shape)),
                      thread_need("its groups", group_memory_),
                      thread_need("its writer", steps.writer_memory()),
                      thread_need("a cache of breaks", kBreakCaching.bytes)} {}

  void run() {
    if (index_.try_map({Part::text, Part::breaks, Part::break_directory}, workspace_,
                       workspace_.threads() * least_memory(thread_needs_))) {
      return join_in_memory();
    }
    for (Span ranks = all_ranks(index_); ranks.size() > 0;) ranks.begin = join_round(ranks);
  }

 private:
  unsigned threads() const { return MemoryPlan(workspace_, thread_needs_).threads(); }
  FlankJoin make_join() const {
    return {shape_, index_.shape(), workspace_, steps_, group_memory_, [this] { progress_(0); }};
  }

  void join_in_memory() {
    const auto work = [&](RankReader& reader, const NextPiece& next_piece) {
      CopyMaker maker(shape_, index_, workspace_.memory());
      const TextInMemory source{maker.text()};
      FlankJoin join = make_join();
      while (const auto piece = next_piece()) {
        reader.for_each_cluster(*piece, shape_.seed, goal_.least_copies, [&](Span cluster) {
          for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
            join.add(maker.make(reader.position(rank), source), cluster.size());
          }
          goal_.conclude(join);
        });
      }
      join.finish();
    };
    scan_pieces(index_, workspace_,
                {.ranks = all_ranks(index_), .depth = shape_.seed, .threads = threads()}, progress_,
                work);
  }

  /// Joins the first clusters of `ranks`, and returns where it has stopped.
  Rank join_round(Span ranks) {
    RankReader reader(index_, workspace_.memory());
    CopyMaker maker(shape_, index_, workspace_.memory());
    WordFetcher fetcher(index_, workspace_,
                        MemoryPlan(workspace_, {kFlankQueues, {"the joins", 5}}).first());
    ranks.end = ask_for_flanks(ranks, reader, maker, fetcher);
    const std::uint64_t all = index_.shape().suffix_count;
    const Progress progress = part_of(progress_, share(ranks.begin, all), share(ranks.end, all));
    fetcher.answer(part_of(progress, 0, kFetched));
    reader.follow(ranks, part_of(progress, kFetched, 1));

    // Threads take turns to take a cluster from the fetcher.
    std::mutex taking;
    Span untaken = ranks;
    const FlankAnswers answers{fetcher};
    run_tasks(threads(), kAllOnes / 2, [&](TaskQueue& tasks) {
      FlankJoin join = make_join();
      for (std::unique_lock lock(taking); tasks.next();) {
        // `untaken` stays empty until this cluster is read, so after an error no thread reads on.
        const Span rest = std::exchange(untaken, {});
        const Span cluster =
            rest.size() > 0 ? reader.next_cluster(rest, shape_.seed, goal_.least_copies) : rest;
        if (cluster.size() == 0) break;
        for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
          join.add(maker.make(reader.position(rank), answers), cluster.size());
          reader.reach(rank);
        }
        untaken = {cluster.end, rest.end};
        if (cluster.size() >= kCopiesWorthSharing) lock.unlock();
        goal_.conclude(join);
        if (!lock) lock.lock();
      }
      join.finish();
    });
    return ranks.end;
  }

  /// Asks for whole clusters until the round is full, and returns where it has stopped.
  Rank ask_for_flanks(Span ranks, RankReader& reader, CopyMaker& maker, WordFetcher& fetcher) {
    const std::uint64_t bytes =
        std::min(std::max(index_.manifest().total_bytes(), kLeastRoundBytes),
                 workspace_.scratch().room() / 4);
    const std::uint64_t most_copies =
        workspace_.buffer_bytes(bytes / (shape_.copy_words() * kBytesPerFetchedWord));
    const FlankQuestions questions{fetcher};
    Pacer pacer([this](double) { progress_(0); }, ranks);
    for (std::uint64_t copies = 0; copies <= most_copies && ranks.size() > 0;) {
      const Span cluster = reader.next_cluster(ranks, shape_.seed, goal_.least_copies);
      for (Rank rank = cluster.begin; rank < cluster.end; ++rank) {
        maker.make(reader.position(rank), questions);
        pacer.reach(rank);
      }
      copies += cluster.size();
      ranks.begin = cluster.end;
    }
    return ranks.begin;
  }

  static constexpr double kFetched = 0.2;

  StoredIndex index_;
  FlankShape shape_;
  Goal goal_;
  Scatter& steps_;
  Workspace& workspace_;
  const Progress& progress_;
  std::uint64_t group_memory_;
  MemoryNeeds thread_needs_;
};

}  // namespace

void find_near_copies(const StoredIndex& index, const FlankShape& shape, Scatter& steps,
                      Workspace& workspace, const Progress& progress) {
  const NearCopySearch::Goal goal{.least_copies = 2, .conclude = &FlankJoin::join};
  NearCopySearch(index, shape, goal, steps, workspace, progress).run();
}

double count_repeat_comparisons(const StoredIndex& index, const FlankShape& shape,
                                double negligible, Scatter& steps, Workspace& workspace,
                                const Progress& progress) {
  const double sides = index.shape().both_strands ? 1 : 2;
  const auto suffixes = static_cast<double>(index.shape().suffix_count);
  if (sides * suffixes * suffixes < negligible) return 0;
  // All the seeds with fewer copies than this together cause a negligible number of comparisons.
  // They are left out of the count, which would otherwise fetch every flank a second time.
  const std::uint64_t least_copies =
      std::max(kLeastCountedCopies, static_cast<std::uint64_t>(negligible / sides / suffixes));

  std::atomic<double> bound = 0;
  scan_pieces(index, workspace,
              {.ranks = all_ranks(index),
               .depth = shape.seed,
               .threads = MemoryPlan(workspace, {kRankReaderNeed}).threads()},
              part_of(progress, 0, 0.5), [&](RankReader& reader, const NextPiece& next_piece) {
                while (const auto piece = next_piece()) {
                  reader.for_each_cluster(*piece, shape.seed, least_copies, [&](Span cluster) {
                    bound += sides * std::pow(cluster.size(), 2);
                  });
                }
              });
  if (bound < negligible) return 0;

  std::atomic<double> comparisons = 0;
  const NearCopySearch::Goal goal{.least_copies = least_copies, .conclude = [&](FlankJoin& join) {
                                    comparisons += join.count_comparisons();
                                  }};
  const Progress counting = part_of(progress, 0.5, 1);
  NearCopySearch(index, shape, goal, steps, workspace, counting).run();
  return comparisons;
}

}  // namespace exsa
