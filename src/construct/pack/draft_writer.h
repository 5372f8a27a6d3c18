#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "extmem/containers/integer_file.h"
#include "index/manifest.h"
#include "index/stored_index.h"
#include "text/text_writer.h"

namespace exsa {

// Both writers make new files, so a StoredIndex that has the earlier ones open can still be read.

/// Writes what SpanTable reads.
class SpanTableWriter {
 public:
  SpanTableWriter(const std::filesystem::path& directory, Part entries, Part names,
                  MemoryBudget& budget);

  void add(std::uint64_t begin, std::string_view name);
  void commit(std::uint64_t end);

 private:
  File entries_file_;
  File names_file_;
  IntegerWriter entries_;
  IntegerWriter names_;
};

/// Writes the text of an index, and its tables of records and sources.
class DraftWriter {
 public:
  /// The counts of `shape` start anew.
  DraftWriter(std::filesystem::path directory, const IndexShape& shape, MemoryBudget& budget);

  void begin_source(std::string_view name);
  void begin_record(std::string_view name);
  /// Each record must end in kSeparator.
  TextWriter& text() { return text_; }
  /// Makes the tables durable, and the forward strand readable.
  void end_forward_strand();
  /// Adds the reverse strand if the shape has one, and makes the text durable.
  void commit();

  IndexShape shape() const;
  /// The files as they are now.
  StoredIndex draft() const { return StoredIndex::draft(directory_, shape()); }

 private:
  void append_mirror_image();

  std::filesystem::path directory_;
  IndexShape shape_;
  MemoryBudget& budget_;
  File letters_;
  File breaks_;
  File break_directory_;
  TextWriter text_;
  SpanTableWriter records_;
  SpanTableWriter sources_;
};

}  // namespace exsa
