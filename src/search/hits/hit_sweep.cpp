#include "search/hits/hit_sweep.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "search/hits/seed_search.h"
#include "search/lookup/lookups.h"

namespace exsa {
namespace {

constexpr std::uint64_t kSpillMemory = IntegerSorter::kLeastMemory + 128 * kKiB;
constexpr std::uint64_t kCheckerMemory = HitList::kMemory + kSpillMemory + SeedSearch::kMemory;
/// A ReadBatch and its packed queries.
constexpr std::uint64_t kSeederMemory = 640 * kKiB;
constexpr unsigned kShortOffsetBits = bits_for(PackedQuery::kLongestShort);

/// So many cuts fit in a SeedNote.
constexpr unsigned kNotedCuts = 3;

/// Packs the offsets of a Hit to another width.
std::uint64_t repack(std::uint64_t offsets, unsigned from_bits, unsigned to_bits) {
  std::uint64_t packed = 0;
  for (unsigned number = 0; number < Hit::kMostDescribed; ++number) {
    packed |= (offsets >> number * from_bits & low_bits(kShortOffsetBits)) << number * to_bits;
  }
  return packed;
}

/// The cuts from number `first` on, as many as fit in a SeedNote.
std::uint64_t pack_cuts(const PackedQuery& query, unsigned first) {
  std::uint64_t packed = 0;
  for (unsigned number = 0; number < kNotedCuts; ++number) {
    packed |= std::uint64_t{query.cuts[first + number]} << number * kShortOffsetBits;
  }
  return packed;
}

void unpack_cuts(std::uint64_t packed, unsigned first, PackedQuery& query) {
  for (unsigned number = 0; number < kNotedCuts; ++number) {
    query.cuts[first + number] = packed >> number * kShortOffsetBits & low_bits(kShortOffsetBits);
  }
}

/// The words of a seed's look-up are its query's, then its key if that is spelled otherwise than
/// the query has it, then a word of further cuts if the plan has that many levels, and then this.
struct SeedNote {
  std::uint64_t length : kShortOffsetBits;
  std::uint64_t begin : kShortOffsetBits;
  std::uint64_t cuts : kNotedCuts* kShortOffsetBits;
  std::uint64_t level : 5;
  std::uint64_t has_cuts : 1;
  std::uint64_t ambiguous : 1;
  std::uint64_t reverse : 1;
  std::uint64_t forward_only : 1;
};
static_assert(kMostMismatches == 2 * kNotedCuts);

bool has_further_cuts(const SeedPlan& plan) { return plan.levels() > 1 + kNotedCuts; }

class SeedAsker final : public BatchWorker {
 public:
  SeedAsker(const HitSweep& sweep, const SeedPlan& plan, const SearchRules& rules,
            IndexAccess& access, Lookups& lookups)
      : sweep_(sweep),
        plan_(plan),
        count_only_(rules.count_only),
        has_both_strands_(access.index().shape().both_strands),
        lease_(access.workspace().memory(), kSeederMemory),
        packer_(access.index().shape(), rules),
        asker_(lookups) {}

  void process(const ReadBatch& batch, const BatchTurn& turn) override {
    std::uint32_t read = 0;
    const SeedPlan::Visitor visit = [&](const Seed& seed) { ask(seed, read); };
    for (std::size_t at = 0; at < batch.size(); ++at) {
      const std::string_view sequence = batch[at].sequence;
      read = StoredReads::read_number(turn, at);
      if (!sweep_.covers(sequence.size())) continue;
      PackedStrands& strands = packer_.pack({&sequence, 1})[0];
      plan_.cut(strands);
      plan_.for_each_seed(strands, visit);
    }
  }
  void finish() override { asker_.finish(); }

 private:
  void ask(Seed seed, std::uint32_t read) {
    const PackedQuery& query = seed.query;
    seed.size = std::min(seed.size, Lookup::kLongestKey);
    words_.assign(query.words, query.words + query.word_count());
    std::uint64_t key_start = seed.begin;
    if (seed.key[0] != (query.word(seed.begin) & high_bits(seed.size * query.letter_bits))) {
      key_start = words_.size() * 32;
      words_.push_back(seed.key[0]);
    }
    if (has_further_cuts(plan_)) words_.push_back(pack_cuts(query, kNotedCuts));
    words_.push_back(std::bit_cast<std::uint64_t>(
        SeedNote{.length = query.length & low_bits(kShortOffsetBits),
                 .begin = seed.begin & low_bits(kShortOffsetBits),
                 .cuts = pack_cuts(query, 0) & low_bits(kNotedCuts * kShortOffsetBits),
                 .level = seed.level & low_bits(5),
                 .has_cuts = query.has_cuts,
                 .ambiguous = query.ambiguous,
                 .reverse = query.reverse,
                 .forward_only = query.forward_only}));
    asker_.ask({.words = words_,
                .tag = read,
                .key_start = static_cast<std::uint16_t>(key_start),
                .key_length = static_cast<std::uint8_t>(seed.size),
                .want = want_of(seed)});
  }

  Want want_of(const Seed& seed) const {
    if (!plan_.is_whole_query(seed)) return Want::contexts;
    const bool all_count = !(seed.query.forward_only && has_both_strands_);
    return count_only_ && all_count ? Want::count : Want::positions;
  }

  const HitSweep& sweep_;
  const SeedPlan& plan_;
  bool count_only_;
  bool has_both_strands_;
  MemoryLease lease_;
  QueryPacker packer_;
  Lookups::Asker asker_;
  std::vector<std::uint64_t> words_;
};

class SeedChecker final : public LookupVisitor {
 public:
  SeedChecker(BinarySearch& search, const SearchRules& rules, Workspace& workspace,
              SharedSorter<HitSweep::ReadHit>& found)
      : binary_search_(search),
        count_only_(rules.count_only),
        search_(search, rules, workspace.memory()),
        hits_(workspace, rules, kSpillMemory),
        found_(found) {}

