// A sheet as the smallest workbook that spreadsheets open: a zip archive of six XML parts (ECMA-376).

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "planner/core/numbers.hpp"
#include "planner/core/unicode.hpp"
#include "planner/output/formats/table.hpp"
#include "planner/output/output.hpp"

namespace planner {
namespace {

// What Excel can hold.
constexpr std::size_t most_sheet_rows = 1'048'576;
constexpr std::size_t most_sheet_columns = 16'384;
constexpr std::size_t most_cell_bytes = 32'767;

// A column's width is in characters. The margin allows for bold and wide letters.
constexpr std::size_t least_column_width = 10;
constexpr std::size_t most_column_width = 60;
constexpr std::size_t column_margin = 3;

/// Dates count from this day. Spreadsheets disagree on those before March 1900, which are written as text.
constexpr std::chrono::sys_days serial_epoch = std::chrono::year{1899} / 12 / 30;
constexpr std::chrono::sys_days first_serial_day = std::chrono::year{1900} / 3 / 1;

/// In the order of `cellXfs` below. The format of text keeps it text when the user edits the cell.
enum cell_style { number_style, text_style, heading_style, date_style };

constexpr std::string_view styles_xml =
    R"(<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/></numFmts>)"
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>)"
    R"(<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="4"><xf numFmtId="0" fontId="0" xfId="0"/>)"
    R"(<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/>)"
    R"(<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

constexpr std::string_view frozen_header_xml =
    R"(<sheetViews><sheetView workbookViewId="0">)"
    R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)";

/// A character that XML forbids or would alter becomes _xHHHH_, as does an underscore that looks like one.
std::string cell_xml_text(std::string_view text) {
  constexpr char32_t replacement = 0xFFFD;
  std::string escaped;
  while (!text.empty()) {
    const character next = first_character(text);
    const char32_t code = next.length == 0 ? replacement : next.code;
    const bool is_forbidden =
        (code < ' ' && code != '\t' && code != '\n') || code == 0xFFFE || code == 0xFFFF;
    constexpr std::size_t closing = std::string_view("_xHHHH").size();
    if (next.length == 0 || is_forbidden || (text.starts_with("_x") && text.find('_', 1) == closing)) {
      escaped += fmt::format("_x{:04X}_", static_cast<unsigned>(code));
    } else if (code == '&' || code == '<' || code == '>') {
      escaped += fmt::format("&#{};", static_cast<unsigned>(code));
    } else {
      escaped += text.substr(0, next.length);
    }
    text.remove_prefix(std::max<std::size_t>(next.length, 1));
  }
  return escaped;
}

/// A for column 0, and AA for column 26.
std::string column_letters(std::size_t column) {
  constexpr std::size_t letters = 26;
  return (column < letters ? "" : column_letters(column / letters - 1)) +
         static_cast<char>('A' + column % letters);
}

std::string shown_text(const sheet::cell& cell) {
  if (const auto* number = std::get_if<double>(&cell)) {
    return std::isfinite(*number) ? exact_text(*number) : "";
  }
  const auto* day = std::get_if<std::chrono::sys_days>(&cell);
  return day != nullptr ? date_text(*day) : std::get<std::string>(cell);
}

std::string cell_xml(const sheet::cell& cell, const std::string& shown, std::size_t row, std::size_t column) {
  const auto element = [&](cell_style style, const std::string& rest) {
    return fmt::format(R"(<c r="{}{}" s="{}"{}</c>)", column_letters(column), row + 1,
                       static_cast<int>(style), rest);
  };
  if (std::holds_alternative<double>(cell)) {
    return element(number_style, fmt::format("><v>{}</v>", shown));
  }
  if (const auto* day = std::get_if<std::chrono::sys_days>(&cell);
      day != nullptr && *day >= first_serial_day) {
    return element(date_style, fmt::format("><v>{}</v>", (*day - serial_epoch).count()));
  }
  return element(
      row == 0 ? heading_style : text_style,
      fmt::format(R"( t="inlineStr"><is><t xml:space="preserve">{}</t></is>)", cell_xml_text(shown)));
}

