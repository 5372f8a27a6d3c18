#include "construct/pack/input_index.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "construct/job/settings.h"
#include "construct/pack/genome_groups.h"
#include "construct/pack/name_item.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/catalog.h"
#include "text/text_reader.h"
#include "util/nearest_names.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr Setting kInputAlphabetSetting{.field = "BuildOptions::alphabet", .flag = "--alphabet"};
constexpr Setting kDropSetting{.field = "BuildOptions::drop", .flag = "--drop"};

/// The genomes of an input index that the new one keeps.
class InputIndex {
 public:
  InputIndex(const std::filesystem::path& path, const BuildOptions& options)
      : options_(options),
        index_(StoredIndex::open(path)),
        catalog_(index_, budget_, kInputIndexMemory / 3),
        sources_(index_.file(Part::sources), index_.file(Part::source_names), budget_,
                 Caching::random(64 * kKiB)) {
    for (const std::string& name : options.drop) {
      try {
        dropped_.insert(catalog_.find_genome(name));
        dropped_names_.insert(name);
      } catch (const UsageError&) {
        // Another input may have it.
      }
    }
  }

  const IndexShape& shape() const { return index_.shape(); }
  Catalog& catalog() { return catalog_; }
  const std::set<std::string>& dropped_names() const { return dropped_names_; }

  /// Calls `visit(source, records)` for each kept genome, with the name of its source in the new
  /// index. That is its own name, unless each record is a genome in both indexes.
  template <class Visitor>
  void for_each_genome(Visitor&& visit) {
    for (std::uint64_t genome = 0; genome < shape().genome_count(); ++genome) {
      if (dropped_.contains(genome)) continue;
      const Span records = catalog_.genome_records(genome);
      visit(options_.genome_per_record ? sources_.name(sources_.row_of(records.begin))
                                       : catalog_.genome_name(genome),
            records);
    }
  }

  void copy(std::size_t file, InputSink& sink) {
    constexpr std::uint64_t kPiece = 32 * kKiB;
    TextReader text(index_.text(), budget_, Caching::sequential());
    for_each_genome([&](const std::string& source, Span records) {
      for (std::uint64_t record = records.begin; record < records.end; ++record) {
        const std::string name = catalog_.record_name(record);
        // In a message, the record's number stands for its line.
        sink.begin_record({file, record + 1, genome_of_record(name, source, options_), name});
        const Span letters = catalog_.record(record);
        for (Position at = letters.begin; at < letters.end; at += kPiece) {
          pack_characters(text.extract(at, std::min(kPiece, letters.end - at)), text.codes(), sink);
        }
        sink.add_breaks(kSeparator, 1);
      }
    });
  }

 private:
  const BuildOptions& options_;
  MemoryBudget budget_{kInputIndexMemory};
  StoredIndex index_;
  Catalog catalog_;
  SpanTable sources_;
  std::set<std::uint64_t> dropped_;
  std::set<std::string> dropped_names_;
};

void check_kind(const GenomeFile& input, const IndexShape& shape, const BuildOptions& options,
                Monitor& monitor) {
  if (shape.alphabet != options.alphabet) {
    throw UsageError(fmt::format(
        "{}: this index holds {}, but the new one is of {}; leave it out, or give {}",
        input.path.string(), alphabet_name(shape.alphabet), alphabet_name(options.alphabet),
        kInputAlphabetSetting.with(alphabet_name(shape.alphabet))));
  }
  if (shape.both_strands && !options.both_strands) {
    monitor.warning(fmt::format(
        "{}: this index has both strands, but the new one will not; to keep them, add {}",
        input.path.string(), kTwoStrandsSetting.name()));
  }
}

[[noreturn]] void refuse_unknown_genome(const std::string& name, const BuildOptions& options) {
  NearestNames nearest(name);
  for (const GenomeFile& input : options.genomes) {
    if (!is_index(input)) {
      nearest.consider(input.name);
      continue;
    }
    InputIndex index(input.path, options);
    for (std::uint64_t genome = 0; genome < index.shape().genome_count(); ++genome) {
      nearest.consider(index.catalog().genome_name(genome));
    }
  }
  throw UsageError(fmt::format("{} names {}, but no input has such a genome; did you mean {}?",
                               kDropSetting.name(), in_quotes(name), nearest.list()));
}

