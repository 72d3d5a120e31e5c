#include "planner/input/csv/file_kind.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "planner/core/unicode.hpp"

namespace planner::reading {
namespace {

using namespace std::string_view_literals;
using signature = std::pair<std::string_view, std::string_view>;

constexpr std::size_t sample_size = 4096;

// UTF-32LE stands before UTF-16LE, whose mark opens its own.
constexpr std::array<signature, 5> byte_order_marks{{{"\xEF\xBB\xBF", "UTF-8"},
                                                     {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                     {"\xFF\xFE", "UTF-16LE"},
                                                     {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<signature, 12> format_signatures{
    {{"PK\3\4", "an OpenDocument workbook (.ods)"},
     {"\xD0\xCF\x11\xE0", "an old Excel workbook (.xls), or one with a password"},
     {"\x1F\x8B", "a gzip archive"},
     {"%PDF-", "a PDF document"},
     {"PAR1\x15", "a Parquet file"},
     {"SQLite format 3", "an SQLite database"},
     {"{\\rtf", "a rich-text document"},
     {"<?xml", "an XML document or workbook"},
     {"<!DOCTYPE", "a web page"},
     {"<html", "a web page"},
     {"{\"", "JSON"},
     {"[{", "JSON"}}};

}  // namespace

std::optional<marked_encoding> encoding_marked_by(std::string_view bytes) {
  for (const auto& [mark, name] : byte_order_marks) {
    if (bytes.starts_with(mark)) {
      return marked_encoding{std::string(name), mark.size()};
    }
  }
  const std::string_view sample = bytes.substr(0, sample_size);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < sample.size(); ++at) {
    zeros[at % 2] += sample[at] == '\0' ? 1U : 0U;
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more > sample.size() / 8 && fewer < more / 4) {
    return marked_encoding{zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE", 0};
  }
  return std::nullopt;
}

bool could_be_xlsx(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") &&
         bytes.find("mimetypeapplication/vnd.oasis.opendocument.spreadsheet") == std::string_view::npos;
}

bool has_iso_2022_escape(std::string_view bytes) {
  for (std::size_t at = bytes.find('\x1B'); at != std::string_view::npos; at = bytes.find('\x1B', at + 1)) {
    if (bytes.substr(at + 1).starts_with('$') || bytes.substr(at + 1).starts_with("(I")) {
      return true;
    }
  }
  return false;
}

std::optional<std::string_view> other_format_of(std::string_view bytes) {
  for (const auto& [opening, format] : format_signatures) {
    if (bytes.starts_with(opening)) {
      return format;
    }
  }
  return std::nullopt;
}

bool looks_binary(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, sample_size);
  const auto controls = std::ranges::count_if(sample, [](char letter) {
    return static_cast<unsigned char>(letter) < ' ' && "\t\n\r"sv.find(letter) == std::string_view::npos;
  });
  // Random bytes hold one in nine. Text holds a stray one at most, such as the Ctrl-Z that ends a DOS file.
  return controls > 4 && static_cast<std::size_t>(controls) > sample.size() / 16;
}

bool could_be_windows_1252(std::string_view bytes) {
  constexpr std::size_t longest_run_of_accents = 3;
  constexpr std::string_view unassigned = "\x81\x8D\x8F\x90\x9D";
  while (true) {
    bytes.remove_prefix(ascii_length(bytes));
    if (bytes.empty()) {
      return true;
    }
    const std::string_view run(bytes.begin(), std::ranges::find_if(bytes, is_ascii));
    // Of the sequences of UTF-8, only those such as "ß" before a no-break space also occur in Windows-1252.
    const bool is_utf8 =
        utf8_length(run) == run.size() && (run.size() > 2 || first_character(run).code < 256);
    if (run.size() > longest_run_of_accents || is_utf8 ||
        run.find_first_of(unassigned) != std::string_view::npos) {
      return false;
    }
    bytes.remove_prefix(run.size());
  }
}

}  // namespace planner::reading
