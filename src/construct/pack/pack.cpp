#include "construct/pack/pack.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "construct/pack/draft_writer.h"
#include "construct/pack/genome_groups.h"
#include "construct/pack/record_names.h"
#include "construct/pack/repeated_names.h"
#include "extmem/memory_share.h"
#include "io/file/input_group.h"
#include "io/sequence/genome_reader.h"
#include "util/pacer.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kMostRecords = std::uint64_t{1} << 32;
constexpr MemoryShare kDecoderShare{7, 8};

/// Copies the input files into a draft, with a source for each run of records of one genome.
class GenomeCopier {
 public:
  GenomeCopier(const BuildOptions& options, DraftWriter& writer, RecordOrigins& origins,
               Workspace& workspace, const Progress& progress)
      : options_(options),
        writer_(writer),
        origins_(origins),
        workspace_(workspace),
        pacer_(progress, {0, expected_letters(options.genomes)}) {}

  void copy_all(const std::function<void(const std::string&)>& warn) {
    std::vector<fs::path> paths(options_.genomes.size());
    std::ranges::transform(options_.genomes, paths.begin(), &GenomeFile::path);
    const InputGroup files(paths, workspace_.scratch().directories().front());
    const MemoryLease pipes(workspace_.memory(), files.memory());
    const MemoryLease decoder(workspace_.memory(),
                              kDecoderShare.of(workspace_.memory().available()));
    const InputOptions input{
        .warn = warn, .read_ahead = workspace_.threads() > 1, .decoder_memory = decoder.bytes()};

    for (std::size_t file = 0; file < paths.size(); ++file) {
      const auto reader = open_genome(files.open(paths[file]), options_.alphabet, input);
      while (reader->next_record()) copy_record(*reader, file);
    }
  }

 private:
  std::string_view genome_of(const TextRecordReader& reader, std::size_t file) {
    const std::string& of_file = options_.genomes[file].name;
    if (options_.genome_delimiter == '\0') return of_file;
    const std::string_view genome = genome_in_name(reader.name(), options_.genome_delimiter);
    if (!genome.empty()) return genome;
    if (!std::exchange(has_warned_of_delimiter_, true)) {
      workspace_.monitor().warning(fmt::format(
          "{}: it names no genome before a '{}', so such records get their file's name, here {}",
          reader.place(), options_.genome_delimiter, in_quotes(of_file)));
    }
    return of_file;
  }

  void copy_record(TextRecordReader& reader, std::size_t file) {
    if (writer_.shape().record_count == kMostRecords) refuse_size(reader, kMostRecords, "records");
    if (const std::string_view genome = genome_of(reader, file); genome != genome_) {
      genome_ = genome;
      writer_.begin_source(genome);
    }
    writer_.begin_record(reader.name());
    origins_.add(genome_, reader.name(), file, reader.line());
    for (auto letters = reader.next_letters(); !letters.empty(); letters = reader.next_letters()) {
      append(reader, letters);
    }
    append(reader, {&kSeparator, 1});
  }

  void append(const TextRecordReader& reader, std::string_view characters) {
    const std::uint64_t length = writer_.shape().text_length + characters.size();
    if (length > kMostPositions / (options_.both_strands ? 2 : 1)) {
      refuse_size(reader, kMostPositions, "positions");
    }
    writer_.append(characters);
    pacer_.reach(length);
  }

  [[noreturn]] static void refuse_size(const TextRecordReader& reader, std::uint64_t limit,
                                       std::string_view unit) {
    throw InputError(fmt::format("{}: an index holds at most {} {}; divide the input among several",
                                 reader.place(), format_count(limit), unit));
  }

  const BuildOptions& options_;
  DraftWriter& writer_;
  RecordOrigins& origins_;
  Workspace& workspace_;
  Pacer pacer_;
  std::string genome_;  ///< Of the latest record.
  bool has_warned_of_delimiter_ = false;
};

}  // namespace

std::uint64_t expected_letters(const std::vector<GenomeFile>& genomes) {
  std::uint64_t letters = 0;
  for (const GenomeFile& genome : genomes) {
    std::error_code is_pipe;
    const std::uint64_t bytes = fs::file_size(genome.path, is_pipe);
    const std::string extension = genome.path.extension();
    const bool is_compressed =
        extension.ends_with('z') || extension == ".bz2" || extension == ".zst";
    letters += is_pipe ? 4 * kMiB : bytes * (is_compressed ? 34 : 10) / 10;
  }
  return letters;
}

IndexShape pack_genomes(const BuildOptions& options, const fs::path& directory,
                        Workspace& workspace, const std::function<void(const std::string&)>& warn,
                        const Progress& progress) {
  auto writer =
      std::make_unique<DraftWriter>(directory,
                                    IndexShape{.alphabet = options.alphabet,
                                               .both_strands = options.both_strands,
                                               .genome_per_record = options.genome_per_record},
                                    workspace.memory());
  RecordOrigins origins(options.genomes, workspace);
  GenomeCopier(options, *writer, origins, workspace, part_of(progress, 0, 0.85)).copy_all(warn);
  origins.finish();
  writer->end_forward_strand();

  if (options.genome_delimiter != '\0')
    gather_genomes(writer, workspace, part_of(progress, 0.85, 0.9));
  if (options.rename_duplicates) {
    rename_repeated_records(writer->draft(), workspace, part_of(progress, 0.9, 0.95));
  }
  const bool are_names_shared =
      write_name_hashes(writer->draft(), origins, workspace, part_of(progress, 0.95, 1));
  writer->commit();

  IndexShape shape = writer->shape();
  shape.qualified_names = are_names_shared;
  // Eight to sixteen suffixes to a cell: about one cache line of the suffix array.
  shape.prefix_bits = std::max(bits_for(shape.suffix_count), 5U) - 4;
  return shape;
}

}  // namespace exsa
