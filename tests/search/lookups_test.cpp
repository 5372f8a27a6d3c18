#include "search/lookup/lookups.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <string>
#include <vector>

#include "io/file/file.h"
#include "support/collection.h"

namespace exsa::test {
namespace {

constexpr std::uint64_t kMost = 6;
constexpr std::uint64_t kSampleSize = 3;
constexpr std::uint64_t kWantCount = 5;

struct Route {
  const char* name;
  std::uint64_t buffer_bytes;
  bool text_fits;
  bool sweeps;
  bool keeps_branches = true;
  unsigned threads = 2;
};
constexpr Route kBlindSweep{"blind sweep", 8 * kKiB, false, true};
constexpr std::array kRoutes{Route{"mapping", kAllOnes, true, false},
                             Route{"single pages", 8 * kKiB, false, false},
                             Route{"sweep with the text", 64 * kKiB, true, true},
                             kBlindSweep,
                             Route{"derived branches", 8 * kKiB, false, true, false},
                             Route{"many threads", 8 * kKiB, false, true, true, 16}};

struct Answer {
  std::vector<std::uint64_t> positions;
  std::uint64_t count = 0;
  std::uint64_t length = 0;
  Copies copies = Copies::unknown;
};

class AnswerList final : public LookupVisitor {
 public:
  AnswerList(std::vector<Answer>& answers, std::mutex& mutex) : answers_(answers), mutex_(mutex) {}

  void visit(const Lookup& lookup, const Found& found) override {
    EXPECT_EQ(lookup.words.back(), lookup.tag);
    const std::lock_guard lock(mutex_);
    Answer& answer = answers_.at(lookup.tag);
    answer.positions.insert(answer.positions.end(), found.positions.begin(), found.positions.end());
    answer.count = found.count;
    answer.length = found.length;
    answer.copies = found.copies;
  }

