#include "analysis/extension_table.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "analysis/common_extension.h"
#include "index/catalog.h"
#include "io/lines/line_reader.h"
#include "util/units.h"

namespace exsa {
namespace {

/// Turns RECORD:POSITION into a position of the text.
class PlaceParser {
 public:
  PlaceParser(const StoredIndex& index, MemoryBudget& budget)
      : catalog_(index, budget, budget.available() / 4) {}

  Position parse(std::string_view place) {
    const std::size_t colon = place.rfind(':');
    const auto offset = colon == place.npos ? std::nullopt : parse_number(place.substr(colon + 1));
    if (!offset) {
      throw UsageError(fmt::format(
          "'{}' is not a place; write RECORD:POSITION with a 0-based position, as in chr1:0",
          place));
    }
    const std::string_view name = place.substr(0, colon);
    if (name != name_) {
      record_ = catalog_.record(catalog_.find_record(name));
      name_ = name;
    }
    if (*offset < record_.size()) return record_.begin + *offset;
    if (record_.size() == 0) {
      throw UsageError(fmt::format("{} is outside its record, which is empty", place));
    }
    throw UsageError(fmt::format("{} is outside its record; give a position from 0 to {}", place,
                                 record_.size() - 1));
  }

 private:
  Catalog catalog_;
  std::optional<std::string> name_;  ///< Of the latest record, which often comes again.
  Span record_;
};

/// Splits a line at blanks. A name may hold any other character, so a comma or a semicolon counts
/// only after the digits of a position, and quotes only around a whole word.
std::vector<std::string_view> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  bool is_in_position = false;
  for (std::size_t begin = 0, at = 0; at <= line.size(); ++at) {
    const char next = at < line.size() ? line[at] : ' ';
    if (next == ' ' || next == '\t' || (is_in_position && (next == ',' || next == ';'))) {
      std::string_view word = line.substr(begin, at - begin);
      if (word.size() > 2 && word.starts_with('"') && word.ends_with('"')) {
        word = word.substr(1, word.size() - 2);
      }
      if (!word.empty()) words.push_back(word);
      begin = at + 1;
    }
    const bool is_digit = next >= '0' && next <= '9';
    is_in_position = next == ':' || (is_in_position && (is_digit || next == '"'));
  }
  return words;
}

/// Returns the part of `room` that was filled, which is empty at the end of the file.
std::span<Extension> read_questions(LineReader& lines, PlaceParser& places,
                                    std::span<Extension> room) {
  std::size_t count = 0;
  for (std::string line; count < room.size() && lines.next(line);) {
    const std::vector words = split_words(line);
    // A record's name may start with # too.
    if (words.empty() || (words[0].starts_with('#') && words[0].find(':') == line.npos)) continue;
    if (words.size() != 2) {
      lines.refuse("a line must have two places with blanks between them, as in chr1:0 chr2:100");
    }
    try {
      room[count++] = {.first = places.parse(words[0]), .second = places.parse(words[1])};
    } catch (const UsageError& error) {
      lines.refuse(error.what());
    }
  }
  return room.first(count);
}

void answer(const StoredIndex& index, std::span<Extension> questions, Workspace& workspace,
            Output& output) {
  find_extensions(index, questions, workspace);
  for (const Extension& question : questions) output.print("{}\n", question.length);
}

}  // namespace

void write_extension(const StoredIndex& index, std::string_view first, std::string_view second,
                     Workspace& workspace, Output& output) {
  PlaceParser places(index, workspace.memory());
  std::array question{Extension{.first = places.parse(first), .second = places.parse(second)}};
  answer(index, question, workspace, output);
}

void write_extensions(const StoredIndex& index, const std::filesystem::path& path,
                      InputOptions options, Workspace& workspace, Output& output) {
  options.decoder_memory = decoder_share_of(workspace.memory_limit());
  const MemoryLease decoder(workspace.memory(), options.decoder_memory);
  LineReader lines(path, std::move(options));
  PlaceParser places(index, workspace.memory());
  const std::uint64_t bytes =
      workspace.buffer_bytes(std::min(workspace.memory().available() - 2 * kMiB, 1024 * kMiB));
  const Buffer<Extension> room(workspace.memory(),
                               bytes / (sizeof(Extension) + kBytesPerExtension));
  for (std::span<Extension> batch;
       !(batch = read_questions(lines, places, room.first(room.size()))).empty();) {
    answer(index, batch, workspace, output);
  }
}

}  // namespace exsa
