#include "planner/input/workbook/sheet_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

// The largest sheet of LibreOffice, whose columns are also Excel's.
constexpr std::size_t most_sheet_rows = std::size_t{1} << 24;
constexpr std::size_t most_sheet_columns = std::size_t{1} << 14;

}  // namespace

sheet_text::sheet_text(package& archive, const workbook& book, const sheet_entry& sheet)
    : archive_(archive),
      book_(book),
      gathered_(archive),
      part_(archive, sheet.part, *this),
      merges_(archive, sheet.part) {}

bool sheet_text::append_to(std::string& text) {
  constexpr std::size_t least_bytes = std::size_t{16} * 1024;
  bool has_more = true;
  while (has_more && piece_.size() < least_bytes) {
    has_more = part_.parse_more();
  }
  delivered_ += piece_.size();
  text += piece_;
  piece_.clear();
  return has_more;
}

input_error sheet_text::damaged(std::string_view what) const {
  return archive_.damaged(fmt::format("{} in row {}", what, row_.number));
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
  const std::size_t above = row_.number;
  row_.number = parse_index(tag["r"]).value_or(above + 1);
  if (row_.number <= above || row_.number > most_sheet_rows || !row_.cells.empty()) {
    throw damaged("the cells are out of order");
  }
  column_ = 0;
  is_hidden_ = tag.is_set("hidden");
}

void sheet_text::close_row() {
  if (row_.cells.empty()) {
    return;
  }
  fill_merged_cells();
  piece_.append(row_.number - above_.number - 1, '\n');
  std::size_t column = 1;
  for (const filled_row::cell& cell : row_.cells) {
    piece_.append(cell.column - std::exchange(column, cell.column), sheet_separator) += row_[cell];
  }
  width_ = std::max(width_, column);
  piece_.append(width_ - column, sheet_separator) += '\n';
  archive_.check_size(delivered_ + piece_.size());
  hidden_rows_ += is_hidden_ ? 1U : 0U;
  std::swap(row_, above_);
  row_.number = above_.number;
  row_.cells.clear();
  row_.text.clear();
}

void sheet_text::fill_merged_cells() {
  const std::size_t own_cells = row_.cells.size();
  std::size_t own = 0;
  for (const filled_row::cell& upper : above_.cells) {
    while (own < own_cells && row_.cells[own].column < upper.column) {
      ++own;
    }
    if ((own == own_cells || row_.cells[own].column > upper.column) &&
        merges_.carries_down(above_[upper], upper.column, above_.number, row_.number)) {
      // A heading can be merged down beside a row of units, which must stay one.
      if (row_.cells.size() == own_cells &&
          std::ranges::all_of(row_.cells,
                              [&](const filled_row::cell& cell) { return is_unit_label(row_[cell]); })) {
        return;
      }
      row_.cells.push_back({upper.column, row_.text.size(), upper.size});
      row_.text += above_[upper];
    }
  }
  if (row_.cells.size() > own_cells) {
    std::ranges::sort(row_.cells, {}, &filled_row::cell::column);
  }
}

void sheet_text::open_cell(const xml_tag& tag) {
  const std::size_t stated = parse_reference(tag["r"]).column;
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
  const bool lacks_its_result = has_formula_ && (book_.is_uncalculated ? stored.empty() || stored == "0"
                                                                       : stored.empty() && type_ != "str");
  if (stored.empty() && !lacks_its_result) {
    return;
  }
  if (row_.number <= above_.number || column_ <= (row_.cells.empty() ? 0 : row_.cells.back().column)) {
    throw damaged("the cells are out of order");
  }
  const std::size_t start = row_.text.size();
  if (lacks_its_result) {  // A program wrote the formula. An error quotes this, if the cell is needed.
    row_.text += "a formula without its result: recalculate all of the workbook and save it";
  } else {
    append_value(stored);
  }
  row_.cells.push_back({column_, start, row_.text.size() - start});
  archive_.check_size(row_.text.size(),
                      true);  // A shared string is unpacked again with each cell that uses it.
  if (!type_.empty() && type_ != "n") {
    merges_.note_text(row_.number, column_, row_[row_.cells.back()]);
  }
}

void sheet_text::append_value(std::string_view stored) {
  if (type_.empty() || type_ == "n") {
    static const number_format general;
    append_number(stored, style_ < book_.formats.size() ? book_.formats[style_] : general,
                  book_.counts_from_1904 ? epoch_1904 : epoch_1900, row_.text);
  } else if (type_ == "s") {
    const std::optional<std::size_t> index = parse_index(stored);
    const std::optional<std::string_view> text = index ? book_.shared_string(*index) : std::nullopt;
    if (!text) {
      throw damaged(fmt::format("there is no shared string {}, which is used", in_quotes(stored)));
    }
    row_.text += *text;
  } else if (type_ == "b") {
    row_.text += stored == "1" || stored == "true" ? "TRUE" : "FALSE";
  } else {  // Text, a date in ISO form, or an error such as #DIV/0!
    append_string(stored, row_.text);
  }
}

}  // namespace planner::reading