 private:
  std::vector<Answer>& answers_;
  std::mutex& mutex_;
};

Want want_of_key(std::size_t number) { return static_cast<Want>(number % kWantCount); }

/// Looks up all keys, and checks that they went by the route.
std::vector<Answer> answers_by(const Route& route, const StoredIndex& index,
                               const std::vector<std::string>& keys, bool forward_only) {
  Workspace workspace({.memory = 256 * kMiB, .threads = route.threads});
  workspace.shrink_buffers_to(route.buffer_bytes);
  IndexAccess access(route.keeps_branches ? index : index.with(Part::branches, {}), workspace, {});
  access.allow_sweeps(route.sweeps);
  EXPECT_EQ(access.sweeps(), route.sweeps);
  EXPECT_EQ(access.text_fits(), route.text_fits);

  std::vector<Answer> answers(keys.size());
  std::mutex mutex;
  const ForwardStrand forward(index.shape(), workspace.memory());
  Lookups lookups(access, {.expected = keys.size(),
                           .most = kMost,
                           .sample_size = kSampleSize,
                           .only = forward_only ? &forward : nullptr,
                           .make_visitor = [&](BinarySearch&) {
                             return std::make_unique<AnswerList>(answers, mutex);
                           }});
  EXPECT_EQ(lookups.threads(), route.threads);
  run_tasks(lookups.threads(), keys.size(), [&](TaskQueue& numbers) {
    Lookups::Asker asker(lookups);
    while (const auto number = numbers.next()) {
      // The key need not start at a word.
      const std::string letters =
          std::string(*number % 40, index.codes().letter(1)) + keys[*number];
      std::vector<std::uint64_t> words(packed_words(index.codes(), letters.size()));
      pack_letters(index.codes(), letters, words.data());
      words.back() = *number;
      asker.ask({.words = words,
                 .tag = static_cast<std::uint32_t>(*number),
                 .key_start = static_cast<std::uint16_t>(*number % 40),
                 .key_length = static_cast<std::uint8_t>(keys[*number].size()),
                 .want = want_of_key(*number)});
    }
    asker.finish();
  });
  lookups.finish([](double) {});
  EXPECT_EQ(workspace.scratch().size() > 0, route.sweeps);
  if (route.sweeps && !route.text_fits) {
    EXPECT_TRUE(access.index().has(Part::branches));
  }
  for (Answer& answer : answers) std::ranges::sort(answer.positions);
  return answers;
}

std::vector<std::uint64_t> places_of(std::string_view key, std::string_view text) {
  std::vector<std::uint64_t> places;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data();
       (at = static_cast<const char*>(::memmem(at, end - at, key.data(), key.size()))) != nullptr;
       ++at) {
    places.push_back(at - text.data());
  }
  return places;
}

void expect_longest(std::string_view key, std::string_view text, const Answer& answer) {
  if (answer.length < key.size()) {
    EXPECT_TRUE(places_of(key.substr(0, answer.length + 1), text).empty());
  }
  if (answer.length == 0) return;
  const std::vector places = places_of(key.substr(0, answer.length), text);
  ASSERT_EQ(answer.positions.size(), 1);
  EXPECT_TRUE(std::ranges::binary_search(places, answer.positions[0]));
  EXPECT_NE(answer.copies, places.size() == 1 ? Copies::several : Copies::one);
}

void expect_answer(Want want, std::string_view key, std::string_view text, const Answer& answer) {
  if (want == Want::longest) return expect_longest(key, text, answer);
  const std::vector places = places_of(key, text);
  if (want == Want::count) {
    EXPECT_EQ(answer.count, std::min(places.size(), kMost));
  } else if (want == Want::sample) {
    EXPECT_EQ(answer.count, places.size());
    EXPECT_EQ(answer.positions.size(), places.size() > kMost ? kSampleSize : places.size());
    EXPECT_TRUE(std::ranges::includes(places, answer.positions));
  } else {
    EXPECT_EQ(answer.positions, places);
  }
}

/// Pieces of the text, in which breaks and some letters are replaced.
std::vector<std::string> keys_from(std::mt19937_64& random, const std::string& text,
                                   std::string_view letters, std::size_t count) {
  std::vector<std::string> keys;
  while (keys.size() < count) {
    const std::size_t longest = random() % 2 == 0 ? 14 : Lookup::kLongestKey + 30;
    std::string key =
        text.substr(random() % text.size(), std::min(1 + random() % longest, Lookup::kLongestKey));
    if (random() % 3 == 0) key[random() % key.size()] = letters[random() % letters.size()];
    std::ranges::replace_if(
        key, [&](char letter) { return letters.find(letter) == letters.npos; }, letters[0]);
    keys.push_back(key);
  }
  return keys;
}

void expect_plain_answers(const Collection& collection, const BuildOptions& options,
                          std::string_view letters, bool forward_only) {
  std::mt19937_64 random(4);
  const TemporaryDirectory directory;
  const StoredIndex index = StoredIndex::open(build_collection(directory, collection, options));
  const std::string whole = text_of(collection, options.both_strands);
  const std::string visible = forward_only ? text_of(collection) : whole;
  const std::vector keys = keys_from(random, whole, letters, 800);
  std::vector<Answer> first;
  for (const Route& route : kRoutes) {
    const std::vector answers = answers_by(route, index, keys, forward_only);
    if (first.empty()) first = answers;
    for (std::size_t at = 0; at < keys.size() && !testing::Test::HasFailure(); ++at) {
      const Want want = want_of_key(at);
      if (forward_only && want == Want::sample) continue;
      SCOPED_TRACE(testing::Message()
                   << route.name << ", want " << at % kWantCount << ", " << keys[at]);
      expect_answer(want, keys[at], visible, answers[at]);
      if (want == Want::sample) {
        EXPECT_EQ(answers[at].positions, first[at].positions);
      }
    }
  }
}

Collection hard_collection() {
  std::mt19937_64 random(1);
  Collection collection = random_collection(random, 3, 5000);
  // A slot of several pages of LCP values, and suffixes that end where others go on with code zero.
  collection.push_back({std::string(9000, 'A') + "C" + std::string(300, 'T'), "GATTACCGTG",
                        "GATTACCGTG", "GATTACCGTGA", "CG", "CGAAAAAAAAC"});
  return collection;
}

TEST(Lookups, EqualPlainSearchOnEveryRoute) {
  expect_plain_answers(hard_collection(), {}, "ACGT", false);
}

TEST(Lookups, CanHideTheMirrorStrand) {
  expect_plain_answers(hard_collection(), {.both_strands = true}, "ACGT", true);
}

TEST(Lookups, EqualPlainSearchInProtein) {
  std::mt19937_64 random(2);
  const std::string unit = random_sequence(random, 6000, "AAAAAACWYZ");
  expect_plain_answers({{unit + unit.substr(0, 900), "A", "CA", unit.substr(700) + 'X' + unit}},
                       {.alphabet = Alphabet::protein}, "ACWYZ", false);
}

TEST(Lookups, ReadTheIndexAboutOnceWhateverTheNumberOfWindows) {
  for (const std::size_t length : {1'000'000, 3'000'000}) {
    std::mt19937_64 random(length);
    const std::string genome = random_sequence(random, length) + std::string(length / 4, 'A');
    const TemporaryDirectory directory;
    const StoredIndex index = StoredIndex::open(build_collection(directory, {{genome}}));
    std::vector<std::string> keys;
    while (keys.size() < length / 200) keys.push_back(genome.substr(random() % (length - 30), 30));
    for (std::size_t run = 20; run < 100; ++run) keys.push_back(std::string(run, 'A') + 'G');

    Route route = kBlindSweep;
    route.buffer_bytes = 64 * kKiB;
    route.threads = 1;
    const std::uint64_t before = io_volume().read;
    const std::vector answers = answers_by(route, index, keys, false);
    EXPECT_LT(io_volume().read - before, index.manifest().total_bytes() * 3 / 2);
    EXPECT_EQ(answers[1].positions, places_of(keys[1], genome));
  }
}

}  // namespace
}  // namespace exsa::test
