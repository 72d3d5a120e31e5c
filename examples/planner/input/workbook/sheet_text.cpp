#include "planner/input/workbook/sheet_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"
#include "planner/input/text/date_syntax.hpp"

namespace planner::reading {
namespace {

// The largest sheet of LibreOffice, whose columns are also Excel's.
constexpr std::size_t most_sheet_rows = std::size_t{1} << 24;
constexpr std::size_t most_sheet_columns = std::size_t{1} << 14;

/// 28 for "AB12".
std::size_t column_of_reference(std::string_view reference) {
  constexpr std::size_t letters = 26;
  std::size_t column = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z' || column > most_sheet_columns) {
      break;
    }
    column = letters * column + static_cast<std::size_t>(letter - 'A') + 1;
  }
  return column;
}

}  // namespace

sheet_text::sheet_text(package& archive, const workbook& book, const sheet_entry& sheet)
    : archive_(archive), book_(book), gathered_(archive), part_(archive, sheet.part, *this) {}

bool sheet_text::append_to(std::string& text) {
  constexpr std::size_t least_bytes = std::size_t{16} * 1024;
  bool has_more = true;
  while (has_more && piece_.size() < least_bytes) {
    has_more = part_.parse_more();
  }
  // A shared string is unpacked again with each cell that uses it.
  if ((delivered_ += piece_.size()) > archive_.most_bytes()) {
    throw archive_.too_large();
  }
  text += piece_;
  piece_.clear();
  return has_more;
}

input_error sheet_text::damaged(std::string_view what) const {
  return archive_.damaged(fmt::format("{} in row {}", what, row_));
}

void sheet_text::on_open(const xml_tag& tag) {
  const std::string_view name = tag.name();
  if (!is_in_data_) {
    is_in_data_ = name == "sheetData";
  } else if (name == "c") {
    open_cell(tag);
  } else if (name == "row") {
    open_row(tag);
  } else {
    has_formula_ = has_formula_ || name == "f";
    gathered_.on_open(name);
  }
}

void sheet_text::on_close(std::string_view name) {
  if (!is_in_data_) {
    return;
  }
  if (name == "c") {
    close_cell();
  } else if (name == "row") {
    close_row();
  } else {
    is_in_data_ = name != "sheetData";
    gathered_.on_close(name);
  }
}

void sheet_text::open_row(const xml_tag& tag) {
  const std::size_t above = row_;
  row_ = parse_index(tag["r"]).value_or(above + 1);
  if (row_ <= above || row_ > most_sheet_rows || filled_ > 0) {
    throw damaged("the cells are out of order");
  }
  column_ = 0;
  is_hidden_ = tag.is_set("hidden");
}

void sheet_text::close_row() {
  if (filled_ > 0) {
    width_ = std::max(width_, filled_);
    piece_.append(width_ - filled_, sheet_separator) += '\n';
    hidden_rows_ += is_hidden_ ? 1U : 0U;
    lines_ = row_;
    filled_ = 0;
  }
}

void sheet_text::open_cell(const xml_tag& tag) {
  const std::size_t stated = column_of_reference(tag["r"]);
  const std::size_t left = column_;
  column_ = stated > 0 ? stated : left + 1;
  if (column_ <= left || column_ > most_sheet_columns) {
    throw damaged("the cells are out of order");
  }
  type_ = tag["t"];
  style_ = parse_index(tag["s"]).value_or(0);
  has_formula_ = false;
  gathered_.clear();
}

void sheet_text::close_cell() {
  const std::string_view stored = gathered_.text();
  const bool lacks_its_result = stored.empty() && has_formula_ && type_ != "str";
  if (stored.empty() && !lacks_its_result) {
    return;
  }
  if (row_ <= lines_ || column_ <= filled_) {
    throw damaged("the cells are out of order");
  }
  if (filled_ == 0) {
    piece_.append(row_ - lines_ - 1, '\n');
  }
  piece_.append(column_ - std::max<std::size_t>(filled_, 1), sheet_separator);
  filled_ = column_;
  if (lacks_its_result) {  // A program wrote the formula. An error quotes this, if the cell is needed.
    piece_ += "a formula without its result: open the workbook and save it";
  } else {
    append_value(stored);
  }
}

void sheet_text::append_value(std::string_view stored) {
  if (type_.empty() || type_ == "n") {
    static const number_format general;
    append_number(stored, style_ < book_.formats.size() ? book_.formats[style_] : general,
                  book_.counts_from_1904 ? epoch_1904 : epoch_1900, piece_);
  } else if (type_ == "s") {
    const std::optional<std::size_t> index = parse_index(stored);
    const std::optional<std::string_view> text = index ? book_.shared_string(*index) : std::nullopt;
    if (!text) {
      throw damaged(fmt::format("there is no shared string {}, which is used", in_quotes(stored)));
    }
    piece_ += *text;
  } else if (type_ == "b") {
    piece_ += stored == "1" || stored == "true" ? "TRUE" : "FALSE";
  } else {  // Text, a date in ISO form, or an error such as #DIV/0!
    append_string(stored, piece_);
  }
}

}  // namespace planner::reading
