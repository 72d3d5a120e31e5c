#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// What the first bytes of a file say about it.

namespace planner::reading {

struct marked_encoding {
  std::string name{};           ///< As iconv knows it.
  std::size_t mark_length = 0;  ///< The bytes of its byte-order mark.
};

/// The encoding that a byte-order mark names, or UTF-16 if every other byte is 0.
std::optional<marked_encoding> encoding_marked_by(std::string_view bytes);

/// Whether the bytes open a zip archive that is not known to be something else.
bool could_be_xlsx(std::string_view bytes);

/// What the file is, such as "a PDF document", if it opens as a format other than CSV does.
std::optional<std::string_view> other_format_of(std::string_view bytes);

/// Whether the bytes switch to another character set with an escape, as ISO-2022-JP does within ASCII.
bool has_iso_2022_escape(std::string_view bytes);

/// Whether the bytes are too full of control characters to be text of one byte a letter.
bool looks_binary(std::string_view bytes);

/// Whether the bytes could be Western European text in Windows-1252. Other scripts show as long runs of bytes
/// beyond ASCII, and UTF-8 by its sequences.
bool could_be_windows_1252(std::string_view bytes);

}  // namespace planner::reading
