#include "io/sequence/bam_reader.h"

#include <fmt/format.h>
#include <htslib/sam.h>

#include <algorithm>
#include <new>
#include <utility>

#include "exsa/error.h"

namespace exsa {
namespace {

class BamReader final : public RecordReader {
 public:
  explicit BamReader(InputFile file) : file_(std::move(file)) {
    if (!record_) throw std::bad_alloc();
    sam_hdr_t* header = bam_hdr_read(file_.bgzf());
    const bool failed = header == nullptr;
    if (!failed && header->text != nullptr) header_.add_lines(header->text);
    sam_hdr_destroy(header);
    file_.check_bgzf(failed, false);
  }

  bool next_record() override {
    do {
      const int status = bam_read1(file_.bgzf(), record_.get());
      file_.check_bgzf(status < -1, status == -1);
      if (status == -1) return false;
      ++records_;
    } while (has_flag(BAM_FSECONDARY | BAM_FSUPPLEMENTARY));
    name_ = bam_get_qname(record_);
    if (std::any_of(name_.begin(), name_.end(),
                    [](char byte) { return byte == ' ' || is_control(byte); })) {
      throw InputError(place() + ": the name holds a blank or a control character; remove it");
    }
    delivered_ = false;
    return true;
  }

  std::string_view next_letters() override {
    if (std::exchange(delivered_, true)) return {};
    constexpr std::string_view kBases = "=ACMGRSVTWYHKDBN";
    letters_.resize(record_->core.l_qseq);
    const std::uint8_t* packed = bam_get_seq(record_);
    for (std::size_t at = 0; at < letters_.size(); ++at) {
      letters_[at] = kBases[bam_seqi(packed, at)];
    }
    if (letters_.find('=') != letters_.npos) {
      throw InputError(fmt::format("{}: {}", place(), kBasesOfReferenceFault));
    }
    if (has_flag(BAM_FREVERSE)) letters_ = reverse_complement(letters_);
    return letters_;
  }

  void read_qualities(const QualitySink& sink) override {
    constexpr std::uint8_t kAbsent = 0xff;
    const std::span<const std::uint8_t> scores(bam_get_qual(record_), record_->core.l_qseq);
    if (scores.empty() || scores.front() == kAbsent) return;
    std::string qualities;
    for (const int score : scores) qualities += static_cast<char>(std::min(score + '!', +'~'));
    if (has_flag(BAM_FREVERSE)) std::ranges::reverse(qualities);
    sink(qualities);
  }

  unsigned flags() const override { return record_->core.flag; }
  std::string_view annotation() const override {
    return {reinterpret_cast<const char*>(bam_get_aux(record_)),
            static_cast<std::size_t>(bam_get_l_aux(record_))};
  }
  const SamInputHeader* sam_header() const override { return &header_; }

  const std::string& name() const override { return name_; }

  std::string place() const override {
    return fmt::format("{}:{}: record {}", file_.label(), records_, in_quotes(name_));
  }

 private:
  bool has_flag(unsigned flags) const { return (record_->core.flag & flags) != 0; }

  InputFile file_;
  SamInputHeader header_;
  std::unique_ptr<bam1_t, decltype(&bam_destroy1)> record_{bam_init1(), bam_destroy1};
  std::string name_;
  std::string letters_;
  std::uint64_t records_ = 0;
  bool delivered_ = true;
};

}  // namespace

std::unique_ptr<RecordReader> make_bam_reader(InputFile file, Alphabet alphabet) {
  if (alphabet != Alphabet::dna) {
    file.refuse(fmt::format("BAM holds DNA, but the alphabet is {}; give FASTA or FASTQ",
                            alphabet_name(alphabet)));
  }
  return std::make_unique<BamReader>(std::move(file));
}

}  // namespace exsa
