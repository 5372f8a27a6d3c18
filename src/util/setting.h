#pragma once

#include <string>
#include <string_view>

namespace exsa {

/// Something that the user can set, for a message that advises it. A program that links the
/// library sets a field, and the user of a command gives a flag; each should read of their own.
///
///     constexpr Setting kIupac{.field = "FindOptions::iupac", .flag = "--iupac"};
///     throw UsageError(fmt::format("{} is for DNA; drop it", kIupac.name()));
struct Setting {
  std::string_view field;
  std::string_view flag;

  std::string_view name() const;
  /// "--memory 64M", or "Resources::memory = 64M".
  std::string with(std::string_view value) const;
};

/// Makes messages speak of flags from now on. A command calls this first, and a library never.
void name_settings_by_flag();
/// Whether they do, for advice that differs by more than a name.
bool settings_are_flags();

inline constexpr Setting kMemorySetting{.field = "Resources::memory", .flag = "--memory"};
inline constexpr Setting kScratchSetting{.field = "Resources::scratch_directories",
                                         .flag = "--tmp"};
inline constexpr Setting kMaxDiskSetting{.field = "max_disk", .flag = "--max-disk"};

}  // namespace exsa
