#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "analysis/analysed_collection.h"
#include "analysis/common/blocks.h"
#include "analysis/common/common.h"
#include "analysis/matches/diverse_clusters.h"
#include "analysis/repeats/repeats.h"
#include "support/naive_arrays.h"

namespace exsa {
namespace {

using test::AnalysedCollection;
using Readings = std::vector<test::Reading>;
using Genomes = std::set<std::uint64_t>;
using Predicate = std::function<bool(const Readings&)>;

Genomes genomes_of(const Readings& readings) {
  Genomes genomes;
  for (const test::Reading& reading : readings) genomes.insert(reading.genome);
  return genomes;
}

/// The most sites that one letter on one side extends.
std::uint64_t most_extended(const Readings& readings) {
  std::map<int, std::set<Position>> sites;
  for (const test::Reading& reading : readings) {
    if (reading.before != 0) sites[-reading.before].insert(reading.start);
    if (reading.after != 0) sites[reading.after].insert(reading.start);
  }
  std::uint64_t most = 0;
  for (const auto& entry : sites) most = std::max(most, entry.second.size());
  return most;
}

bool is_maximal(const Readings& readings) {
  return most_extended(readings) < test::count_sites(readings);
}

bool is_supermaximal(const Readings& readings) {
  std::set<int> flanks;
  return std::ranges::all_of(readings, [&](const test::Reading& reading) {
    return (reading.before == 0 || flanks.insert(-reading.before).second) &&
           (reading.after == 0 || flanks.insert(reading.after).second);
  });
}

/// The strings that pass, by first start and length, as if the `ignored` genomes were not there.
using Matches = std::map<std::pair<Position, std::uint64_t>, Readings>;
Matches strings_that(const AnalysedCollection& collection, const Predicate& passes,
                     const Genomes& ignored = {}) {
  Matches matches;
  for (const auto& entry : collection.strings()) {
    if (entry.second.size() < 2) continue;
    Readings readings = entry.second;
    std::erase_if(readings, [&](const auto& reading) { return ignored.contains(reading.genome); });
    if (readings.empty() || readings[0].reverse || !passes(readings)) continue;
    matches[{readings[0].start, entry.first.size()}] = readings;
  }
  return matches;
}

std::uint64_t longest_of(const Matches& matches) {
  std::uint64_t longest = 0;
  for (const auto& match : matches) longest = std::max(longest, match.first.second);
  return longest;
}

std::string row_of(const MatchRow& row) {
  return fmt::format("{} {} {} {} {}\n", row.match, row.length, row.first, row.start, row.reverse);
}

/// The table of the maximal matches from `min_length` up, or else of the longest.
std::string expected_rows(const Matches& matches, std::optional<std::uint64_t> min_length) {
  const std::uint64_t least = min_length.value_or(longest_of(matches));
  std::string rows;
  std::uint64_t number = 0;
  for (const auto& [key, readings] : matches) {
    if (key.second < least || (min_length && !is_maximal(readings))) continue;
    ++number;
    for (std::size_t at = 0; at < readings.size(); ++at) {
      if (at > 0 && readings[at - 1].start == readings[at].start) continue;
      rows += row_of({number, key.second, key.first, readings[at].start, readings[at].reverse});
    }
  }
  return rows;
}

/// Options for `common`, and what they mean.
struct Choice {
  ProfileOptions options;
  Genomes members;
  Genomes ignored;

