#include "exsa/extensions.h"

#include <algorithm>
#include <optional>

#include "analysis/extensions/common_extension.h"
#include "analysis/extensions/pair_table.h"
#include "analysis/extensions/place_finder.h"
#include "extmem/memory/plan.h"
#include "util/pacer.h"

namespace exsa {
namespace {

/// A larger batch would save next to no passes over the index.
constexpr MemoryNeed kExtensionBatch{"a batch of pairs", 1, 0, 1024 * kMiB};
constexpr MemoryNeed kExtensionReaders = fixed_need("the readers of the index", 2 * kMiB);
constexpr MemoryNeed kPlaces{"the catalog of records", 1};
constexpr MemoryNeed kExtensionBatches{"the batches", 3};
constexpr std::string_view kExtensionPhase = "lce";

/// Answers what `next` gives until it runs empty. `count` is how many that are, if it is known.
void answer_in_batches(const StoredIndex& index, Workspace& workspace,
                       std::optional<std::uint64_t> count,
                       const std::function<std::optional<ExtensionQuestion>()>& next,
                       const std::function<void(const Extension&)>& visit) {
  const std::uint64_t bytes =
      workspace.buffer_bytes(MemoryPlan(workspace, {kExtensionBatch, kExtensionReaders}).first());
  const Buffer<ExtensionQuestion> room(
      workspace.memory(),
      std::min(count.value_or(kAllOnes), bytes / (sizeof(ExtensionQuestion) + kBytesPerExtension)));
  for (std::uint64_t answered = 0;;) {
    std::size_t filled = 0;
    const Progress progress = [&](double done) {
      const double pairs = static_cast<double>(answered) + done * static_cast<double>(filled);
      workspace.monitor().report(kExtensionPhase,
                                 count ? share(pairs, static_cast<double>(*count)) : kUnknownShare);
    };
    for (Pacer reading([&](double) { progress(0); }, {0, room.size()}); filled < room.size();) {
      const auto question = next();
      if (!question) break;
      room[filled++] = *question;
      reading.reach(filled);
    }
    if (filled == 0) return workspace.monitor().report(kExtensionPhase, 1);
    answer_extensions(index, room.first(filled), workspace, progress);
    for (std::size_t at = 0; at < filled; ++at) {
      visit({.pair = answered + at, .length = room[at].length});
    }
    progress(1);
    answered += filled;
  }
}

}  // namespace

RecordPosition parse_position(const Index& index, std::string_view text) {
  MemoryBudget budget(kMiB);
  PlaceFinder places(index.stored(), budget, 0);
  const RecordPosition place = places.parse(text);
  places.position_of(place);
  return place;
}

void find_extensions(const Index& index, std::span<const PositionPair> pairs,
                     const std::function<void(const Extension&)>& visit,
                     const Resources& resources) {
  Workspace workspace(resources);
  MemoryBudget& budget = workspace.memory();
  PlaceFinder places(index.stored(), budget,
                     MemoryPlan(workspace, {kPlaces, kExtensionBatches}).first());
  auto pair = pairs.begin();
  const auto next = [&]() -> std::optional<ExtensionQuestion> {
    if (pair == pairs.end()) return std::nullopt;
    const auto& [first, second] = *pair++;
    return ExtensionQuestion{places.position_of(first), places.position_of(second)};
  };
  answer_in_batches(index.stored(), workspace, pairs.size(), next, visit);
}

void find_extensions(const Index& index, const std::filesystem::path& table,
                     const std::function<void(const Extension&)>& visit,
                     const Resources& resources) {
  Workspace workspace(resources);
  MemoryBudget& budget = workspace.memory();
  const MemoryLease decoder(budget, decoder_share_of(workspace.memory_limit()));
  PlaceFinder places(index.stored(), budget,
                     MemoryPlan(workspace, {kPlaces, kExtensionBatches}).first());
  PairTable pairs(table,
                  {.warn = [&](const std::string& oddity) { workspace.monitor().warning(oddity); },
                   .decoder_memory = decoder.bytes()},
                  places);
  answer_in_batches(
      index.stored(), workspace, std::nullopt, [&] { return pairs.next(); }, visit);
}

}  // namespace exsa
