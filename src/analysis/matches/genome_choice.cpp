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

}  // namespace exsa
