#include "construct/pack/pack.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "construct/pack/record_names.h"
#include "io/sequence/genome_reader.h"
#include "text/text_reader.h"
#include "text/text_writer.h"
#include "util/units.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kMostRecords = std::uint64_t{1} << 32;

/// Writes what SpanTable reads.
class SpanTableWriter {
 public:
  SpanTableWriter(const fs::path& entries, const fs::path& names, MemoryBudget& budget)
      : entries_file_(File::create(entries)),
        names_file_(File::create(names)),
        entries_(entries_file_, 8, budget),
        names_(names_file_, 1, budget) {}

  void add(std::uint64_t begin, std::string_view name) {
    entries_.push(begin);
    entries_.push(names_.index());
    for (const char character : name) names_.push(static_cast<unsigned char>(character));
  }

  void commit(std::uint64_t end) {
    add(end, "");
    entries_.flush();
    names_.flush();
    entries_file_.commit();
    names_file_.commit();
  }

 private:
  File entries_file_;
  File names_file_;
  IntegerWriter entries_;
  IntegerWriter names_;
};

class Packer {
 public:
  Packer(const BuildOptions& options, const fs::path& directory, Workspace& workspace)
      : options_(options),
        directory_(directory),
        workspace_(workspace),
        shape_{.alphabet = options.alphabet,
               .both_strands = options.both_strands,
               .genome_per_record = options.genome_per_record,
               .source_count = options.genomes.size()},
        letters_(File::create(part_path(directory, Part::text))),
        breaks_(File::create(part_path(directory, Part::breaks))),
        break_directory_(File::create(part_path(directory, Part::break_directory))),
        text_(LetterCodes::of(options.alphabet), letters_, breaks_, break_directory_,
              workspace.memory()),
        records_(part_path(directory, Part::records), part_path(directory, Part::record_names),
                 workspace.memory()),
        sources_(part_path(directory, Part::sources), part_path(directory, Part::source_names),
                 workspace.memory()),
        names_(workspace, std::max(6 * kMiB, workspace.memory().available() / 8)) {}

  void read_genomes(const std::function<void(const std::string&)>& warn, const Progress& progress) {
    const MemoryLease decoder(workspace_.memory(), workspace_.memory().available() - kMiB);
    const InputOptions input{
        .warn = warn, .read_ahead = workspace_.threads() > 1, .decoder_memory = decoder.bytes()};
    const std::uint64_t expected = expected_letters(options_.genomes);

    for (const GenomeFile& genome : options_.genomes) {
      sources_.add(shape_.record_count, genome.name);
      for (const auto reader = open_genome(InputFile(genome.path), options_.alphabet, input);
           reader->next_record();) {
        read_record(*reader, [&] { progress(std::min(1.0, share(text_.length(), expected))); });
      }
    }
  }

  IndexShape finish() {
    sources_.commit(shape_.record_count);
    records_.commit(text_.length());
    text_.flush();
    shape_.text_length = text_.length();
    const StoredIndex forward = StoredIndex::draft(directory_, shape_);

    File hashes = File::create(part_path(directory_, Part::record_hashes));
    shape_.qualified_names = names_.finish(forward, options_.genomes, hashes);
    if (options_.both_strands) append_mirror_image(forward.text());
    for (File* file : {&hashes, &letters_, &breaks_, &break_directory_}) file->commit();

    shape_.text_length = text_.length();
    shape_.suffix_count = text_.letter_count();
    // Eight to sixteen suffixes to a cell: about one cache line of the suffix array.
    shape_.prefix_bits = std::max(bits_for(shape_.suffix_count), 5U) - 4;
    return shape_;
  }

 private:
  template <class Report>
  void read_record(TextRecordReader& reader, Report report) {
    if (++shape_.record_count > kMostRecords) refuse_size(reader, kMostRecords, "records");
    records_.add(text_.length(), reader.name());
    names_.add(reader.name(), reader.line());
    for (auto letters = reader.next_letters(); !letters.empty(); letters = reader.next_letters()) {
      append(reader, letters);
      if (text_.length() % kMiB < letters.size()) report();
    }
    append(reader, {&kSeparator, 1});
  }

  void append(const TextRecordReader& reader, std::string_view characters) {
    if (text_.length() + characters.size() > kMostPositions / (options_.both_strands ? 2 : 1)) {
      refuse_size(reader, kMostPositions, "positions");
    }
    text_.append(characters);
  }

  [[noreturn]] static void refuse_size(const TextRecordReader& reader, std::uint64_t limit,
                                       std::string_view unit) {
    throw InputError(fmt::format("{}: an index holds at most {} {}; divide the input among several",
                                 reader.place(), format_count(limit), unit));
  }

  /// The reverse complement of all but the last separator, which thus ends both halves.
  void append_mirror_image(const PackedText& forward) {
    constexpr std::uint64_t kPiece = 32 * kKiB;
    TextReader reader(forward, workspace_.memory(), Caching::window(kMiB));
    for (Position end = forward.length - 1; end > 0;) {
      const std::uint64_t count = std::min<std::uint64_t>(end, kPiece);
      end -= count;
      text_.append(reverse_complement(reader.extract(end, count)));
    }
    text_.append({&kSeparator, 1});
    text_.flush();
  }

  const BuildOptions& options_;
  const fs::path& directory_;
  Workspace& workspace_;
  IndexShape shape_;
  File letters_;
  File breaks_;
  File break_directory_;
  TextWriter text_;
  SpanTableWriter records_;
  SpanTableWriter sources_;
  RecordNames names_;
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
  Packer packer(options, directory, workspace);
  packer.read_genomes(warn, progress);
  return packer.finish();
}

}  // namespace exsa