  void visit(const Lookup& lookup, const Found& found) override {
    if (lookup.want == Want::count) return found_.push({lookup.tag, found.count, 0});
    search_.collect(seed_of(lookup), found.positions, hits_);
    hand_over(lookup.tag);
  }

  bool take_ranks(const Lookup& lookup, Span ranks) override {
    const bool reads_few_pages =
        lookup.want == Want::positions || search_.text().is_mapped() || is_tandem_array(ranks);
    if (!reads_few_pages) return false;
    search_.collect(seed_of(lookup), ranks, hits_);
    hand_over(lookup.tag);
    return true;
  }

  void finish() override { found_.flush(); }

 private:
  Seed seed_of(const Lookup& lookup) {
    const auto note = std::bit_cast<SeedNote>(lookup.words.back());
    const unsigned letter_bits = search_.text().codes().bits();
    PackedQuery query{.words = lookup.words.data(),
                      .length = note.length,
                      .letter_bits = static_cast<std::uint8_t>(letter_bits),
                      .ambiguous = note.ambiguous != 0,
                      .reverse = note.reverse != 0,
                      .forward_only = note.forward_only != 0,
                      .has_cuts = note.has_cuts != 0};
    unpack_cuts(note.cuts, 0, query);
    if (has_further_cuts(search_.plan())) unpack_cuts(lookup.words.last(2)[0], kNotedCuts, query);
    return {.query = query,
            .begin = note.begin,
            .size = lookup.key_length,
            .key = {lookup.key().word(0, letter_bits) &
                    high_bits(std::uint64_t{lookup.key_length} * letter_bits)},
            .level = static_cast<unsigned>(note.level)};
  }

  /// Whether neighbours in the suffix array are neighbours in the text too, as far as a few show.
  bool is_tandem_array(Span ranks) {
    constexpr std::uint64_t kSamples = 8;
    constexpr std::uint64_t kNear = 4 * kKiB;  // Positions this close share a page.
    SuffixArrayReader& suffixes = binary_search_.suffix_array();
    for (std::uint64_t sample = 1; sample < kSamples; ++sample) {
      const Rank rank = sampled_rank(ranks, sample, kSamples);
      // Ranks two apart are compared, as the suffixes of an array's two strands may alternate.
      if (suffixes[rank + 2] - suffixes[rank] + kNear > 2 * kNear) return false;
    }
    return true;
  }

  void hand_over(std::uint32_t read) {
    if (hits_.size() == 0) return;
    if (count_only_) {
      found_.push({read, hits_.size(), 0});
    } else {
      hits_.sort();
      for (std::uint64_t left = hits_.size(); left > 0; --left) {
        const Hit hit = hits_.next();
        found_.push({read, hit.order, repack(hit.offsets, Hit::kOffsetBits, kShortOffsetBits)});
      }
    }
    hits_.clear();
  }

  BinarySearch& binary_search_;
  bool count_only_;
  SeedSearch search_;
  HitList hits_;
  SharedSorter<HitSweep::ReadHit>::Feeder found_;
};

}  // namespace

HitSweep::HitSweep(IndexAccess& access, StoredReads& reads, const SearchRules& rules,
                   std::uint64_t memory, const Progress& progress)
    : rules_(rules),
      plan_(access.index().shape(), rules),
      hits_(access.workspace(), memory,
            {32, Hit::kOrderBits, Hit::kMostDescribed * kShortOffsetBits}) {
  Workspace& workspace = access.workspace();
  const auto make_checker = [&](BinarySearch& search) {
    return std::make_unique<SeedChecker>(search, rules_, workspace, hits_);
  };
  const std::uint64_t words =
      reads.letters() / (reads.queries() + 1) * access.index().codes().bits() / 64;
  std::optional<MemoryLease> long_batch(std::in_place, workspace.memory(), 4 * reads.longest());
  // A plan that spells seeds spends about as much on look-ups as on their candidates.
  const std::uint64_t spelled = reads.cost() / 2 / SeedPlan::kLookUpCost;
  Lookups lookups(access, {.expected = std::max(reads.queries() * 2 * plan_.levels(), spelled),
                           .expected_words = words + 2,
                           .thread_memory = kCheckerMemory,
                           .make_visitor = make_checker});
  run_batches(lookups.threads(),
              reads.read(part_of(progress, 0, 0.15), StoredReads::Fields::sequences),
              [&] { return std::make_unique<SeedAsker>(*this, plan_, rules_, access, lookups); });
  long_batch.reset();
  lookups.finish(part_of(progress, 0.15, 1));
  hits_.sort();
}

/// A long query costs few reads for its size. So does a very short one whose best hits are needed:
/// it has enough exact hits, which are neighbours in the suffix array, to stop at the first level.
bool HitSweep::covers(std::uint64_t length) const {
  constexpr double kMostOccurrences = 1024;
  return length <= PackedQuery::kLongestShort &&
         (rules_.mismatches == 0 || rules_.by_place ||
          plan_.expected_occurrences(length) < kMostOccurrences);
}

void HitSweep::Reader::collect(std::uint32_t read, HitList& hits) {
  std::uint64_t previous = kAllOnes;
  while (const ReadHit* found = findings_.next(read)) {
    if (count_only_) {
      hits.add_count(found->order);
    } else if (std::exchange(previous, found->order) != found->order) {
      hits.add({repack(found->offsets, kShortOffsetBits, Hit::kOffsetBits), found->order});
    }
  }
}

}  // namespace exsa
