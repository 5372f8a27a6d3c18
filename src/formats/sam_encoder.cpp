#include "formats/sam_encoder.h"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <htslib/kstring.h>
#include <htslib/sam.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "util/letter_codes.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// Names and lengths are checked beforehand, so htslib can only fail for want of memory.
void check(int status) {
  if (status < 0) throw std::bad_alloc();
}

void append_tag(bam1_t* record, const char* tag, char type, const void* value, std::size_t size) {
  check(bam_aux_append(record, tag, type, static_cast<int>(size),
                       static_cast<const std::uint8_t*>(value)));
}

void append_tag(bam1_t* record, const char* tag, std::uint64_t number) {
  const auto value = static_cast<std::uint32_t>(std::min<std::uint64_t>(number, UINT32_MAX));
  append_tag(record, tag, value <= UINT8_MAX ? 'C' : 'I', &value, value <= UINT8_MAX ? 1 : 4);
}

void append_tag(bam1_t* record, const char* tag, const std::string& text) {
  append_tag(record, tag, 'Z', text.c_str(), text.size() + 1);
}

/// The start of a BAM record, as the SAM specification lays it out.
struct BamHead {
  std::uint32_t block_size;
  std::int32_t reference;
  std::int32_t start;
  std::uint8_t name_size;
  std::uint8_t mapping_quality;
  std::uint16_t bin;
  std::uint16_t cigar_count;
  std::uint16_t flags;
  std::int32_t sequence_size;
  std::int32_t mate_reference;
  std::int32_t mate_start;
  std::int32_t template_length;
};

std::string compress_block(std::string_view bytes) {
  constexpr int kDefaultLevel = -1;
  std::string block(BGZF_MAX_BLOCK_SIZE, '\0');
  std::size_t size = block.size();
  check(bgzf_compress(block.data(), &size, bytes.data(), bytes.size(), kDefaultLevel));
  block.resize(size);
  return block;
}

std::optional<std::string> character_fault(std::string_view name, std::string_view forbidden) {
  for (const char character : name) {
    if (character > ' ' && character <= '~' &&
        std::find(forbidden.begin(), forbidden.end(), character) == forbidden.end()) {
      continue;
    }
    if (static_cast<unsigned char>(character) > '~') return "SAM allows only ASCII in a name";
    return fmt::format("SAM allows no {} in a name", in_quotes({&character, 1}));
  }
  return std::nullopt;
}

}  // namespace

struct SamEncoder::Buffers {
  ~Buffers() { ks_free(&line); }

  std::unique_ptr<bam1_t, decltype(&bam_destroy1)> record{bam_init1(), bam_destroy1};
  kstring_t line{};
  std::string text;
};

SamEncoder::SamEncoder(SamFormat format, std::string read_group)
    : format_(format), read_group_(std::move(read_group)), buffers_(std::make_unique<Buffers>()) {
  if (!buffers_->record) throw std::bad_alloc();
}

SamEncoder::~SamEncoder() = default;

void SamEncoder::append(const SamRecord& record, std::string& bytes) {
  build(record);
  if (format_ == SamFormat::sam) {
    append_text(record, bytes);
  } else {
    append_binary(record, bytes);
  }
}

