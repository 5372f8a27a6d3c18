#include "construct/rank/names.h"

#include <atomic>

namespace exsa {

void Namer::finish(NameCounts& counts) {
  end_group();
  writer_.finish();
  std::atomic_ref(counts.tied) += tied_;
  std::atomic_ref(counts.tied_names) += tied_names_;
}

void write_names(Scatter& entries, const NameCounts& counts, const NameString* old,
                 const File& file, MemoryBudget& budget) {
  entries.drain(Scatter::Order::any,
                [&](std::uint64_t index, std::span<const std::uint64_t> values) {
                  IntegerWriter writer(file, counts.entry_bytes(), budget, index);
                  if (old == nullptr) {
                    writer.append(values);
                  } else {
                    IntegerReader old_entries = old->read(budget);
                    for (const std::uint64_t value : values) {
                      const std::uint64_t old_entry = old_entries[index++];
                      writer.push(value == Scatter::kUnset ? old_entry : value);
                    }
                  }
                  writer.flush();
                });
}

}  // namespace exsa
