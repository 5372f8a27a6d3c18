#include "io/table/genome_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>

#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

namespace fs = std::filesystem;

enum GenomeColumn { kGenomeName, kGenomePath };

std::optional<fs::path> locate(std::string_view cell, const fs::path& list) {
  if (cell.find('\0') != std::string_view::npos) return std::nullopt;
  if (cell == "-") return fs::path(cell);
  for (const fs::path& candidate : {fs::path(cell), list.parent_path() / cell}) {
    std::error_code error;
    // A file that is out of reach counts: opening it gives the better message.
    if (fs::exists(candidate, error) || error == std::errc::permission_denied) return candidate;
  }
  return std::nullopt;
}

Fit fit_as_path(std::string_view cell, const fs::path& list) {
  const std::optional<fs::path> path = locate(cell, list);
  if (!path) {
    const bool is_meant = cell.find('/') != cell.npos || sequence_file_stem(cell) != cell;
    return is_meant ? Fit::flawed : Fit::no;
  }
  // A dash may mark an empty cell, and a directory or a stray file may share a genome's name.
  std::error_code ignored;
  const bool is_bare_word = cell.find_first_of("./ ,;|") == cell.npos;
  return is_bare_word || fs::is_directory(*path, ignored) ? Fit::barely : Fit::well;
}

/// Whether a line that names no file is a title, and not a mistyped path.
bool may_be_list_title(std::string_view line) {
  const auto starts_extension = [](char dot, char next) {
    return dot == '.' && (is_upper(next) || is_lower(next));
  };
  // A lone word could be a file without an extension.
  return line.find_first_of("/\\") == line.npos && !line.starts_with('>') && !line.ends_with('-') &&
         std::ranges::adjacent_find(line, starts_extension) == line.end() &&
         (line.find_first_of(" \t,;") != line.npos || line.starts_with("sep="));
}

std::string describe_missing_file(std::string_view cell) {
  if (cell.starts_with('>')) {
    return fmt::format("this looks like FASTA, not a list of files; give it {}",
                       settings_are_flags() ? "without --list" : "as a genome");
  }
  return fmt::format("{} names no existing file; correct the path", in_quotes(cell));
}

TableFormat genome_list_format(const fs::path& list) {
  return {.columns = {{{"name", "genome", "strain", "sample", "id", "label", "isolate",
                        "genome name", "strain name", "sample name", "isolate name", "sample id"}},
                      {{"path", "file", "filename", "filepath", "fasta", "location", "assembly"},
                       true}},
          .fit = [list](std::string_view cell) { return fit_as_path(cell, list); },
          .fault = describe_missing_file,
          .expected = "the path of an existing file, with or without a name,",
          .may_be_title = may_be_list_title,
          .is_name_of =
              [](std::string_view cell, std::string_view path) {
                return fs::path(path).filename().string().starts_with(cell);
              }};
}

}  // namespace

GenomeListReader::GenomeListReader(const fs::path& path, InputOptions options)
    : path_(path), table_(path, std::move(options), genome_list_format(path)) {}

std::optional<GenomeFile> GenomeListReader::next() {
  if (!table_.next()) {
    if (has_given_any_) return std::nullopt;
    table_.refuse("the list ends without naming a file; give a path on each line");
  }
  has_given_any_ = true;
  const std::string_view name = table_.name(kGenomeName);
  if (!is_utf8(name)) table_.refuse("the name is in an unknown code page; save the list as UTF-8");
  const std::optional<fs::path> file = locate(table_[kGenomePath], path_);
  if (!file) table_.refuse(describe_missing_file(table_[kGenomePath]));
  // Made anew from its text, as a path that was joined keeps spare room.
  return GenomeFile{.path = file->native(), .name = std::string(name)};
}

}  // namespace exsa
