#include "analysis/matches/genome_choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "exsa/error.h"
#include "util/user_text.h"

namespace exsa {

GenomeChoice::GenomeChoice(const StoredIndex& index, MemoryBudget& budget,
                           std::span<const std::string> members,
                           std::span<const std::string> forbidden)
    : map_(index, budget),
      ignores_some_(!members.empty()),
      member_count_(index.shape().genome_count()) {
  if (members.empty() && forbidden.empty()) return;
  roles_ = Buffer<Role>(budget, index.shape().genome_count());
  std::ranges::fill(roles_, members.empty() ? Role::member : Role::ignored);
  Catalog catalog(index, budget);
  for (const std::string& name : forbidden) roles_[catalog.find_genome(name)] = Role::forbidden;
  for (const std::string& name : members) {
    Role& role = roles_[catalog.find_genome(name)];
    if (role == Role::forbidden) {
      throw UsageError(fmt::format("{} is in both {} and {}; drop it from one", in_quotes(name),
                                   kGenomesSetting.name(), kAbsentFromSetting.name()));
    }
    role = Role::member;
  }
  member_count_ = std::ranges::count(roles_, Role::member);
}

void GenomeChoice::require_two(std::string_view query, const StoredIndex& index,
                               std::string_view alternative) const {
  constexpr Setting kPerRecord{.field = "BuildOptions::genome_per_record",
                               .flag = "--genome-per-record"};
  if (index.shape().genome_count() < 2) {
    throw UsageError(fmt::format(
        "{}: {} needs two or more genomes, and this index has one; build another from several "
        "files, or from several records with {}{}{}",
        index.directory().string(), query, kPerRecord.name(),
        alternative.empty() ? "" : ", or use ", alternative));
  }
  if (member_count_ < 2) {
    throw UsageError(fmt::format("{} needs two or more genomes, and {} leaves {}; {}", query,
                                 (ignores_some_ ? kGenomesSetting : kAbsentFromSetting).name(),
                                 member_count_, ignores_some_ ? "name more" : "name fewer"));
  }
}

}  // namespace exsa
