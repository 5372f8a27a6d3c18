#include "analysis_options.h"

#include <algorithm>

#include "exsa/error.h"

namespace exsa::cli {
namespace {

bool is_genome(const Index& index, std::string_view name, const Resources& resources) {
  try {
    // Looking for a name may fill a reader's caches, so this one goes before the search starts.
    IndexReader(index, resources).find_genome(name);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

}  // namespace

std::vector<std::string> genome_names(const Arguments& arguments, std::string_view option,
                                      std::span<const Index> indexes) {
  std::vector<std::string> names;
  for (const std::string& value : arguments.texts(option)) {
    const auto has_it = [&](const Index& index) {
      return is_genome(index, value, arguments.resources());
    };
    const bool is_list = value.find(',') != value.npos && std::ranges::none_of(indexes, has_it);
    for (std::size_t begin = 0, end = 0; end < value.size(); begin = end + 1) {
      end = is_list ? std::min(value.find(',', begin), value.size()) : value.size();
      if (end > begin) names.push_back(value.substr(begin, end - begin));
    }
  }
  if (names.empty() && arguments.has(option)) {
    throw UsageError(fmt::format("--{} names no genome; give names such as A,B", option));
  }
  return names;
}

OccurrenceLayout occurrence_layout(const Arguments& arguments) {
  return {.format = arguments.choice<MatchTableFormat>("format", {"tsv", "bed", "fasta"}),
          .sequence = arguments.has("sequence")};
}

std::uint64_t min_count(const Arguments& arguments, std::uint64_t least) {
  return std::max(least, arguments.number("min-count").value_or(0));
}

std::optional<std::uint64_t> max_count(const Arguments& arguments, std::uint64_t least) {
  return arguments.number("max-count", min_count(arguments, least));
}

void note_missing_strand(const Arguments& arguments, const Index& index) {
  if (index.alphabet() != Alphabet::dna || index.both_strands()) return;
  arguments.notice(
      "this index has the forward strand only, so reverse complements are left out; build it with "
      "--both-strands --force to see them");
}

}  // namespace exsa::cli
