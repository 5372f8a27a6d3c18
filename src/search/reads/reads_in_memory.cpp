#include "search/reads/reads_in_memory.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "exsa/error.h"
#include "io/lines/letters.h"
#include "search/reads/read_names.h"
#include "util/letter_codes.h"

namespace exsa {

void visit_read_in_memory(const ReadInput& input, std::size_t number,
                          const std::function<void(const QueryView&)>& visit) {
  const auto refuse = [number](std::string_view fault) {
    throw UsageError(fmt::format("read {}: {}", number, fault));
  };
  const SequencedRead& read = (*input.in_memory)[number];
  const std::string name = read.name.empty() ? std::to_string(number) : read.name;
  if (const auto fault = read_name_fault(name)) refuse(*fault + "; rename the read");

  const auto add = [&](std::string_view bases, std::string_view qualities, bool mate_follows) {
    const auto is_quality = [](char quality) { return quality >= '!' && quality <= '~'; };
    if (!qualities.empty() &&
        (qualities.size() != bases.size() || !std::ranges::all_of(qualities, is_quality))) {
      refuse("its qualities do not fit; give one from ! to ~ for each base, or none");
    }
    if (input.trim(bases).size() > input.longest_read) {
      refuse(fmt::format("it is longer than {} bases; {}{}split it", input.longest_read,
                         input.advice_for_longer_read,
                         input.advice_for_longer_read.empty() ? "" : ", or "));
    }
    const LetterCodes& codes = LetterCodes::of(Alphabet::dna);
    std::string folded(input.trim(bases));
    for (char& base : folded) {
      if (codes.code(base) == LetterCodes::kForeign) {
        refuse(describe_foreign_letter(base, Alphabet::dna));
      }
      base = codes.fold(base);
    }
    visit({.name = name,
           .sequence = folded,
           .qualities = input.trim(qualities),
           .mate_follows = mate_follows});
  };
  add(read.bases, read.qualities, !read.mate_bases.empty());
  if (!read.mate_bases.empty()) add(read.mate_bases, read.mate_qualities, false);
}

}  // namespace exsa
