#include "formats/sam/sam_encoder.h"

#include <htslib/kstring.h>
#include <htslib/sam.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>
#include <vector>

#include "io/sequence/per_base_tags.h"
#include "io/sequence/sam_tags.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

/// Names, lengths and tags are checked beforehand, so htslib can only fail for want of memory.
void check_htslib(int status) {
  if (status < 0) throw std::bad_alloc();
}

struct NamedRecord {
  std::uint64_t record = ReadPlace::kNowhere;
  std::string name;
};

std::int64_t start_or_none(const ReadPlace& place) {
  return place.is_somewhere() ? static_cast<std::int64_t>(place.start) : -1;
}

/// The bases that the alignment's hard clips leave, counted in the order of sequencing.
Span unclipped_bases(const Alignment& alignment) {
  const std::uint64_t length = alignment.read.sequence.size();
  if (alignment.cigar.size() < 2) return {0, length};
  const auto clipped_by = [](const CigarStep& step) {
    return step.operation == CigarOperation::hard_clip ? step.length : 0;
  };
  const std::uint32_t left = clipped_by(alignment.cigar.front());
  const std::uint32_t right = clipped_by(alignment.cigar.back());
  return (alignment.flags & kSamReverse) != 0 ? Span{right, length - left}
                                              : Span{left, length - right};
}

}  // namespace

struct SamEncoder::Buffers {
  ~Buffers() { ks_free(&line); }

  std::unique_ptr<bam1_t, decltype(&bam_destroy1)> record{bam_init1(), bam_destroy1};
  kstring_t line{};
  std::string turned;
  std::string tags;
  std::vector<std::uint32_t> cigar;
  std::array<NamedRecord, 2> names;  ///< Of the latest read's record, and of its mate's.
};

SamEncoder::SamEncoder(SamFormat format, const SamHeader& header, std::string read_group,
                       RecordFinder& records)
    : format_(format),
      header_(header),
      read_group_(std::move(read_group)),
      records_(records),
      buffers_(std::make_unique<Buffers>()) {
  if (!buffers_->record) throw std::bad_alloc();
}

SamEncoder::~SamEncoder() = default;

void SamEncoder::append(const Alignment& alignment, std::string& bytes) {
  build(alignment);
  if (format_ == SamFormat::sam) {
    append_text(alignment, bytes);
  } else {
    append_binary(alignment, bytes);
  }
}

void SamEncoder::seal(std::string& bytes) {
  if (format_ == SamFormat::bam) compress_bgzf(bytes);
}

/// For htslib, the read's record is reference 0, and its mate's is 0 or 1.
void SamEncoder::build(const Alignment& alignment) {
  const QueryView& read = alignment.read;
  const bool is_reverse = (alignment.flags & kSamReverse) != 0;
  const Span kept = unclipped_bases(alignment);
  std::string_view sequence = read.sequence.substr(kept.begin, kept.size());
  if (is_reverse) sequence = buffers_->turned = reverse_complement(sequence);

  std::vector<std::uint32_t>& cigar = buffers_->cigar;
  cigar.clear();
  for (const CigarStep& step : alignment.cigar) {
    cigar.push_back(bam_cigar_gen(step.length, static_cast<std::uint32_t>(step.operation)));
  }
  pack_tags(alignment);
  if (format_ == SamFormat::bam && cigar.size() > UINT16_MAX) {
    move_long_cigar_to_tag(sequence.size());
  }

  bam1_t* const built = buffers_->record.get();
  const ReadPlace& place = alignment.place;
  const ReadPlace& mate = alignment.mate_place;
  const std::string& tags = buffers_->tags;
  check_htslib(bam_set1(built, read.name.size(), read.name.data(),
                        static_cast<std::uint16_t>(alignment.flags | read.flags),
                        place.is_somewhere() ? 0 : -1, start_or_none(place),
                        static_cast<std::uint8_t>(alignment.mapping_quality), cigar.size(),
                        cigar.data(), mate.is_somewhere() ? int{mate.record != place.record} : -1,
                        start_or_none(mate), alignment.template_length, sequence.size(),
                        sequence.data(), nullptr, tags.size()));
  std::ranges::copy(tags, bam_get_aux(built));
  built->l_data += static_cast<int>(tags.size());

  const auto score = [](char quality) { return static_cast<std::uint8_t>(quality - '!'); };
  const std::string_view qualities =
      read.qualities.empty() ? "" : read.qualities.substr(kept.begin, kept.size());
  if (is_reverse) {
    std::transform(qualities.rbegin(), qualities.rend(), bam_get_qual(built), score);
  } else {
    std::transform(qualities.begin(), qualities.end(), bam_get_qual(built), score);
  }
}