/// The record's reference is number 0, and its mate's is 0 or 1.
void SamEncoder::build(const SamRecord& record) {
  bam1_t* const built = buffers_->record.get();
  const bool is_mapped = (record.flags & kSamUnmapped) == 0;
  const bool is_reverse = (record.flags & kSamReverse) != 0;
  std::string_view sequence = record.sequence;
  if (is_reverse) sequence = buffers_->text = reverse_complement(sequence);
  const auto cigar = static_cast<std::uint32_t>(bam_cigar_gen(sequence.size(), BAM_CMATCH));
  const SamPlace& place = *record.place;
  const SamPlace& mate = *record.mate_place;
  check(bam_set1(built, record.name.size(), record.name.data(),
                 static_cast<std::uint16_t>(record.flags), place.reference < 0 ? -1 : 0,
                 place.start, static_cast<std::uint8_t>(record.mapping_quality), is_mapped ? 1 : 0,
                 &cigar, mate.reference < 0 ? -1 : int{mate.reference != place.reference},
                 mate.start, record.template_length, sequence.size(), sequence.data(), nullptr, 0));

  const auto score = [](char quality) { return static_cast<std::uint8_t>(quality - '!'); };
  const std::string_view qualities = record.qualities;
  if (is_reverse) {
    std::transform(qualities.rbegin(), qualities.rend(), bam_get_qual(built), score);
  } else {
    std::transform(qualities.begin(), qualities.end(), bam_get_qual(built), score);
  }
  if (is_mapped) {
    append_tag(built, "NM", record.mismatches);
    append_tag(built, "MD", buffers_->text = record.mismatch_text);
    append_tag(built, "NH", record.reported_hits);
  }
  if (!read_group_.empty()) append_tag(built, "RG", read_group_);
}

void SamEncoder::append_text(const SamRecord& record, std::string& bytes) {
  std::array names{const_cast<char*>(record.place->reference_name.c_str()),
                   const_cast<char*>(record.mate_place->reference_name.c_str())};
  const sam_hdr_t header{.n_targets = names.size(), .target_name = names.data()};
  check(sam_format1(&header, buffers_->record.get(), &buffers_->line));
  bytes.append(buffers_->line.s, buffers_->line.l) += '\n';
}

/// htslib writes these bytes only to a file of its own, and so on one thread at a time.
void SamEncoder::append_binary(const SamRecord& record, std::string& bytes) const {
  const bam1_t& built = *buffers_->record;
  const bam1_core_t& core = built.core;
  const std::string_view data(reinterpret_cast<const char*>(built.data), built.l_data);
  const std::string_view name = data.substr(0, core.l_qname - core.l_extranul);
  const std::string_view rest = data.substr(core.l_qname);
  const BamHead head{
      .block_size = static_cast<std::uint32_t>(sizeof head - 4 + name.size() + rest.size()),
      .reference = static_cast<std::int32_t>(record.place->reference),
      .start = static_cast<std::int32_t>(core.pos),
      .name_size = static_cast<std::uint8_t>(name.size()),
      .mapping_quality = core.qual,
      .bin = core.bin,
      .cigar_count = static_cast<std::uint16_t>(core.n_cigar),
      .flags = core.flag,
      .sequence_size = core.l_qseq,
      .mate_reference = static_cast<std::int32_t>(record.mate_place->reference),
      .mate_start = static_cast<std::int32_t>(core.mpos),
      .template_length = static_cast<std::int32_t>(core.isize)};
  bytes.append(reinterpret_cast<const char*>(&head), sizeof head).append(name).append(rest);
}

void compress_bgzf(std::string& bytes) {
  std::string blocks;
  for (std::size_t done = 0; done < bytes.size(); done += BGZF_BLOCK_SIZE) {
    blocks += compress_block(std::string_view(bytes).substr(done, BGZF_BLOCK_SIZE));
  }
  bytes = blocks;
}

std::string bgzf_end_marker() { return compress_block(""); }

std::optional<std::string> sam_read_name_fault(std::string_view name) {
  constexpr std::size_t kLongest = 254;
  if (name.size() > kLongest) {
    return fmt::format("the name has {} characters, and SAM allows {}", name.size(), kLongest);
  }
  // Every read passes here, on one thread, and this loop compiles to vector code.
  std::uint8_t faults = 0;
  for (const char character : name) {
    faults |= static_cast<std::uint8_t>(character - '!') > '~' - '!' || character == '@' ? 1 : 0;
  }
  return faults == 0 ? std::nullopt : character_fault(name, "@");
}

std::optional<std::string> sam_reference_name_fault(std::string_view name) {
  if (name.empty()) return "SAM needs a name";
  if (name.front() == '*' || name.front() == '=') {
    return fmt::format("SAM allows no name that starts with '{}'", name.front());
  }
  return character_fault(name, R"(\,"`'()[]{}<>)");
}

}  // namespace exsa
