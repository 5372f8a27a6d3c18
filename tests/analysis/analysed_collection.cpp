#include "analysis/analysed_collection.h"

#include <set>

#include "util/letter_codes.h"

namespace exsa::test {

AnalysedCollection::AnalysedCollection(const Collection& collection, const BuildOptions& options,
                                       std::size_t least_length)
    : index_(build_collection(directory_, collection, options)),
      text_(text_of(collection, options.both_strands)) {
  Position start = 0;

  for (std::size_t genome = 0; genome < collection.size(); ++genome) {
    for (const std::string& record : collection[genome]) {
      const std::uint64_t record_number = record_offsets_.size();
      record_offsets_.push_back(start);
      for (const Position end = start + record.size() + 1; start < end; ++start) {
        add_readings(start, options.genome_per_record ? record_number : genome, least_length);
      }
    }
  }
}

bool AnalysedCollection::is_letter(Position position) const {
  return position < text_.size() && LetterCodes::is_letter(stored().codes().code(text_[position]));
}

void AnalysedCollection::add_readings(Position start, std::uint64_t genome,
                                      std::size_t least_length) {
  const char before = is_letter(start - 1) ? text_[start - 1] : '\0';
  for (Position end = start + 1; is_letter(end - 1); ++end) {
    if (end - start < least_length) continue;
    const char after = is_letter(end) ? text_[end] : '\0';
    const std::string letters = text_.substr(start, end - start);
    strings_[letters].push_back({start, false, genome, before, after});
    if (!index_.both_strands()) continue;
    strings_[reverse_complement(letters)].push_back(
        {start, true, genome, complement(after), complement(before)});
  }
}

Workspace& AnalysedCollection::workspace() {
  const unsigned number = workspaces_made_++;
  const Resources resources = number % 7 == 5
                                  ? Resources{.memory = 96 * kMiB, .threads = 16}
                                  : Resources{.memory = 32 * kMiB, .threads = 1 + number % 3};
  workspace_ = std::make_unique<Workspace>(resources, directory_.path());
  EXPECT_EQ(workspace_->threads(), resources.threads);
  if (number % 2 == 1) workspace_->shrink_buffers_to(32 + text_.size() / 8);
  return *workspace_;
}

void for_each_small_collection(unsigned count,
                               const std::function<void(AnalysedCollection&)>& check) {
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    std::mt19937_64 random(seed);
    const Collection collection = random_collection(random, 2 + seed / 2 % 4, 20 + random() % 30);
    SCOPED_TRACE(testing::Message() << "seed " << seed << ":\n" << text_of(collection));
    const Alphabet alphabet = seed % 12 == 4   ? Alphabet::protein
                              : seed % 12 == 8 ? Alphabet::text
                                               : Alphabet::dna;
    AnalysedCollection analysed(
        collection,
        {.alphabet = alphabet, .both_strands = seed % 2 == 1, .genome_per_record = seed % 7 == 6});
    check(analysed);
  }
}

void for_each_collection_of_strains(unsigned count, std::size_t strains,
                                    const std::function<void(AnalysedCollection&)>& check) {
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    std::mt19937_64 random(seed);
    const std::string half = random_sequence(random, 5);
    Collection collection{{random_sequence(random, 20) + half + reverse_complement(half) +
                           random_sequence(random, 30)}};
    while (collection.size() < strains) {
      std::string strain = collection[random() % collection.size()][0];
      const std::size_t site = random() % 40;
      switch (random() % 8) {
        case 0:
          strain.replace(site, 20, reverse_complement(strain.substr(site, 20)));
          break;
        case 1:
          strain = strain.substr(site) + strain.substr(0, site);
          break;
        default:
          strain[random() % strain.size()] = "ACGTN"[random() % 5];
      }
      collection.push_back({strain});
    }
    std::vector<std::string>& draft = collection[random() % collection.size()];
    draft = {draft[0].substr(0, 45), draft[0].substr(45)};
    SCOPED_TRACE(testing::Message() << "seed " << seed << ":\n" << text_of(collection));
    AnalysedCollection analysed(collection, {.both_strands = seed % 3 != 2});
    check(analysed);
  }
}

std::uint64_t count_sites(const std::vector<Reading>& readings) {
  std::set<Position> starts;
  for (const Reading& reading : readings) starts.insert(reading.start);
  return starts.size();
}

}  // namespace exsa::test