void SamEncoder::pack_tags(const Alignment& alignment) {
  std::string& tags = buffers_->tags;
  tags.clear();
  for (const AlignmentTag& tag : alignment.tags) {
    std::visit([&](auto value) { append_tag(tag.name, value, tags); }, tag.value);
  }
  if (!read_group_.empty()) append_tag("RG", read_group_, tags);
  const QueryView& read = alignment.read;
  const std::size_t own_bytes = tags.size();
  if (const Span kept = unclipped_bases(alignment); kept.size() < read.sequence.size()) {
    clip_tags(read.tags, read.sequence, kept, tags);
  } else {
    tags += read.tags;
  }
  if ((alignment.flags & kSamReverse) != 0) turn_tags(std::span(tags).subspan(own_bytes));
}

/// BAM counts the steps in 16 bits. For more, see section 4.2.2 of the SAM specification.
void SamEncoder::move_long_cigar_to_tag(std::uint64_t read_length) {
  std::vector<std::uint32_t>& cigar = buffers_->cigar;
  const auto count = static_cast<std::uint32_t>(cigar.size());
  buffers_->tags.append("CGBI")
      .append(reinterpret_cast<const char*>(&count), sizeof count)
      .append(reinterpret_cast<const char*>(cigar.data()), count * sizeof cigar[0]);
  const hts_pos_t span = bam_cigar2rlen(static_cast<int>(count), cigar.data());
  cigar = {static_cast<std::uint32_t>(bam_cigar_gen(read_length, BAM_CSOFT_CLIP)),
           static_cast<std::uint32_t>(bam_cigar_gen(span, BAM_CREF_SKIP))};
}

void SamEncoder::append_text(const Alignment& alignment, std::string& bytes) {
  const auto name_of = [this](const ReadPlace& place, NamedRecord& latest) {
    if (place.is_somewhere() && place.record != latest.record) {
      latest.record = place.record;
      latest.name = records_.one_word_name(place.record);
    }
    return latest.name.data();
  };
  std::array names{name_of(alignment.place, buffers_->names[0]),
                   name_of(alignment.mate_place, buffers_->names[1])};
  const sam_hdr_t header{.n_targets = names.size(), .target_name = names.data()};
  check_htslib(sam_format1(&header, buffers_->record.get(), &buffers_->line));
  bytes.append(buffers_->line.s, buffers_->line.l) += '\n';
}

/// htslib writes these bytes only to a file of its own, and so on one thread at a time.
void SamEncoder::append_binary(const Alignment& alignment, std::string& bytes) const {
  const auto reference_of = [this](const ReadPlace& place) {
    return place.is_somewhere() ? header_.reference_of(place.record) : -1;
  };
  const bam1_t& built = *buffers_->record;
  const bam1_core_t& core = built.core;
  const std::string_view data(reinterpret_cast<const char*>(built.data), built.l_data);
  const std::string_view name = data.substr(0, core.l_qname - core.l_extranul);
  const std::string_view rest = data.substr(core.l_qname);
  const BamHead head{
      .block_size = static_cast<std::uint32_t>(sizeof head - 4 + name.size() + rest.size()),
      .reference = reference_of(alignment.place),
      .start = static_cast<std::int32_t>(core.pos),
      .name_size = static_cast<std::uint8_t>(name.size()),
      .mapping_quality = core.qual,
      .bin = core.bin,
      .cigar_count = static_cast<std::uint16_t>(core.n_cigar),
      .flags = core.flag,
      .sequence_size = core.l_qseq,
      .mate_reference = reference_of(alignment.mate_place),
      .mate_start = static_cast<std::int32_t>(core.mpos),
      .template_length = static_cast<std::int32_t>(core.isize)};
  bytes.append(reinterpret_cast<const char*>(&head), sizeof head).append(name).append(rest);
}

}  // namespace exsa
