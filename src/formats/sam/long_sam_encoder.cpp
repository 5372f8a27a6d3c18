#include "formats/sam/long_sam_encoder.h"

#include <fmt/format.h>
#include <htslib/hts.h>
#include <htslib/sam.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "io/sequence/per_base_tags.h"
#include "io/sequence/sam_tags.h"
#include "util/letter_codes.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// Calls `visit` with even pieces of the kept bases, in the order in which the line has them.
template <class Visitor>
void for_each_piece(const LongAlignment& alignment, Span kept, Visitor&& visit) {
  constexpr std::uint64_t kPieceBases = 16 * kKiB;
  for (std::uint64_t done = 0; done < kept.size(); done += kPieceBases) {
    const std::uint64_t count = std::min(kPieceBases, kept.size() - done);
    const std::uint64_t begin =
        alignment.has(kSamReverse) ? kept.end - done - count : kept.begin + done;
    visit(Span{begin, begin + count});
    alignment.contents.make_room();
  }
}

std::string oriented_bases(const LongAlignment& alignment, Span piece) {
  std::string bases = alignment.contents.bases(piece);
  return alignment.has(kSamReverse) ? reverse_complement(bases) : bases;
}

std::string oriented_qualities(const LongAlignment& alignment, Span piece) {
  std::string qualities = alignment.contents.qualities(piece);
  if (alignment.has(kSamReverse)) std::ranges::reverse(qualities);
  return qualities;
}

template <class Value>
void append_raw(const Value& value, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void append_bam_step(std::uint64_t length, unsigned operation, std::string& bytes) {
  append_raw(static_cast<std::uint32_t>(bam_cigar_gen(length, operation)), bytes);
}

void append_bam_sequence(const LongAlignment& alignment, Span kept, std::string& bytes) {
  for_each_piece(alignment, kept, [&](Span piece) {
    // An odd last base is paired with the code zero.
    const std::string bases = oriented_bases(alignment, piece) + '=';
    const auto code = [&](std::size_t at) {
      return seq_nt16_table[static_cast<unsigned char>(bases[at])];
    };
    for (std::size_t at = 0; at < piece.size(); at += 2) {
      bytes += static_cast<char>(code(at) << 4 | code(at + 1));
    }
  });
  for_each_piece(alignment, kept, [&](Span piece) {
    if (!alignment.has_qualities) {
      bytes.append(piece.size(), '\xff');
      return;
    }
    for (const char quality : oriented_qualities(alignment, piece)) {
      bytes += static_cast<char>(quality - '!');
    }
  });
}

std::string packed_score_tags(const LongAlignment& alignment) {
  std::string packed;
  const std::string text = score_tags(alignment);
  for (std::size_t tab = 0; tab < text.size();) {
    const std::size_t end = std::min(text.find('\t', tab + 1), text.size());
    parse_tag(std::string_view(text).substr(tab + 1, end - tab - 1), packed);
    tab = end;
  }
  return packed;
}

}  // namespace

LongSamEncoder::LongSamEncoder(SamFormat format, const SamHeader& header, std::string read_group,
                               LongSamStyle style, RecordFinder& records)
    : format_(format),
      header_(header),
      read_group_(std::move(read_group)),
      style_(style),
      records_(records) {}

void LongSamEncoder::append(const LongAlignment& alignment, std::string& bytes) {
  if (format_ == SamFormat::sam) return append_text(alignment, bytes);
  append_binary(alignment, bytes);
}

void LongSamEncoder::seal(std::string& bytes) {
  if (format_ == SamFormat::bam) compress_bgzf(bytes);
}

Span LongSamEncoder::kept_bases(const LongAlignment& alignment) const {
  const bool is_cut = alignment.has(kSamSecondary | kSamSupplementary) && !style_.clips_softly;
  return is_cut ? alignment.query : Span{0, alignment.query_length};
}

/// With the clips.
template <class Visitor>
void LongSamEncoder::for_each_step(const LongAlignment& alignment, Visitor&& visit) const {
  if (alignment.has(kSamUnmapped)) return;
  const CigarOperation clip = kept_bases(alignment).size() < alignment.query_length
                                  ? CigarOperation::hard_clip
                                  : CigarOperation::soft_clip;
  std::uint64_t before = alignment.query.begin;
  std::uint64_t after = alignment.query_length - alignment.query.end;
  if (alignment.has(kSamReverse)) std::swap(before, after);
  visit_as_steps(clip, before, visit);
  for_each_cigar_step(alignment, style_.path.eqx, visit);
  visit_as_steps(clip, after, visit);
}

/// Those that follow the scores and `cs`, packed.
std::string LongSamEncoder::last_tags(const LongAlignment& alignment) const {
  std::string tags;
  if (!alignment.other_parts.empty()) append_tag("SA", alignment.other_parts, tags);
  if (!read_group_.empty()) append_tag("RG", read_group_, tags);
  const std::size_t own_bytes = tags.size();
  const Span kept = kept_bases(alignment);
  if (kept.size() < alignment.query_length && !alignment.carried_tags.empty()) {
    clip_tags(alignment.carried_tags, alignment.contents.bases({0, alignment.query_length}), kept,
              tags);
  } else {
    tags += alignment.carried_tags;
  }
  if (alignment.has(kSamReverse)) turn_tags(std::span(tags).subspan(own_bytes));
  return tags;
}