/// Calls `visit(name)` for each source that an input gives the new index.
void for_each_source(const GenomeFile& input, const BuildOptions& options,
                     const std::function<void(const std::string&)>& visit) {
  if (!is_index(input)) return visit(input.name);
  std::optional<std::string> latest;
  InputIndex(input.path, options).for_each_genome([&](const std::string& source, Span) {
    if (source != latest) visit(*(latest = source));
  });
}

bool is_file_among(const GenomeFile& input, const std::set<std::string>& names) {
  return names.contains(input.name) && !is_index(input);
}

void check_names(const BuildOptions& options, const std::set<std::string>& dropped_files,
                 Workspace& workspace) {
  const std::vector<GenomeFile>& inputs = options.genomes;
  Sorter<NameItem> names(workspace,
                         MemoryPlan(workspace, {{"the names", 1}, {"the inputs", 3}}).first(),
                         kNameItemBits);
  for (std::size_t file = 0; file < inputs.size(); ++file) {
    if (is_file_among(inputs[file], dropped_files)) continue;
    for_each_source(inputs[file], options,
                    [&](const std::string& name) { names.push(NameItem::of(name, 0, file)); });
  }
  if (names.size() == 0) {
    throw UsageError(
        fmt::format("{} leaves nothing to index; keep at least one genome", kDropSetting.name()));
  }
  for (names.sort(); !names.empty();) {
    const NameItem first = *names;
    ++names;
    if (names.empty() || !names->has_name_of(first)) continue;
    const GenomeFile& one = inputs[first.number];
    const GenomeFile& other = inputs[names->number];
    for_each_source(one, options, [&](const std::string& name) {
      if (!NameItem::of(name, 0, 0).has_name_of(first)) return;
      throw InputError(fmt::format(
          "{} and {} both have a genome {}; {}", one.path.string(), other.path.string(),
          in_quotes(name),
          is_index(one) && is_index(other)
              ? fmt::format("first build one of them again with {}", kDropSetting.with(name))
              : fmt::format("rename the file, or let it replace that genome with {}",
                            kDropSetting.with(name))));
    });
  }
}

}  // namespace

bool is_index(const GenomeFile& input) {
  std::error_code is_unreadable;
  return input.path != "-" && std::filesystem::exists(input.path / kManifestName, is_unreadable);
}

std::set<std::string> review_inputs(const BuildOptions& options, Workspace& workspace) {
  const std::vector<GenomeFile>& inputs = options.genomes;
  if (options.drop.empty() && std::ranges::none_of(inputs, is_index)) return {};
  const MemoryLease lease(workspace.memory(), kInputIndexMemory);

  std::set<std::string> left_to_drop(options.drop.begin(), options.drop.end());
  for (const GenomeFile& input : inputs) {
    if (!is_index(input)) continue;
    const InputIndex index(input.path, options);
    check_kind(input, index.shape(), options, workspace.monitor());
    for (const std::string& name : index.dropped_names()) left_to_drop.erase(name);
  }
  // A file stays if an index has a genome of its name too, so that it can replace that genome.
  for (const std::string& name : left_to_drop) {
    const auto is_named = [&](const GenomeFile& input) {
      return input.name == name && !is_index(input);
    };
    if (std::ranges::none_of(inputs, is_named)) refuse_unknown_genome(name, options);
  }
  check_names(options, left_to_drop, workspace);
  return left_to_drop;
}

void remove_inputs(std::vector<GenomeFile>& inputs, const std::set<std::string>& names) {
  std::erase_if(inputs, [&](const GenomeFile& input) { return is_file_among(input, names); });
}

void copy_index(const BuildOptions& options, std::size_t file, InputSink& sink) {
  InputIndex(options.genomes[file].path, options).copy(file, sink);
}

}  // namespace exsa