std::string worksheet_xml(const sheet& cells) {
  std::vector<std::size_t> widths(cells.rows.front().size(), least_column_width);
  std::string rows;
  for (std::size_t row = 0; row < cells.rows.size(); ++row) {
    rows += fmt::format(R"(<row r="{}">)", row + 1);
    for (std::size_t column = 0; column < widths.size(); ++column) {
      const std::string shown = shown_text(cells.rows[row][column]);
      if (row >= most_sheet_rows || column >= most_sheet_columns || shown.size() > most_cell_bytes) {
        throw input_error(
            fmt::format("a workbook holds at most {} rows and {} columns, and {} bytes in a cell; "
                        "give --output a name that ends in .csv",
                        most_sheet_rows, most_sheet_columns, most_cell_bytes));
      }
      widths[column] = std::clamp(display_width(shown) + column_margin, widths[column], most_column_width);
      rows += shown.empty() ? "" : cell_xml(cells.rows[row][column], shown, row, column);
    }
    rows += "</row>";
  }
  std::string columns;
  for (std::size_t column = 0; const std::size_t width : widths) {
    columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", ++column, width);
  }
  return fmt::format(R"(<dimension ref="A1:{}{}"/>{}<cols>{}</cols><sheetData>{}</sheetData>)",
                     column_letters(widths.size() - 1), cells.rows.size(), frozen_header_xml, columns, rows);
}

struct archive_part {
  const char* name;
  std::string content;
};

std::vector<archive_part> workbook_parts(const sheet& cells) {
  constexpr std::string_view schemas = "http://schemas.openxmlformats.org";
  const std::string relations = fmt::format("{}/officeDocument/2006/relationships", schemas);
  const auto document = [&](std::string_view root, std::string_view schema, std::string_view body) {
    return fmt::format(
        R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{0} xmlns="{1}/{2}">{3}</{0}>)", root,
        schemas, schema, body);
  };
  const auto typed = [](std::string_view part, std::string_view type) {
    return fmt::format(
        R"(<Override PartName="/xl/{}.xml" )"
        R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        part, type);
  };
  const auto link = [&](std::string_view type, std::string_view part) {
    return fmt::format(R"(<Relationship Id="{0}" Type="{1}/{0}" Target="{2}.xml"/>)", type, relations, part);
  };
  constexpr std::string_view of_links = "package/2006/relationships";
  constexpr std::string_view of_sheets = "spreadsheetml/2006/main";
  const std::string types =
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
      typed("workbook", "sheet.main") + typed("worksheets/sheet1", "worksheet") + typed("styles", "styles");
  const std::string sheets =
      fmt::format(R"(<bookViews><workbookView/></bookViews>)"
                  R"(<sheets><sheet xmlns:r="{}" name="{}" sheetId="1" r:id="worksheet"/></sheets>)",
                  relations, cells.name);
  return {{"[Content_Types].xml", document("Types", "package/2006/content-types", types)},
          {"_rels/.rels", document("Relationships", of_links, link("officeDocument", "xl/workbook"))},
          {"xl/workbook.xml", document("workbook", of_sheets, sheets)},
          {"xl/_rels/workbook.xml.rels",
           document("Relationships", of_links,
                    link("worksheet", "worksheets/sheet1") + link("styles", "styles"))},
          {"xl/styles.xml", document("styleSheet", of_sheets, styles_xml)},
          {"xl/worksheets/sheet1.xml", document("worksheet", of_sheets, worksheet_xml(cells))}};
}

std::string zipped(const std::vector<archive_part>& parts) {
  constexpr zip_uint16_t new_year_1980 = 0x21;  // As MS-DOS writes it. A fixed date keeps the bytes the same.
  const auto require = [](bool done) {
    if (!done) {
      throw std::runtime_error("cannot pack the workbook");
    }
  };
  using source_handle = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
  const source_handle memory(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  require(archive != nullptr);
  zip_source_keep(memory.get());  // The archive takes one reference, but its bytes are read after it closes.
  for (const auto& [name, content] : parts) {
    source_handle part(zip_source_buffer(archive.get(), content.data(), content.size(), 0), zip_source_free);
    const zip_int64_t index = zip_file_add(archive.get(), name, part.get(), 0);
    require(index >= 0);
    static_cast<void>(part.release());
    require(zip_file_set_dostime(archive.get(), static_cast<zip_uint64_t>(index), 0, new_year_1980, 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  static_cast<void>(archive.release());
  zip_stat_t facts{};
  require(zip_source_stat(memory.get(), &facts) == 0 && zip_source_open(memory.get()) == 0);
  std::string bytes(facts.size, '\0');
  require(zip_source_read(memory.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace

std::string as_workbook(const sheet& cells) { return zipped(workbook_parts(cells)); }

}  // namespace planner
