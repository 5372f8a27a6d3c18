#include "formats/sam/sam_output.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "exsa/index.h"
#include "formats/sam/sam_encoder.h"
#include "util/user_text.h"

namespace exsa {
namespace {

SamFormat choose_sam_format(const std::filesystem::path& path, bool bam) {
  if (has_extension(path, {".cram"})) {
    throw UsageError(
        fmt::format("{}: exsa writes no CRAM; name the output X.bam, and convert that with "
                    "samtools view -C -T REFERENCE.fa",
                    path.string()));
  }
  if (names_compressed_file(path) && (bam || has_extension(path.stem(), {".bam"}))) {
    throw UsageError(
        fmt::format("{}: BAM is compressed already; name the output X.bam", path.string()));
  }
  check_output_name(path);
  return bam || has_extension(path, {".bam"}) ? SamFormat::bam : SamFormat::sam;
}

std::string groups_and_program(const SamTarget& target, std::span<const std::string> groups) {
  std::string lines;
  for (const std::string& line : groups) lines += line + '\n';
  if (!target.read_group.id.empty()) lines += target.read_group.line + '\n';
  std::string command_line = target.command_line;
  std::ranges::replace_if(command_line, is_control, ' ');
  return lines + fmt::format("@PG\tID:exsa\tPN:exsa\tVN:{}{}{}\n", version(),
                             command_line.empty() ? "" : "\tCL:", command_line);
}

}  // namespace

SamTarget::SamTarget(std::filesystem::path file, bool bam, const std::string& group,
                     std::string command)
    : path(std::move(file)),
      format(choose_sam_format(path, bam)),
      read_group(group.empty() ? ReadGroup() : parse_read_group(group)),
      command_line(std::move(command)) {}

SamOutput::SamOutput(const StoredIndex& index, const SamTarget& target,
                     std::span<const std::string> carried_groups,
                     const std::function<void(const std::string&)>& warn, MemoryBudget& budget)
    : format_(target.format),
      read_group_(target.read_group.id),
      header_(index, format_, groups_and_program(target, carried_groups), warn, budget),
      output_(target.path) {
  header_.write(output_);
}

std::uint64_t SamOutput::encoder_memory() const {
  // A deflater and the blocks that it makes.
  return format_ == SamFormat::bam ? 1280 * kKiB : 0;
}

std::unique_ptr<ResultEncoder<Alignment>> SamOutput::make_encoder(RecordFinder& records) const {
  return std::make_unique<SamEncoder>(format_, header_, read_group_, records);
}

std::unique_ptr<ResultEncoder<LongAlignment>> SamOutput::make_long_encoder(
    const LongSamStyle& style, RecordFinder& records) const {
  return std::make_unique<LongSamEncoder>(format_, header_, read_group_, style, records);
}

void SamOutput::commit() {
  if (format_ == SamFormat::bam) output_.write(bgzf_end_marker());
  output_.commit();
}

}  // namespace exsa
