#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "io/input_options.h"
#include "search/hits/seed_plan.h"
#include "util/monitor.h"
#include "util/setting.h"

namespace exsa {

inline constexpr Setting kIupacSetting{.field = "FindOptions::iupac", .flag = "--iupac"};

/// Looks at each pattern or primer before it is searched for.
class PatternReview {
 public:
  PatternReview(const IndexShape& shape, const SearchRules& rules, Monitor& monitor);

  Content content() const { return rules_.iupac ? Content::iupac_patterns : Content::patterns; }
  /// Throws UsageError for a pattern from the caller that is empty or has a foreign character.
  /// `file_setting` takes the path of a file, which may have been meant.
  void check(const std::string& pattern, std::string_view file_setting) const;
  /// Takes dyes and bonds off a checked pattern from the caller, and warns of the first.
  void drop_labels(std::string& pattern);
  void fold(std::string& pattern) const;

  /// Warns of the first folded pattern that holds a letter which matches nothing, and of the first
  /// that matches nearly everywhere. `subject` names it.
  void warn_of(std::string_view pattern, const std::function<std::string()>& subject);
  /// For ReadBatch::add_cost.
  std::uint64_t cost(std::string_view pattern) const;

 private:
  /// How many letters of the text the character matches.
  unsigned accepted(char character) const;
  bool warn_of_hopeless_letter(std::string_view pattern,
                               const std::function<std::string()>& subject) const;
  double share_of_places(std::string_view pattern) const;

  SearchRules rules_;
  SeedPlan plan_;
  const LetterCodes& codes_;
  std::uint64_t places_;
  unsigned strands_;
  Monitor& monitor_;
  std::size_t telling_length_ = 0;  ///< No pattern with so many plain letters is vague.
  bool has_met_hopeless_letter_ = false;
  bool has_met_label_ = false;
  bool has_met_vague_pattern_ = false;
};

}  // namespace exsa
