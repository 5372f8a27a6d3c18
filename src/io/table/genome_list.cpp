#include "io/table/genome_list.h"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <system_error>
#include <utility>

#include "io/lines/line_reader.h"
#include "io/sequence/record_reader.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

/// Drops the blanks and quotes that spreadsheets and file managers put around a field.
std::string_view bare(std::string_view field) {
  field = trimmed(field);
  const bool is_quoted = field.size() >= 2 && field.front() == field.back() &&
                         (field.front() == '"' || field.front() == '\'');
  return is_quoted ? field.substr(1, field.size() - 2) : field;
}

std::optional<fs::path> locate(std::string_view field, const fs::path& list) {
  if (field.empty() || field.find('\0') != std::string_view::npos) return std::nullopt;
  if (field == "-") return fs::path(field);
  for (const fs::path& candidate : {fs::path(field), list.parent_path() / field}) {
    std::error_code error;
    // A file that is out of reach counts: opening it gives the better message.
    if (fs::exists(candidate, error) || error == std::errc::permission_denied) return candidate;
  }
  return std::nullopt;
}

/// Whether the text holds a directory or an extension.
bool looks_like_path(std::string_view text) {
  const auto starts_extension = [](char dot, unsigned char next) {
    return dot == '.' && std::isalpha(next) != 0;
  };
  return text.find_first_of("/\\") != std::string_view::npos ||
         std::adjacent_find(text.begin(), text.end(), starts_extension) != text.end();
}

/// Paths can hold any separator, so the reading that names a real file is the one that is meant.
std::optional<GenomeListEntry> parse_entry(std::string_view line, const fs::path& list) {
  if (auto path = locate(bare(line), list)) return GenomeListEntry{.path = std::move(*path)};
  for (const char separator : {'\t', ',', ';', ' '}) {
    const bool is_quoted = line.starts_with('"');
    const std::size_t end = line.find(separator, is_quoted ? line.find('"', 1) : 0);
    if (end == std::string_view::npos) continue;
    const std::string_view name = bare(line.substr(0, end));
    const std::string_view rest = bare(line.substr(end + 1));
    // Two paths on a line, or a missing path that holds a space, must not pass for name and path.
    const bool name_is_path =
        name.find('/') != std::string_view::npos || sequence_file_stem(name) != name;
    if (separator == ' ' && name_is_path) continue;
    if (auto path = locate(rest, list)) return GenomeListEntry{std::string(name), std::move(*path)};
  }
  return std::nullopt;
}

/// Whether a line that names no file is a title or column heading, and not a mistyped path.
bool is_heading(std::string_view line) {
  if (looks_like_path(line)) return false;
  // Any other lone word could be a file without an extension.
  const std::string word(bare(line));
  return line.find_first_of(" \t,;") != std::string_view::npos ||
         ::strcasecmp(word.c_str(), "path") == 0 || ::strcasecmp(word.c_str(), "file") == 0;
}

void check_name(LineReader& lines, std::string_view name) {
  if (name.size() > kLongestName) {
    lines.refuse(fmt::format("the name is longer than {} bytes; shorten it", kLongestName));
  }
  if (!is_utf8(name)) lines.refuse("the name is in an unknown code page; save the list as UTF-8");
  if (std::any_of(name.begin(), name.end(), is_control)) {
    lines.refuse(fmt::format("the name {} holds a control character; remove it", in_quotes(name)));
  }
}

}  // namespace

std::vector<GenomeListEntry> read_genome_list(const fs::path& path, InputOptions options) {
  const auto warn = options.warn;
  LineReader lines(path, std::move(options));
  std::vector<GenomeListEntry> entries;
  bool has_heading = false;
  for (std::string text; lines.next(text);) {
    // Spreadsheets pad rows with empty fields.
    const std::string_view line =
        trimmed(std::string_view(text).substr(0, text.find_last_not_of(" \t,;") + 1));
    if (line.empty() || line.starts_with('#') || line.starts_with(';')) continue;
    if (auto entry = parse_entry(line, path)) {
      check_name(lines, entry->name);
      entries.push_back(std::move(*entry));
    } else if (entries.empty() && line.starts_with('>')) {
      lines.refuse("this looks like FASTA, not a list of files; give it without --list");
    } else if (!entries.empty() || !is_heading(line)) {
      lines.refuse(fmt::format(
          "{} names no existing file; give a path, or a name, a tab and a path", in_quotes(line)));
    } else if (!std::exchange(has_heading, true) && warn) {
      warn(fmt::format("{}: skipped {} as a heading", lines.place(), in_quotes(line)));
    }
  }
  if (entries.empty()) {
    lines.refuse("the list ends without naming a file; give a path on each line");
  }
  return entries;
}

}  // namespace exsa
