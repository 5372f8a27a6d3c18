// Times each second mechanism beside the one that could take its place, and checks that they agree.
// usage: second_ways INDEX
// Prints a line for each: its name, its seconds, and those of the other.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <random>

#include "extmem/containers/scratch_stream.h"
#include "extmem/containers/spool.h"
#include "extmem/merge/shared_sorter.h"
#include "index/access/text_fetcher.h"
#include "index/access/text_sweep.h"
#include "search/lookup/lookups.h"

namespace exsa {
namespace {

/// Gives a digest of its results, which depends on their order.
using Way = std::uint64_t (*)(const StoredIndex&, Workspace&);

constexpr std::uint64_t kWords = 64 * kMiB;
constexpr std::uint64_t kLetters = 32 * kMiB;
constexpr std::uint64_t kKeys = 4 * kMiB;
/// As for a block of the aligner.
constexpr std::uint64_t kKeysInBlock = 4 * kKiB;
constexpr std::uint8_t kKeyLetters = 24;

struct Word {
  std::uint64_t value;
};
struct Answer {
  std::uint64_t number;
  std::uint64_t value;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes its comparison with 0 for a pointer.
  auto operator<=>(const Answer&) const = default;
};

void mix(std::uint64_t& digest, std::uint64_t value) { digest = digest * 31 + value; }

std::uint64_t by_stream(const StoredIndex& /*index*/, Workspace& workspace) {
  ScratchStream stream(workspace, 128 * kKiB);
  std::array<std::uint64_t, 64> words{};
  for (std::uint64_t value = 0; value < kWords;) {
    for (std::uint64_t& word : words) word = value++;
    stream.write(std::as_bytes(std::span(words)));
  }
  std::uint64_t digest = 0;
  for (std::uint64_t done = 0; done < kWords; done += words.size()) {
    stream.read(std::as_writable_bytes(std::span(words)));
    for (const std::uint64_t word : words) mix(digest, word);
  }
  return digest;
}

std::uint64_t by_spool(const StoredIndex& /*index*/, Workspace& workspace) {
  Spool<Word> spool(workspace, {64});
  for (std::uint64_t value = 0; value < kWords; ++value) spool.push({value});
  spool.finish();
  std::uint64_t digest = 0;
  for (Spool<Word>::Reader word(spool); !word.empty(); ++word) mix(digest, word->value);
  return digest;
}

std::uint64_t by_fetcher(const StoredIndex& index, Workspace& workspace) {
  SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
  LetterFetcher letters(index, workspace, 8 * kMiB);
  for (Rank rank = 0; rank < kLetters; ++rank) letters.ask_stored_code(suffixes[rank]);
  letters.answer([](double) {});
  std::uint64_t digest = 0;
  for (Rank rank = 0; rank < kLetters; ++rank) mix(digest, letters.next());
  return digest;
}

std::uint64_t by_sweep(const StoredIndex& index, Workspace& workspace) {
  SuffixArrayReader suffixes = index.suffix_array(workspace.memory(), Caching::sequential());
  TextSweep sweep(index, workspace, 8 * kMiB, kMiB);
  TextSweep::Writer writer(sweep);
  for (std::uint64_t rank = 0; rank < kLetters; ++rank) {
    std::uint64_t position = suffixes[rank];
    writer.push({&position, 1}, {&rank, 1});
  }
  writer.finish();
  SharedSorter<Answer> answers(workspace, 8 * kMiB, {32, 2});
  const auto answer_window = [&](const StoredIndex& window, TextSweep::Reader& requests) {
    TextReader text(window.text(), workspace.memory(), Caching::random(0));
    SharedSorter<Answer>::Feeder feeder(answers);
    requests.for_each(text, [&](const TextSweep::Request& request) {
      feeder.push({request.words[0], text.code(request.positions[0])});
    });
    feeder.flush();
  };
  sweep.run(1, answer_window, [](double) {});
  std::uint64_t digest = 0;
  for (answers.sort(); !answers.empty(); ++answers) mix(digest, answers->value);
  return digest;
}

/// Calls `search` with blocks of keys from random places, each in one word, and a spare word.
template <class Search>
void for_each_block(const StoredIndex& index, Workspace& workspace, Search search) {
  IndexAccess access(index, workspace, {});
  access.expect(kKeys);
  TextReader text(access.index().text(), workspace.memory(), Caching::random(0));
  std::mt19937_64 random(1);
  std::vector<std::uint64_t> keys(kKeysInBlock + 1);
  for (std::uint64_t done = 0; done < kKeys; done += kKeysInBlock) {
    for (std::uint64_t& key : keys) key = text.word(random() % text.length());
    search(access, keys);
  }
}

std::uint64_t by_search(const StoredIndex& index, Workspace& workspace) {
  std::uint64_t digest = 0;
  std::vector<PackedPattern> patterns(kKeysInBlock);
  std::vector<Span> ranges(kKeysInBlock);
  for_each_block(index, workspace, [&](IndexAccess& access, std::span<const std::uint64_t> keys) {
    BinarySearch search(access.index(), workspace.memory(), Caching::random(0), Caching::random(0));
    for (std::size_t at = 0; at < kKeysInBlock; ++at) patterns[at] = {&keys[at], 0, kKeyLetters};
    search.find<PackedPattern>(patterns, ranges);
    for (const Span ranks : ranges) {
      for_each_sampled_rank(ranks, 1, 1,
                            [&](Rank rank) { mix(digest, search.suffix_array()[rank]); });
    }
  });
  return digest;
}

std::uint64_t by_lookups(const StoredIndex& index, Workspace& workspace) {
  struct Collector final : LookupVisitor {
    explicit Collector(std::vector<Answer>& all) : answers(all) {}
    void visit(const Lookup& lookup, const Found& found) override {
      answers.push_back({lookup.tag, found.positions[0]});
    }
    std::vector<Answer>& answers;
  };
  std::uint64_t digest = 0;
  std::vector<Answer> answers;
  const auto make_collector = [&](BinarySearch&) { return std::make_unique<Collector>(answers); };
  for_each_block(index, workspace, [&](IndexAccess& access, std::span<const std::uint64_t> keys) {
    Lookups lookups(access, {.most = 1, .make_visitor = make_collector});
    Lookups::Asker asker(lookups);
    for (std::uint32_t at = 0; at < kKeysInBlock; ++at) {
      asker.ask({.words = keys.subspan(at, 1),
                 .tag = at,
                 .key_length = kKeyLetters,
                 .want = Want::sample});
    }
    asker.finish();
    std::ranges::sort(answers);
    for (const Answer& answer : std::exchange(answers, {})) mix(digest, answer.value);
  });
  return digest;
}

void compare(std::string_view name, const StoredIndex& index, std::uint64_t memory, Way second,
             Way first) {
  const auto time = [&](Way way, std::uint64_t& digest) {
    Workspace workspace({.memory = memory, .threads = 1});
    const auto start = std::chrono::steady_clock::now();
    digest = way(index, workspace);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  std::array<std::uint64_t, 2> digests{};
  const double seconds = time(second, digests[0]);
  fmt::print("{} {:.2f} {:.2f}\n", name, seconds, time(first, digests[1]));
  if (digests[0] != digests[1]) throw std::runtime_error("the two ways disagree");
}

}  // namespace
}  // namespace exsa

int main(int argc, char** argv) try {
  using namespace exsa;
  if (argc != 2) throw std::runtime_error("usage: second_ways INDEX");
  const StoredIndex index = StoredIndex::open(argv[1]);
  compare("stream", index, 32 * kMiB, by_stream, by_spool);
  compare("fetcher", index, 32 * kMiB, by_fetcher, by_sweep);
  compare("search", index, 4096 * kMiB, by_search, by_lookups);
} catch (const std::exception& error) {
  fmt::print(stderr, "second_ways: {}\n", error.what());
  return 1;
}
