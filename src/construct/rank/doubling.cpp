#include "construct/rank/doubling.h"

#include <algorithm>
#include <array>
#include <optional>

#include "construct/chunk_entries.h"
#include "construct/rank/name_picks.h"
#include "extmem/distribute/range_sort.h"

namespace exsa {
namespace {

constexpr unsigned kMostJoined = 4;  ///< Five names and an index seldom fit in 128 bits.
/// No pick lies further ahead.
constexpr std::uint64_t kPickMargin = 16;

}  // namespace

/// A round's integers have the joined names, perhaps the rank of a pick, and in the low bits the
/// index that the new name is for. Names after a unique one decide nothing, so they may be any.
struct DoublingRounds::Round {
  enum class Kind { refine, name_picks, resolve };

  Kind kind;
  Join join;
  const File* picks = nullptr;
  const File* pick_ranks = nullptr;
  std::uint64_t pick_count = 0;

  LeadingField first_name() const { return LeadingField(join.names.limit); }
  unsigned name_bits() const { return bits_for(join.names.limit); }
  std::uint64_t index_mask() const { return low_bits(bits_for(join.names.length)); }
};

class DoublingRounds::TupleScanner final : public ItemScanner {
 public:
  TupleScanner(const Round& round, std::uint64_t chunk_symbols, MemoryBudget& budget)
      : round_(round),
        chunk_symbols_(chunk_symbols),
        width_(round.join.names.entry_bytes()),
        // Columns that overlap are read as one.
        is_contiguous_(round.join.step <= chunk_symbols),
        column_bytes_(round_up((chunk_symbols + kPickMargin) * width_, kPageBytes) +
                      2 * kPageBytes),
        names_(budget, kMostJoined * column_bytes_, Contents::any),
        picks_(chunk_symbols, budget),
        places_(budget, chunk_symbols, Contents::any),
        lasts_(budget, chunk_symbols, Contents::any),
        items_(budget, chunk_symbols, Contents::any) {
    if (round.pick_ranks == nullptr) return;
    pick_ranks_.emplace(*round.pick_ranks, NameCounts{.limit = round.pick_count}.entry_bytes(),
                        chunk_symbols, budget);
  }

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    const std::uint64_t first = chunk * chunk_symbols_;
    const Columns columns = load_columns(first);
    if (round_.picks != nullptr) picks_.load(*round_.picks, chunk);
    const std::uint64_t count = std::min(chunk_symbols_, round_.join.names.length - first);
    const std::size_t chosen = round_.kind == Round::Kind::name_picks
                                   ? choose_picks(count)
                                   : choose_tied(columns, first, count);
    return join(columns, chosen, bounds);
  }

 private:
  struct Columns {
    std::array<const std::byte*, kMostJoined> starts;
    std::uint64_t width;
    std::uint64_t mask;

    std::uint64_t entry(std::size_t column, std::uint64_t place) const {
      return load<std::uint64_t>(starts[column] + place * width) & mask;
    }
  };

  Columns load_columns(std::uint64_t first) {
    const Join& join = round_.join;
    const auto read = [&](std::uint64_t index, std::uint64_t count, std::byte* room) {
      const std::uint64_t skipped = index * width_ % kPageBytes;
      join.names.file.read_pages(index * width_ - skipped,
                                 {room, round_up(skipped + count * width_, kPageBytes)});
      return room + skipped;
    };
    Columns columns{.width = width_, .mask = low_bits(bits_for(2 * join.names.limit))};
    const std::uint64_t count = chunk_symbols_ + (round_.picks == nullptr ? 0 : kPickMargin);
    columns.starts[0] =
        read(first, count + (is_contiguous_ ? (join.count - 1) * join.step : 0), names_.data());
    for (std::size_t column = 1; column < join.count; ++column) {
      columns.starts[column] =
          is_contiguous_ ? columns.starts[column - 1] + join.step * width_
                         : read(first + column * join.step, count, &names_[column * column_bytes_]);
    }
    return columns;
  }

  // These two fill `places_` with the symbols that take part, and `lasts_` with what follows their
  // names. They return the number.

  std::size_t choose_picks(std::uint64_t count) {
    const std::uint8_t* distances = picks_.distances();
    const std::uint64_t before = picks_.anchors_before();
    std::size_t chosen = 0;
    for (std::uint64_t place = 0; place < count; ++place) {
      places_[chosen] = static_cast<std::uint16_t>(place + distances[place]);
      chosen += distances[place] != 0;
    }
    for (std::size_t at = 0; at < chosen; ++at) lasts_[at] = before + at;
    return chosen;
  }

  std::size_t choose_tied(const Columns columns, std::uint64_t first, std::uint64_t count) {
    std::size_t chosen = 0;
    for (std::uint64_t place = 0; place < count; ++place) {
      places_[chosen] = static_cast<std::uint16_t>(place);
      chosen += !NameString::is_unique(columns.entry(0, place));
    }
    for (std::size_t at = 0; at < chosen; ++at) lasts_[at] = first + places_[at];
    if (pick_ranks_) add_pick_ranks(count, chosen);
    return chosen;
  }

