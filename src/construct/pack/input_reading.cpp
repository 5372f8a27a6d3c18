#include "construct/pack/input_reading.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "construct/pack/genome_files.h"
#include "construct/pack/genome_groups.h"
#include "construct/pack/input_index.h"
#include "extmem/memory/plan.h"
#include "io/compression/decompression.h"
#include "io/file/input_group.h"
#include "io/sequence/genome_reader.h"
#include "text/packed_text.h"
#include "util/tasks.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// A reader with its gzip decoder, and the blocks of its Feeder.
constexpr std::uint64_t kReaderBytes = 2 * kMiB;
static_assert(kInputIndexMemory + 2 * PackedQueue::kBlockBytes <= kReaderBytes);

bool can_be_read_together(const BuildOptions& options, const InputGroup& files) {
  return are_regular_files(options.genomes) &&
         std::ranges::all_of(options.genomes, [&](const GenomeFile& genome) {
           return is_index(genome) || !needs_large_decoder(files.open(genome.path).container());
         });
}

void copy_records(TextRecordReader& reader, std::size_t file, const BuildOptions& options,
                  InputSink& sink) {
  const LetterCodes& codes = LetterCodes::of(options.alphabet);
  while (reader.next_record()) {
    sink.begin_record(
        {.file = file,
         .line = reader.line(),
         .genome = genome_of_record(reader.name(), options.genomes[file].name, options),
         .name = reader.name()});
    for (auto letters = reader.next_letters(); !letters.empty(); letters = reader.next_letters()) {
      pack_characters(letters, codes, sink);
    }
    sink.add_breaks(kSeparator, 1);
  }
}

}  // namespace

std::uint64_t expected_letters(std::span<const GenomeFile> genomes) {
  std::uint64_t letters = 0;
  for (const GenomeFile& genome : genomes) {
    if (is_index(genome)) {
      letters += StoredIndex::open(genome.path).shape().forward_length();
      continue;
    }
    std::error_code is_pipe;
    const std::uint64_t bytes = fs::file_size(genome.path, is_pipe);
    const std::string extension = genome.path.extension();
    const bool is_compressed =
        extension.ends_with('z') || extension == ".bz2" || extension == ".zst";
    letters += is_pipe ? 4 * kMiB : bytes * (is_compressed ? 34 : 10) / 10;
  }
  return letters;
}

void read_genomes(const BuildOptions& options, InputSink& sink, Workspace& workspace) {
  MemoryBudget& budget = workspace.memory();
  std::vector<fs::path> possible_pipes;
  for (const GenomeFile& genome : options.genomes) {
    if (!is_regular_input(genome)) possible_pipes.push_back(genome.path);
  }
  const InputGroup files(possible_pipes, workspace.scratch().directories().front());
  const MemoryLease pipes(budget, files.memory());

  constexpr MemoryNeed kReadAhead{"the text that is read ahead", 7};
  constexpr MemoryNeed kReader = thread_need("a reader", kReaderBytes, 8);
  const bool is_shared = workspace.threads() > 1 && can_be_read_together(options, files);
  const MemoryPlan plan(workspace, {kReadAhead, kReader, {"the draft", 1}}, is_shared ? ~0U : 1);
  const unsigned threads = plan.threads();
  // A lone reader reads nothing ahead, so its decoder can have that memory.
  const std::uint64_t for_queue = threads == 1 ? 0 : plan[kReadAhead];
  const MemoryLease readers(budget, threads * plan[kReader] + plan[kReadAhead] - for_queue);
  PackedQueue queue(sink, LetterCodes::of(options.alphabet).bits(), for_queue, budget);
  const std::uint64_t fair_letters = expected_letters(options.genomes) / threads;
  run_tasks(threads, options.genomes.size(), [&](TaskQueue& tasks) {
    while (const auto file = tasks.next()) {
      PackedQueue::Feeder feeder(queue, *file);
      std::exception_ptr error;
      try {
        if (is_index(options.genomes[*file])) {
          copy_index(options, *file, feeder);
        } else {
          const bool leaves_threads_idle =
              threads == 1 || expected_letters({&options.genomes[*file], 1}) >= fair_letters;
          const auto reader =
              open_genome(files.open(options.genomes[*file].path), options.alphabet,
                          {.warn = [&](const std::string& message) { feeder.warn(message); },
                           .read_ahead = workspace.threads() > 1 && leaves_threads_idle,
                           .decoder_memory = readers.bytes() / threads});
          copy_records(*reader, *file, options, feeder);
        }
      } catch (...) {
        error = std::current_exception();
      }
      feeder.finish(error);
    }
  });
}

}  // namespace exsa
