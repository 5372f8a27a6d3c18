#pragma once

#include <cstdint>

#include "extmem/containers/integer_file.h"
#include "extmem/distribute/scatter.h"

namespace exsa {

struct NameCounts {
  std::uint64_t length = 0;
  std::uint64_t limit = 0;       ///< All names are less. At first, this is the length.
  std::uint64_t tied = 0;        ///< The symbols that are not marked as unique.
  std::uint64_t tied_names = 0;  ///< The distinct names among those.

  unsigned entry_bytes() const { return bytes_for(2 * limit); }
};

/// A string of integer names in a file. A name is the number of symbols that are known to be less,
/// so a unique name is already the rank of its suffix. The last name is unique.
struct NameString : NameCounts {
  DataFile file;

  static constexpr std::uint64_t encode(std::uint64_t name, bool unique) {
    return name << 1 | std::uint64_t{unique};
  }
  static constexpr std::uint64_t name_of(std::uint64_t entry) { return entry >> 1; }
  static constexpr bool is_unique(std::uint64_t entry) { return (entry & 1) != 0; }

  IntegerReader read(MemoryBudget& budget) const {
    return {file, entry_bytes(), budget, Caching::sequential()};
  }
};

/// Gives names to one thread's sorted symbols, and sends them back to their places in the string.
class Namer {
 public:
  Namer(Scatter& names, std::uint64_t memory) : writer_(names, memory) {}

  /// Begins a group of equal symbols. `old_entry` is what the string has for them, if anything.
  void begin_group(std::uint64_t index, std::uint64_t name, bool may_be_unique,
                   std::uint64_t old_entry = Scatter::kUnset) {
    end_group();
    first_ = index;
    size_ = 1;
    entry_ = NameString::encode(name, false);
    may_be_unique_ = may_be_unique;
    old_entry_ = old_entry;
  }
  void add_to_group(std::uint64_t index) {
    ++size_;
    if (entry_ != old_entry_) writer_.assign(index, entry_);
  }
  /// Adds this thread's part to the counts of tied symbols.
  void finish(NameCounts& counts);

 private:
  void end_group() {
    if (size_ == 0) return;
    const bool is_unique = may_be_unique_ && size_ == 1;
    writer_.assign(first_, entry_ | std::uint64_t{is_unique});
    tied_ += is_unique ? 0 : size_;
    tied_names_ += is_unique ? 0 : 1;
  }

  Scatter::Writer writer_;
  std::uint64_t first_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t entry_ = 0;
  std::uint64_t old_entry_ = 0;
  bool may_be_unique_ = false;
  std::uint64_t tied_ = 0;
  std::uint64_t tied_names_ = 0;
};

/// Writes the string that Namers have filled. What they left out comes from `old`, which may be
/// null.
void write_names(Scatter& entries, const NameCounts& counts, const NameString* old,
                 const File& file, MemoryBudget& budget);

}  // namespace exsa
