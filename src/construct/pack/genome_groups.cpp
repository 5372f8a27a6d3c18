#include "construct/pack/genome_groups.h"

#include <algorithm>

#include "construct/pack/name_item.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/catalog.h"
#include "text/text_reader.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// A run of records of one genome, which is a source of the draft.
struct GenomePiece {
  std::uint64_t first_of_genome;
  std::uint64_t source;
};

/// Returns whether any genome has several pieces.
bool list_pieces(SpanTable& sources, std::uint64_t count, Sorter<GenomePiece>& pieces,
                 Workspace& workspace, std::uint64_t memory) {
  Sorter<NameItem> names(workspace, memory, kNameItemBits);
  for (std::uint64_t source = 0; source < count; ++source) {
    names.push(NameItem::of(sources.name(source), 0, source));
  }
  std::uint64_t genomes = 0;
  for (names.sort(); !names.empty(); ++genomes) {
    for (const NameItem first = *names; !names.empty() && names->has_name_of(first); ++names) {
      pieces.push({.first_of_genome = first.number, .source = names->number});
    }
  }
  return genomes < count;
}

void copy_letters(Span letters, TextReader& text, DraftWriter& writer, Pacer& pacer) {
  constexpr std::uint64_t kPiece = 32 * kKiB;
  for (std::uint64_t at = letters.begin; at < letters.end; at += kPiece) {
    writer.text().append(text.extract(at, std::min(kPiece, letters.end - at)));
    pacer.reach(writer.text().length());
  }
}

}  // namespace

std::string_view genome_in_name(std::string_view record_name, char delimiter) {
  const std::size_t end = record_name.rfind(delimiter);
  return record_name.substr(0, end == std::string_view::npos ? 0 : end);
}

std::string_view genome_of_record(std::string_view record_name, std::string_view otherwise,
                                  const BuildOptions& options) {
  if (options.genome_delimiter == '\0') return otherwise;
  const std::string_view named = genome_in_name(record_name, options.genome_delimiter);
  return named.empty() ? otherwise : named;
}

void gather_genomes(std::unique_ptr<DraftWriter>& writer, Workspace& workspace,
                    const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  constexpr MemoryNeed kSorters{"two sorters", 8};
  constexpr MemoryNeed kCaches{"the caches of five files", 5};
  const MemoryPlan plan(workspace, {kSorters, kCaches, {"the new draft", 3}});
  const std::uint64_t sort_memory = plan[kSorters] / 2;
  const Caching caching = Caching::random(plan[kCaches] / 5);
  const StoredIndex draft = writer->draft();
  SpanTable sources(draft.file(Part::sources), draft.file(Part::source_names), budget, caching);
  Sorter<GenomePiece> pieces(workspace, sort_memory, {32, 32});
  if (!list_pieces(sources, draft.shape().source_count, pieces, workspace, sort_memory)) return;

  writer.reset();
  writer = std::make_unique<DraftWriter>(draft.directory(), draft.shape(), budget);
  SpanTable records(draft.file(Part::records), draft.file(Part::record_names), budget, caching);
  TextReader text(draft.text(), budget, caching);
  Pacer pacer(progress, {0, draft.shape().text_length});
  for (pieces.sort(); !pieces.empty(); ++pieces) {
    if (pieces->source == pieces->first_of_genome)
      writer->begin_source(sources.name(pieces->source));
    const Span piece = sources.span(pieces->source);
    for (std::uint64_t record = piece.begin; record < piece.end; ++record) {
      writer->begin_record(records.name(record));
      copy_letters(records.span(record), text, *writer, pacer);
    }
  }
  writer->end_forward_strand();
}

}  // namespace exsa