  void add_pick_ranks(std::uint64_t count, std::size_t chosen) {
    const std::uint8_t* distances = picks_.distances();
    const auto ranks = pick_ranks_->load(picks_.anchors_before(),
                                         count - std::count(distances, distances + count, 0));
    const unsigned shift = 128 - (round_.join.count + 1) * round_.name_bits();
    std::uint64_t pick = 0;
    for (std::size_t at = 0, place = 0; at < chosen; ++at) {
      for (; place <= places_[at]; ++place) pick += distances[place] != 0;
      lasts_[at] |= Uint128{NameString::name_of(ranks[pick])} << shift;
    }
  }

  Selection join(const Columns columns, std::size_t chosen, const Bounds& bounds) {
    const unsigned name_bits = round_.name_bits();
    for (unsigned column = 0; column < round_.join.count; ++column) {
      const unsigned shift = 128 - (column + 1) * name_bits;
      for (std::size_t at = 0; at < chosen; ++at) {
        lasts_[at] |= Uint128{NameString::name_of(columns.entry(column, places_[at]))} << shift;
      }
    }
    Selector selector(bounds, items_.data());
    for (const Uint128 item : lasts_.first(chosen)) selector.offer(item);
    return selector.selection();
  }

  const Round& round_;
  std::uint64_t chunk_symbols_;
  std::uint64_t width_;
  bool is_contiguous_;
  std::uint64_t column_bytes_;
  Buffer<std::byte> names_;
  ChunkPicks picks_;
  std::optional<ChunkEntries> pick_ranks_;
  Buffer<std::uint16_t> places_;
  Buffer<Uint128> lasts_;
  Buffer<Uint128> items_;
};

/// A range has all the symbols of each old name, which is the least rank among them.
class DoublingRounds::Renamer final : public RangeConsumer {
 public:
  Renamer(const Round& round, Scatter& names, NameCounts& counts)
      : round_(round), counts_(counts), namer_(names, names.writer_memory()) {}

  void consume(const SortedRange& range) override {
    const bool refines = round_.kind != Round::Kind::name_picks;
    const LeadingField first_name = round_.first_name();
    const std::uint64_t index_mask = round_.index_mask();
    std::uint64_t rank = range.ranks.begin;
    std::uint64_t old_name = kAllOnes;
    Uint128 group = 0;  // No integer is zero once its index is all ones.
    range.for_each([&](Uint128 item) {
      const std::uint64_t index = static_cast<std::uint64_t>(item) & index_mask;
      if ((item | index_mask) == group) {
        namer_.add_to_group(index);
      } else if (refines) {
        rank = first_name.of(item) == old_name ? rank : first_name.of(item);
        old_name = first_name.of(item);
        namer_.begin_group(index, rank, true, NameString::encode(old_name, false));
      } else {
        namer_.begin_group(index, rank, true);
      }
      group = item | index_mask;
      ++rank;
    });
  }

  void finish() override { namer_.finish(counts_); }

 private:
  const Round& round_;
  NameCounts& counts_;
  Namer namer_;
};

unsigned DoublingRounds::most_joined(const NameCounts& names) const {
  const auto bits = [&](std::uint64_t largest) {
    return std::max(settings_.least_bits, bits_for(largest));
  };
  return std::min(kMostJoined, (128 - bits(names.length)) / bits(names.limit));
}

NameCounts DoublingRounds::refine(const Join& join, const File& result, const Progress& progress) {
  return run({.kind = Round::Kind::refine, .join = join}, result, progress);
}

NameCounts DoublingRounds::name_picks(const Join& join, const File& picks, std::uint64_t count,
                                      const File& result, const Progress& progress) {
  return run({Round::Kind::name_picks, join, &picks, nullptr, count}, result, progress);
}

NameCounts DoublingRounds::resolve(const Join& join, const File& picks, const File& pick_ranks,
                                   std::uint64_t pick_count, const File& result,
                                   const Progress& progress) {
  return run({Round::Kind::resolve, join, &picks, &pick_ranks, pick_count}, result, progress);
}

NameCounts DoublingRounds::run(const Round& round, const File& result, const Progress& progress) {
  MemoryBudget& budget = workspace_.memory();
  const NameString& old = round.join.names;
  const bool refines = round.kind != Round::Kind::name_picks;
  NameCounts counts{.length = refines ? old.length : round.pick_count,
                    .limit = refines ? old.limit : round.pick_count};
  const std::uint64_t item_count = refines ? old.tied : round.pick_count;
  const LeadingField first_name = round.first_name();
  const ItemSource tuples{
      .chunk_count = divide_up(old.length, settings_.chunk_symbols),
      .rank_count = item_count,
      .make_scanner =
          [&] { return std::make_unique<TupleScanner>(round, settings_.chunk_symbols, budget); },
      .together_bits = first_name.together_bits(1)};

  Scatter names(workspace_, counts.length);
  // Names are ranks, so slices of names need no sample. The items may crowd into some of them.
  RangeSort(tuples, first_name.slices(1, std::min(old.limit, 4 * item_count)), settings_.pass_items,
            workspace_)
      .sort_all({.memory = names.writer_memory(),
                 .make = [&] { return std::make_unique<Renamer>(round, names, counts); }},
                progress);
  write_names(names, counts, refines ? &old : nullptr, result, budget);
  return counts;
}

}  // namespace exsa