  Matches shared_by(const AnalysedCollection& collection, std::uint64_t least) const {
    const auto passes = [&](const Readings& readings) {
      const Genomes genomes = genomes_of(readings);
      return genomes.size() >= least && std::ranges::includes(members, genomes) &&
             (!options.unique || test::count_sites(readings) == genomes.size());
    };
    return strings_that(collection, passes, ignored);
  }
};

Choice random_choice(std::mt19937_64& random, const Index& index, bool may_forbid = true) {
  const bool names_members = random() % 2 == 0;
  const bool forbids = may_forbid && random() % 3 == 0;
  Choice choice{.options = {.unique = may_forbid && random() % 2 == 0}};
  for (std::uint64_t genome = 0; genome < index.genome_count(); ++genome) {
    if (forbids && random() % 3 == 0) {
      choice.options.absent_from.push_back(index.genome_name(genome));
    } else if (names_members && random() % 3 == 0) {
      choice.ignored.insert(genome);
    } else {
      choice.members.insert(genome);
      if (names_members) choice.options.genomes.push_back(index.genome_name(genome));
    }
  }
  return choice.members.size() >= 2 ? choice : random_choice(random, index, may_forbid);
}

void check_common(AnalysedCollection& collection, const Choice& choice, std::uint64_t least_genomes,
                  std::uint64_t min_length) {
  const Matches matches = choice.shared_by(collection, least_genomes);
  for (const auto length : {std::optional<std::uint64_t>(), std::optional(min_length)}) {
    std::string rows;
    find_common(collection.stored(),
                {choice.options.genomes, choice.options.absent_from, choice.options.unique,
                 least_genomes, length},
                collection.workspace(), test::kUnheard,
                [&](const MatchRow& row) { rows += row_of(row); });
    EXPECT_EQ(rows, expected_rows(matches, length)) << "-l " << length.value_or(0);
  }
}

void check_repeats(AnalysedCollection& collection, const RepeatOptions& options) {
  const Matches matches = strings_that(collection, [&](const Readings& readings) {
    const std::uint64_t sites = test::count_sites(readings);
    return sites >= options.min_count && sites <= options.max_count.value_or(sites) &&
           (!options.supermaximal || is_supermaximal(readings));
  });
  std::string rows;
  find_repeats(collection.stored(), options, collection.workspace(), test::kUnheard,
               [&](const MatchRow& row) { rows += row_of(row); });
  EXPECT_EQ(rows, expected_rows(matches, options.supermaximal ? options.min_length.value_or(1)
                                                              : options.min_length));
}

void check_profile(AnalysedCollection& collection, const Choice& choice) {
  std::vector<std::uint64_t> expected(choice.members.size() + 1);
  for (const auto& [key, readings] : choice.shared_by(collection, 2)) {
    for (std::uint64_t count = genomes_of(readings).size(); count >= 2; --count) {
      expected[count] = std::max(expected[count], key.second);
    }
  }
  std::vector<std::uint64_t> lengths(2);
  common_profile(collection.stored(), choice.options, collection.workspace(), test::kUnheard,
                 [&](const ProfilePoint& point) {
                   EXPECT_EQ(point.genomes, lengths.size());
                   lengths.push_back(point.length);
                 });
  EXPECT_EQ(lengths, expected);
}

void check_matrix(AnalysedCollection& collection, const Choice& choice) {
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::uint64_t> longest;
  for (const auto& [key, readings] : choice.shared_by(collection, 2)) {
    const Genomes genomes = genomes_of(readings);
    for (const std::uint64_t one : genomes) {
      for (const std::uint64_t other : genomes) {
        longest[{one, other}] = std::max(longest[{one, other}], key.second);
      }
    }
  }
  std::string expected;
  for (const std::uint64_t one : choice.members) {
    for (const std::uint64_t other : choice.members) {
      if (one < other) expected += fmt::format("{} {} {}\n", one, other, longest[{one, other}]);
    }
  }
  std::string rows;
  common_matrix(collection.stored(), {choice.options.genomes}, collection.workspace(),
                test::kUnheard, [&](const PairLength& pair) {
                  rows +=
                      fmt::format("{} {} {}\n", pair.first_genome, pair.second_genome, pair.length);
                });
  EXPECT_EQ(rows, expected);
}

/// For each multi-MUM, its site in each genome.
using Anchors = std::vector<std::vector<MatchRow>>;

Anchors anchors_of(const Matches& matches, std::uint64_t min_length) {
  Anchors anchors;
  for (const auto& [key, readings] : matches) {
    if (key.second < min_length || !is_maximal(readings)) continue;
    std::vector<MatchRow>& sites = anchors.emplace_back();
    for (const test::Reading& reading : readings) {
      if (!sites.empty() && sites.back().start == reading.start) continue;
      sites.push_back({.length = key.second, .start = reading.start, .reverse = reading.reverse});
    }
  }
  return anchors;
}

bool follows_in(std::size_t genome, const Anchors& anchors, std::size_t next, std::uint64_t max_gap,
                const std::string& text) {
  const bool reverse = anchors[next][genome].reverse;
  const MatchRow& left = anchors[reverse ? next : next - 1][genome];
  const MatchRow& right = anchors[reverse ? next - 1 : next][genome];
  const auto lies_between = [&](const std::vector<MatchRow>& sites) {
    return left.start < sites[genome].start && sites[genome].start < right.start;
  };
  return left.reverse == right.reverse && left.start < right.start &&
         right.start <= left.start + left.length + max_gap &&
         text.find('\n', left.start) > right.start && std::ranges::none_of(anchors, lies_between);
}

/// Returns how many multi-MUMs were chained to the one before.
std::uint64_t check_blocks(AnalysedCollection& collection, Choice choice, std::uint64_t min_length,
                           std::uint64_t max_gap) {
  choice.options.unique = true;
  const Anchors anchors =
      anchors_of(choice.shared_by(collection, choice.members.size()), min_length);
  const auto follows = [&](std::size_t next) {
    for (std::size_t genome = 0; genome < choice.members.size(); ++genome) {
      if (!follows_in(genome, anchors, next, max_gap, collection.text())) return false;
    }
    return true;
  };
  std::string expected;
  std::uint64_t blocks = 0;
  for (std::size_t first = 0, last = 0; first < anchors.size(); first = ++last) {
    while (last + 1 < anchors.size() && follows(last + 1)) ++last;
    ++blocks;
    for (std::size_t genome = 0; genome < choice.members.size(); ++genome) {
      const auto [left, right] = std::minmax(
          anchors[first][genome], anchors[last][genome],
          [](const MatchRow& one, const MatchRow& other) { return one.start < other.start; });
      expected += row_of({blocks, right.start + right.length - left.start, anchors[first][0].start,
                          left.start, left.reverse});
    }
  }
  std::string rows;
  find_blocks(collection.stored(),
              {choice.options.genomes, choice.options.absent_from, min_length, max_gap},
              collection.workspace(), test::kUnheard,
              [&](const MatchRow& row) { rows += row_of(row); });
  EXPECT_EQ(rows, expected) << "-l " << min_length << " --max-gap " << max_gap;
  return anchors.size() - blocks;
}

TEST(Blocks, EqualBruteForce) {
  std::mt19937_64 random(6);
  std::uint64_t links = 0;
  const auto check = [&](AnalysedCollection& collection) {
    for (const std::uint64_t max_gap : {0, 1, 4, 100}) {
      const Choice choice = random_choice(random, collection.index(), max_gap == 4);
      links += check_blocks(collection, choice, 2 + random() % 4, max_gap);
    }
  };
  test::for_each_small_collection(6, check);
  test::for_each_collection_of_strains(16, 6, check);
  EXPECT_GT(links, 40);
}

TEST(DiverseClusters, AreThoseWhoseSuffixesDoNotAllFollowOneLetter) {
  test::for_each_collection_of_strains(3, 12, [](AnalysedCollection& collection) {
    const test::Arrays arrays = test::stored_arrays(collection.stored().directory());
    for (const std::uint64_t depth : {7, 12}) {
      std::map<std::uint64_t, std::uint64_t> expected;
      for (std::size_t begin = 0, end = 1; begin < arrays.lcp.size(); begin = end++) {
        while (end < arrays.lcp.size() && arrays.lcp[end] >= depth) ++end;
        std::set<char> letters;
        for (std::size_t rank = begin; rank < end; ++rank) {
          const Position before = arrays.suffixes[rank] - 1;
          letters.insert(collection.is_letter(before) ? collection.text()[before] : '$');
        }
        if (end - begin >= 3 && (letters.size() > 1 || letters.contains('$')))
          expected[begin] = end;
      }

      std::map<std::uint64_t, std::uint64_t> found;
      std::mutex mutex;
      Workspace& workspace = collection.workspace();
      DiverseClusters(collection.stored(), workspace, depth, 3, test::kUnheard)
          .scan(0, workspace.threads(), test::kUnheard, [&](RankReader&, const NextPiece& next) {
            while (const auto cluster = next()) {
              const std::lock_guard lock(mutex);
              found[cluster->begin] = cluster->end;
            }
          });
      EXPECT_EQ(found, expected) << "depth " << depth;
    }
  });
}

TEST(Matches, EqualBruteForceOnStrainsWhereMostClustersAreSkipped) {
  std::mt19937_64 random(7);
  test::for_each_collection_of_strains(4, 12, [&](AnalysedCollection& collection) {
    const Choice choice = random_choice(random, collection.index());
    check_common(collection, choice, 2, 26);
    check_common(collection, choice, 2 + random() % (choice.members.size() - 1), 6);
    check_profile(collection, choice);
    check_matrix(collection, random_choice(random, collection.index(), false));
    check_repeats(collection, {.min_length = 7, .supermaximal = random() % 2 == 0});
  });
}

TEST(Common, EqualsBruteForce) {
  std::mt19937_64 random(1);
  test::for_each_small_collection(28, [&](AnalysedCollection& collection) {
    for (int round = 0; round < 5; ++round) {
      const Choice choice = random_choice(random, collection.index());
      const std::uint64_t least_genomes = 2 + random() % (choice.members.size() - 1);
      check_common(collection, choice, least_genomes, 1 + random() % 5);
      if (round < 2) check_profile(collection, choice);
      if (round < 2) check_matrix(collection, random_choice(random, collection.index(), false));
    }
  });
}

TEST(Common, EqualsBruteForceOnManyRelatedGenomes) {
  std::mt19937_64 random(2);
  test::Collection collection{{test::random_sequence(random, 24)}, {""}, {"NN"}, {"AC"}};
  while (collection.size() < 70) {
    std::string strain = collection[random() % 2 == 0 ? 0 : random() % collection.size()][0] + "A";
    strain[random() % strain.size()] = "ACGT"[random() % 4];
    collection.push_back({strain.substr(random() % 2)});
  }
  AnalysedCollection strains(collection, {.both_strands = true});
  for (int round = 0; round < 2; ++round) {
    const Choice choice = random_choice(random, strains.index(), false);
    check_common(strains, choice, 20, 3);
    check_profile(strains, choice);
    for (int budget = 0; budget < 2; ++budget) check_matrix(strains, choice);
  }
}

TEST(Repeats, EqualBruteForce) {
  std::mt19937_64 random(3);
  test::for_each_small_collection(24, [&](AnalysedCollection& collection) {
    for (int round = 0; round < 9; ++round) {
      RepeatOptions options{.supermaximal = round % 3 == 2};
      if (round % 3 == 1 || round == 5) options.min_length = 1 + random() % 5;
      if (round >= 3) options.min_count = 2 + random() % 3;
      if (round >= 6) options.max_count = options.min_count + random() % 3;
      check_repeats(collection, options);
    }
  });
}

TEST(Matches, EqualBruteForceOnTinyTextsWhereAnyRankMayStartOne) {
  std::mt19937_64 random(5);
  test::Collection collection{{"CAAG"}, {"CAAT"}};
  for (int round = 0; round < 8; ++round) {
    AnalysedCollection tiny(collection, {.both_strands = round % 4 == 3});
    check_common(tiny, {.members = {0, 1}}, 2, 1);
    check_repeats(tiny, {.min_length = 2});
    check_repeats(tiny, {.supermaximal = true});
    for (auto& records : collection) records = {test::random_sequence(random, 5, "ACT") + "G"};
  }
}

TEST(Matches, EqualBruteForceWhereIntervalsAreLongAndNestDeep) {
  std::mt19937_64 random(4);
  const std::string core = test::random_sequence(random, 230);
  const std::string run(260, 'T');
  AnalysedCollection collection({{core, run + "C"},
                                 {"G" + core.substr(10) + "C", "A" + run.substr(25) + "G"},
                                 {core.substr(0, 215), core.substr(20), run.substr(50)}},
                                {.both_strands = true}, 185);
  for (const std::uint64_t min_length : {191, 192, 193, 212}) {
    check_common(collection, {.members = {0, 1, 2}}, 2 + min_length % 2, min_length);
    check_repeats(collection, {.min_length = min_length, .max_count = 9});
  }
  check_repeats(collection, {});
  check_profile(collection, {.members = {0, 1, 2}});
  check_matrix(collection, {.members = {0, 1, 2}});
}

}  // namespace
}  // namespace exsa