void LongSamEncoder::append_text(const LongAlignment& alignment, std::string& bytes) {
  const bool is_mapped = !alignment.has(kSamUnmapped);
  fmt::format_to(std::back_inserter(bytes), "{}\t{}\t{}\t{}\t{}\t{}",
                 alignment.name.empty() ? "*" : alignment.name, alignment.flags,
                 is_mapped ? records_.one_word_name(alignment.record) : "*",
                 alignment.reference.begin + is_mapped, alignment.mapping_quality,
                 is_mapped ? "" : "*");
  for_each_step(alignment, [&](const CigarStep& step) {
    append_cigar_step(step, bytes);
    alignment.contents.make_room();
  });
  const Span kept = kept_bases(alignment);
  bytes += kept.size() > 0 ? "\t*\t0\t0\t" : "\t*\t0\t0\t*";
  for_each_piece(alignment, kept, [&](Span piece) { bytes += oriented_bases(alignment, piece); });
  bytes += alignment.has_qualities ? "\t" : "\t*";
  for_each_piece(alignment, alignment.has_qualities ? kept : Span(),
                 [&](Span piece) { bytes += oriented_qualities(alignment, piece); });
  if (is_mapped) bytes += score_tags(alignment);
  if (is_mapped && style_.path.cs) {
    bytes += "\tcs:Z:";
    spell_differences(alignment, [&](std::string_view text) {
      bytes += text;
      alignment.contents.make_room();
    });
  }
  append_tags_as_text(last_tags(alignment), bytes);
  bytes += '\n';
}

/// A record starts with its size, so the path is read once to measure it, and again to write it.
void LongSamEncoder::append_binary(const LongAlignment& alignment, std::string& bytes) const {
  const bool is_mapped = !alignment.has(kSamUnmapped);
  const bool has_cs = is_mapped && style_.path.cs;
  const std::string_view name = alignment.name.empty() ? "*" : alignment.name;
  const std::string scores = is_mapped ? packed_score_tags(alignment) : "";
  const std::string tags = last_tags(alignment);
  const Span kept = kept_bases(alignment);
  std::uint64_t steps = 0;
  for_each_step(alignment, [&](const CigarStep& /*step*/) { ++steps; });
  // BAM counts the steps in 16 bits. For more, see section 4.2.2 of the SAM specification.
  const bool has_cigar_tag = steps > UINT16_MAX;
  std::uint64_t size = sizeof(BamHead) - 4 + name.size() + 1 + 4 * steps +
                       (has_cigar_tag ? 16 : 0) + (kept.size() + 1) / 2 + kept.size() +
                       scores.size() + tags.size();
  if (has_cs) {
    size += sizeof "csZ";
    spell_differences(alignment, [&](std::string_view text) { size += text.size(); });
  }
  if (size > INT32_MAX || (has_cigar_tag && kept.size() > kLongestCigarStep)) {
    throw InputError(fmt::format("record {}: BAM cannot hold a line of {} bases; write PAF or SAM",
                                 in_quotes(name), kept.size()));
  }

  const hts_pos_t start = is_mapped ? static_cast<hts_pos_t>(alignment.reference.begin) : -1;
  const auto end = static_cast<hts_pos_t>(alignment.reference.end);
  append_raw(BamHead{.block_size = static_cast<std::uint32_t>(size),
                     .reference = is_mapped ? header_.reference_of(alignment.record) : -1,
                     .start = static_cast<std::int32_t>(start),
                     .name_size = static_cast<std::uint8_t>(name.size() + 1),
                     .mapping_quality = static_cast<std::uint8_t>(alignment.mapping_quality),
                     .bin = static_cast<std::uint16_t>(hts_reg2bin(start, end, 14, 5)),
                     .cigar_count = static_cast<std::uint16_t>(has_cigar_tag ? 2 : steps),
                     .flags = static_cast<std::uint16_t>(alignment.flags),
                     .sequence_size = static_cast<std::int32_t>(kept.size()),
                     .mate_reference = -1,
                     .mate_start = -1,
                     .template_length = 0},
             bytes);
  bytes.append(name) += '\0';
  const auto append_step = [&](const CigarStep& step) {
    append_bam_step(step.length, static_cast<unsigned>(step.operation), bytes);
    alignment.contents.make_room();
  };
  if (has_cigar_tag) {
    append_bam_step(kept.size(), BAM_CSOFT_CLIP, bytes);
    append_bam_step(std::min(alignment.reference.size(), kLongestCigarStep), BAM_CREF_SKIP, bytes);
  } else {
    for_each_step(alignment, append_step);
  }
  append_bam_sequence(alignment, kept, bytes);
  bytes += scores;
  if (has_cs) {
    bytes += "csZ";
    spell_differences(alignment, [&](std::string_view text) {
      bytes += text;
      alignment.contents.make_room();
    });
    bytes += '\0';
  }
  bytes += tags;
  if (!has_cigar_tag) return;
  append_raw(static_cast<std::uint32_t>(steps), bytes.append("CGBI"));
  for_each_step(alignment, append_step);
}

}  // namespace exsa
