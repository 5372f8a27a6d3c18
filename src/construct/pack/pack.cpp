#include "construct/pack/pack.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "construct/pack/draft_writer.h"
#include "construct/pack/genome_groups.h"
#include "construct/pack/input_index.h"
#include "construct/pack/input_reading.h"
#include "construct/pack/record_names.h"
#include "construct/pack/repeated_names.h"
#include "index/catalog.h"
#include "io/file/input_file.h"
#include "util/pacer.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::uint64_t kMostRecords = std::uint64_t{1} << 32;

/// Copies the input into a draft, with a source for each run of records of one genome.
class GenomeCopier final : public InputSink {
 public:
  GenomeCopier(const BuildOptions& options, DraftWriter& writer, RecordOrigins& origins,
               Monitor& monitor, const Progress& progress)
      : options_(options),
        writer_(writer),
        origins_(origins),
        monitor_(monitor),
        pacer_(progress, {0, expected_letters(options.genomes)}) {}

  void begin_record(const RecordStart& record) override {
    file_ = record.file;
    line_ = record.line;
    name_ = record.name;
    if (writer_.shape().record_count == kMostRecords) refuse_size(kMostRecords, "records");
    const char delimiter = options_.genome_delimiter;
    if (delimiter != '\0' && genome_in_name(record.name, delimiter).empty() &&
        !std::exchange(has_warned_of_delimiter_, true)) {
      warn(fmt::format(
          "{}: it names no genome before a '{}', so such records get their file's name, here {}",
          place(), delimiter, in_quotes(record.genome)));
    }
    if (record.genome != genome_) {
      genome_ = record.genome;
      writer_.begin_source(genome_);
    }
    writer_.begin_record(record.name);
    origins_.add(genome_, record.name, record.file, record.line);
  }

  void add_letters(const std::uint64_t* words, std::uint64_t count) override {
    admit(count);
    writer_.text().add_letters(words, count);
  }
  void add_breaks(char character, std::uint64_t count) override {
    admit(count);
    writer_.text().add_breaks(character, count);
  }
  void warn(const std::string& message) override { monitor_.warning(message); }

 private:
  void admit(std::uint64_t positions) {
    const std::uint64_t length = writer_.text().length() + positions;
    if (length > kMostPositions / (options_.both_strands ? 2 : 1)) {
      refuse_size(kMostPositions, "positions");
    }
    pacer_.reach(length);
  }

  std::string place() const {
    return fmt::format("{}:{}: record {}", input_label(options_.genomes[file_].path), line_,
                       in_quotes(name_));
  }

  [[noreturn]] void refuse_size(std::uint64_t limit, std::string_view unit) const {
    throw InputError(fmt::format("{}: an index holds at most {} {}; divide the input among several",
                                 place(), format_count(limit), unit));
  }

  const BuildOptions& options_;
  DraftWriter& writer_;
  RecordOrigins& origins_;
  Monitor& monitor_;
  Pacer pacer_;
  // Of the latest record.
  std::size_t file_ = 0;
  std::uint64_t line_ = 0;
  std::string name_;
  std::string genome_;
  bool has_warned_of_delimiter_ = false;
};

// One record can change the names of all, and then BED or BAM files that were made with the earlier
// names no longer fit.

void warn_of_qualified_names(const StoredIndex& draft, const NamesakeRecords& namesakes,
                             Workspace& workspace) {
  Catalog catalog(draft, workspace.memory());
  SpanTable sources(draft.file(Part::sources), draft.file(Part::source_names), workspace.memory(),
                    Caching::random(0));
  const std::string name = catalog.record_name(namesakes.first);
  const std::string first = sources.name(catalog.source_of(namesakes.first));
  workspace.monitor().warning(fmt::format(
      "{} and {} both have a record {}, so output names all records with their genome, as in {}; "
      "to keep the plain names, make them differ",
      in_quotes(first), in_quotes(sources.name(catalog.source_of(namesakes.second))),
      in_quotes(name), in_quotes(first + '#' + name)));
}

void warn_of_plain_names(const BuildOptions& options, Monitor& monitor) {
  const auto qualified = std::ranges::find_if(options.genomes, [](const GenomeFile& input) {
    return is_index(input) && StoredIndex::open(input.path).shape().qualified_names;
  });
  if (qualified == options.genomes.end()) return;
  monitor.warning(
      fmt::format("{}: its records lose the genome# before their names in output, as no two "
                  "genomes share a record name any more",
                  qualified->path.string()));
}

}  // namespace

IndexShape pack_genomes(const BuildOptions& options, const std::filesystem::path& directory,
                        Workspace& workspace, const Progress& progress) {
  auto writer =
      std::make_unique<DraftWriter>(directory,
                                    IndexShape{.alphabet = options.alphabet,
                                               .both_strands = options.both_strands,
                                               .genome_per_record = options.genome_per_record},
                                    workspace.memory());
  RecordOrigins origins(options.genomes, workspace);
  GenomeCopier copier(options, *writer, origins, workspace.monitor(), part_of(progress, 0, 0.85));
  read_genomes(options, copier, workspace);
  origins.finish();
  writer->end_forward_strand();

  if (options.genome_delimiter != '\0')
    gather_genomes(writer, workspace, part_of(progress, 0.85, 0.9));
  if (options.rename_duplicates) {
    rename_repeated_records(writer->draft(), workspace, part_of(progress, 0.9, 0.95));
  }
  const std::optional namesakes =
      write_name_hashes(writer->draft(), origins, workspace, part_of(progress, 0.95, 1));
  if (namesakes) {
    warn_of_qualified_names(writer->draft(), *namesakes, workspace);
  } else {
    warn_of_plain_names(options, workspace.monitor());
  }
  writer->commit();

  IndexShape shape = writer->shape();
  shape.qualified_names = namesakes.has_value();
  // Eight to sixteen suffixes to a slot: about one cache line of the suffix array.
  shape.prefix_bits = std::max(bits_for(shape.suffix_count), 5U) - 4;
  return shape;
}

}  // namespace exsa
