#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The optional fields of a read, packed as in BAM (SAM specification, section 4.2.4): each has two
// letters of name, one of type, and then its value.

namespace exsa {

/// Takes the first tag off `tags`. It is empty if they are, or if it is cut short or of no type.
std::string_view take_tag(std::string_view& tags);
/// The whole tag of this name, or nothing.
std::string_view find_tag(std::string_view tags, std::string_view name);
/// Whether SAM can hold the name and the value of this whole tag.
bool is_printable_tag(std::string_view tag);

// The value of a whole tag, if it has the type Z, B:C or i.
std::optional<std::string_view> text_of_tag(std::string_view tag);
std::optional<std::string_view> bytes_of_tag(std::string_view tag);
std::optional<std::int64_t> integer_of_tag(std::string_view tag);

/// Takes the narrowest type, as samtools does. A number beyond 32 bits gets the nearest that fits.
void append_tag(std::string_view name, std::int64_t number, std::string& tags);
void append_tag(std::string_view name, std::string_view text, std::string& tags);
void append_byte_array_tag(std::string_view name, std::string_view bytes, std::string& tags);

/// Whether the text starts as "RX:Z:" does.
bool starts_as_tag(std::string_view text);
/// Appends a tag in SAM's spelling, such as "RX:Z:ACGT". Does nothing if it is none, and says so.
bool parse_tag(std::string_view text, std::string& tags);

}  // namespace exsa
