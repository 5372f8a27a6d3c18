#include "search/reads/pattern_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "search/reads/batch_pipeline.h"
#include "search/reads/probe.h"
#include "util/user_text.h"

namespace exsa {

PatternSource::PatternSource(const FindRequest& request, Alphabet alphabet, Workspace& workspace)
    : request_(request),
      content_(request.options.iupac ? Content::iupac_patterns : Content::patterns),
      codes_(codes_for(alphabet, content_)),
      should_warn_(request.warn) {
  if (request.options.iupac && alphabet != Alphabet::dna) {
    throw UsageError(fmt::format("--iupac is for DNA, but the index holds {}; drop the option",
                                 alphabet_name(alphabet)));
  }
  for (const std::string& pattern : request.patterns) {
    check(pattern);
    longest_ = std::max(longest_, pattern.size());
  }
  if (request.file.empty()) return;
  longest_ = workspace.memory_limit() / 32;
  reader_.emplace(request.file, alphabet,
                  InputOptions{.warn = request.warn,
                               .read_ahead = workspace.threads() > 1,
                               .decoder_memory = decoder_share_of(workspace.memory_limit()),
                               .content = content_},
                  longest_);
  decoder_lease_ = MemoryLease(workspace.memory(), reader_->decoder_memory());
}

void PatternSource::check(const std::string& pattern) const {
  if (pattern.empty()) throw UsageError("a pattern is empty; give at least one letter");
  for (const char character : pattern) {
    if (codes_.fold(character) != 0) continue;
    std::error_code too_long_for_a_path;
    if (std::filesystem::exists(pattern, too_long_for_a_path)) {
      throw UsageError(
          fmt::format("{} is a file, not a pattern; give it with -q", in_quotes(pattern)));
    }
    throw UsageError(
        fmt::format("pattern {}: {}", in_quotes(pattern),
                    describe_foreign_letter(character, codes_.alphabet(), content_, pattern)));
  }
}

bool PatternSource::read(ReadBatch& batch) {
  if (reader_) {
    if (!reader_->next(query_)) return false;
  } else {
    if (taken_ == request_.patterns.size()) return false;
    query_.name = query_.sequence = request_.patterns[taken_++];
    for (char& character : query_.sequence) character = codes_.fold(character);
  }
  if (should_warn_) warn_if_hopeless();
  batch.add({.name = query_.name, .sequence = query_.sequence});
  if (query_.sequence.size() > kLongQuery) query_.free_letters();
  return true;
}

void PatternSource::warn_if_hopeless() {
  std::uint8_t any = 0;
  for (const char character : query_.sequence) any |= codes_.code(character);
  if (LetterCodes::is_letter(any)) return;
  for (const char character : query_.sequence) {
    const bool can_expand =
        codes_.alphabet() == Alphabet::dna && kIupacCodes.find(character, 1) != kIupacCodes.npos;
    if (LetterCodes::is_letter(codes_.code(character)) || (can_expand && request_.options.iupac)) {
      continue;
    }
    request_.warn(fmt::format("{} holds '{}', so it matches nothing, as do any others like it{}",
                              reader_ ? reader_->place() : "pattern " + in_quotes(query_.name),
                              character, can_expand ? "; give --iupac to expand such codes" : ""));
    should_warn_ = false;
    return;
  }
}

}  // namespace exsa
