#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "formats/output.h"
#include "formats/sam/long_sam_encoder.h"
#include "formats/sam/read_group.h"
#include "formats/sam/sam_header.h"
#include "search/reads/alignment.h"
#include "search/reads/result_sink.h"

namespace exsa {

/// Where alignments go, and what the header says of them.
struct SamTarget {
  /// The format is BAM if `bam` is set or the name ends in ".bam". An empty `group` is none.
  /// Throws UsageError for a name or a read group that cannot work, before any file is opened.
  SamTarget(std::filesystem::path file, bool bam, const std::string& group, std::string command);

  std::filesystem::path path;
  SamFormat format;
  ReadGroup read_group;
  std::string command_line;
};

/// A SAM or BAM file of alignments to one index. Nothing is complete until `commit`.
class SamOutput final : public ResultSink<Alignment> {
 public:
  /// Writes the header, with the @RG lines that the reads have brought.
  SamOutput(const StoredIndex& index, const SamTarget& target,
            std::span<const std::string> carried_groups,
            const std::function<void(const std::string&)>& warn, MemoryBudget& budget);

  std::uint64_t encoder_memory() const override;
  std::unique_ptr<ResultEncoder<Alignment>> make_encoder(RecordFinder& records) const override;
  std::unique_ptr<ResultEncoder<LongAlignment>> make_long_encoder(const LongSamStyle& style,
                                                                  RecordFinder& records) const;
  void write(std::string_view bytes) override { output_.write(bytes); }
  void commit();

 private:
  SamFormat format_;
  std::string read_group_;
  SamHeader header_;
  Output output_;
};

}  // namespace exsa
