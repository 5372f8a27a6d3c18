#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace exsa {

enum class SamFormat { sam, bam };

/// The bits of the FLAG column.
enum SamFlag : unsigned {
  kSamPaired = 0x1,
  kSamProperPair = 0x2,
  kSamUnmapped = 0x4,
  kSamMateUnmapped = 0x8,
  kSamReverse = 0x10,
  kSamMateReverse = 0x20,
  kSamFirstMate = 0x40,
  kSamSecondMate = 0x80,
  kSamSecondary = 0x100,
};

struct SamPlace {
  std::int64_t reference = -1;  ///< Its place among the @SQ lines, or -1 for nowhere.
  std::string reference_name;
  std::int64_t start = -1;  ///< Zero-based.
};

/// A read, which is unmapped or aligned over its whole length without gaps.
struct SamRecord {
  std::string_view name;
  std::string_view sequence;   ///< As it was read: the encoder turns it if kSamReverse is set.
  std::string_view qualities;  ///< Phred + 33, or empty.
  unsigned flags = 0;
  const SamPlace* place = nullptr;
  const SamPlace* mate_place = nullptr;
  std::int64_t template_length = 0;
  unsigned mapping_quality = 0;
  unsigned mismatches = 0;          ///< NM
  std::string_view mismatch_text;   ///< MD
  std::uint64_t reported_hits = 0;  ///< NH
};

/// One thread's way from records to the bytes of SAM or BAM, through htslib. It needs no header,
/// which htslib would hold in memory, so the references may number millions.
class SamEncoder {
 public:
  /// `read_group` is the ID for each record's RG tag, or empty.
  SamEncoder(SamFormat format, std::string read_group);
  ~SamEncoder();

  void append(const SamRecord& record, std::string& bytes);

 private:
  struct Buffers;

  void build(const SamRecord& record);
  void append_text(const SamRecord& record, std::string& bytes);
  void append_binary(const SamRecord& record, std::string& bytes) const;

  SamFormat format_;
  std::string read_group_;
  std::unique_ptr<Buffers> buffers_;
};

/// Replaces `bytes` by BGZF blocks of them.
void compress_bgzf(std::string& bytes);
/// The empty block with which a BGZF file ends.
std::string bgzf_end_marker();

/// Why SAM cannot hold this name, if it cannot.
std::optional<std::string> sam_read_name_fault(std::string_view name);
std::optional<std::string> sam_reference_name_fault(std::string_view name);

}  // namespace exsa
