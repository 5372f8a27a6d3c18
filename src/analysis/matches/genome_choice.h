#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "analysis/scan/genome_map.h"
#include "util/setting.h"

namespace exsa {

inline constexpr Setting kGenomesSetting{.field = "options.genomes", .flag = "--genomes"};
inline constexpr Setting kAbsentFromSetting{.field = "options.absent_from",
                                            .flag = "--absent-from"};

/// The part that each genome plays in a query. Threads can share it.
///
/// Memory: a GenomeMap, and a byte a genome if any is named.
class GenomeChoice {
 public:
  enum class Role : std::uint8_t { ignored, member, forbidden };

  /// With no `members`, all that are not forbidden are members. Throws UsageError for an unknown
  /// name, or one that is on both lists.
  GenomeChoice(const StoredIndex& index, MemoryBudget& budget, std::span<const std::string> members,
               std::span<const std::string> forbidden = {});

  /// Throws UsageError, in the name of `query`, unless there are two or more members. If the index
  /// has but one genome, the message also offers `alternative`.
  void require_two(std::string_view query, const StoredIndex& index,
                   std::string_view alternative = {}) const;

  std::uint64_t member_count() const { return member_count_; }
  std::uint64_t genome_at(Position position) const { return map_.genome_at(position); }
  Role role(std::uint64_t genome) const {
    return roles_.size() == 0 ? Role::member : roles_[genome];
  }
  bool ignores(Position position) const {
    return ignores_some_ && roles_[genome_at(position)] == Role::ignored;
  }

 private:
  GenomeMap map_;
  Buffer<Role> roles_;
  bool ignores_some_;
  std::uint64_t member_count_;
};

}  // namespace exsa
