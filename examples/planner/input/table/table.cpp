#include "planner/input/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {

table::table(byte_source& bytes, file_log& log, const read_options& options, const heading_test& is_known)
    : log_(log), records_(bytes, log, options), is_known_(is_known), keeps_case_(options.keeps_case) {
  const std::string_view opening = records_.opening();
  if (trimmed(opening).empty()) {
    throw log_.error("the file is empty, but expected a header and rows below it");
  }
  const std::optional<char> declared = declared_separator(opening);
  const std::optional<header_position> header =
      find_header(opening, is_known, declared ? declared : options.separator);
  if (!header) {
    while (records_.next(',') && records_.row().filled_size() == 0) {
    }
    throw missing_header(
        log_.error(records_.line(), found_but_expected(records_.text(), "a header that names the columns")));
  }
  header_ = *header;
  read_header();
  open_rows();
}

std::string table::identity_of(std::string_view name) const {
  return keeps_case_ ? std::string(name) : folded(name);
}

void table::read_header() {
  if (header_.line == 0) {
    headings_ = {"demand"};
    log_.note("has no header, so every line was read as a day's demand");
    return;
  }
  std::vector<std::size_t> title;
  while (records_.next(separator()) && line() < header_.line) {
    if (row().filled_size() > 0 && !is_aside() && !declared_separator(records_.text())) {
      title.push_back(line());
      title_.emplace_back();
      for (std::size_t column = 0; column < row().filled_size(); ++column) {
        title_.back().append(column > 0 ? " " : "").append(row()[column]);
      }
    }
  }
  if (line() != header_.line) {
    throw log_.error(header_.line, "expected a header, but a quote above it reaches into this line");
  }
  if (!title.empty()) {
    log_.note(fmt::format("left out {}, above the header", lines_text(title)));
  }
  set_headings(row());
}

void table::set_headings(const record& header) {
  headings_.clear();
  for (std::size_t column = 0, width = header.filled_size(); column < width; ++column) {
    headings_.emplace_back(header[column]);
  }
  repeatable_header_ = std::ranges::any_of(records_.text(), is_letter) ? records_.text() : "";
}

void table::open_rows() {
  has_row_ = false;
  checked_size_ = 0;
  advance();
  skip_units();
  take_sample();
}

void table::take_sample() {
  constexpr std::size_t most_rows = 1000;
  constexpr std::size_t most_cells = 50'000;
  const auto keep = [&](const record& cells) {
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      sample_.emplace_back(cells[column]);
    }
  };
  sample_.clear();
  if (!has_row_) {
    return;
  }
  keep(row());
  record next;
  std::string_view ahead = records_.unread();
  for (std::size_t rows = 1; rows < most_rows && sample_.size() < most_cells; ++rows) {
    const std::size_t length = next.read(ahead, separator());
    if (length == 0 || is_header(next)) {
      break;
    }
    if (next.size() >= headings_.size()) {
      keep(next);
    }
    ahead.remove_prefix(length);
  }
}

std::vector<std::string_view> table::sample(std::size_t column) const {
  std::vector<std::string_view> cells;
  for (std::size_t at = column; at < sample_.size(); at += headings_.size()) {
    if (!sample_[at].empty()) {
      cells.emplace_back(sample_[at]);
    }
  }
  return cells;
}

/// It has no figures, and either two known headings or one that stands where it stood.
bool table::is_header(const record& cells) const {
  std::size_t signs = 0;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string_view cell = cells[column];
    const bool stays = column < headings_.size() && cell == headings_[column];
    if (!cell.empty() && !std::ranges::any_of(cell, is_letter) && (signs == 0 || !is_known_(cell))) {
      return false;
    }
    if (!cell.empty() && is_known_(cell)) {
      signs += stays ? 2U : 1U;
    }
  }
  for (std::size_t column = 0; column < cells.size() && signs > 1; ++column) {
    signs = parse_calendar_date(cells[column]) ? 0 : signs;
  }
  return signs > 1 && cells.filled_size() > 1;
}

bool table::take_as_header(bool is_certain) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  const std::string text = std::string(records_.text().substr(
                               records_.text().starts_with(byte_order_mark) ? byte_order_mark.size() : 0)) +
                           '\n';
  record header;
  for (const char mark : {separator(), ',', ';', '\t'}) {
    if (header.read(text, mark) > 0 && (is_certain || is_header(header))) {
      header_ = {.line = line(), .separator = mark};
      log_.note(fmt::format("read line {} as the header of another file", line()));
      title_.clear();
      set_headings(header);
      open_rows();
      return true;
    }
    if (row().size() > 1 && mark == separator() && row().size() >= headings_.size()) {
      break;
    }
  }
  return false;
}

void table::take_into_header() {
  for (std::size_t column = 0; column < row().filled_size(); ++column) {
    headings_[column] = row()[column];
  }
  open_rows();
}

void table::skip_units() {
  if (!has_row_) {
    return;
  }
  for (std::size_t column = 0; column < row().size(); ++column) {
    if (!is_unit_label(row()[column])) {
      return;
    }
  }
  log_.note(fmt::format("left out line {}, which holds only units or dashes", line()));
  advance();
}

/// A comment, or the fence around a table that was copied from a chat or a web page.
bool table::is_aside() const {
  return (records_.text().starts_with("# ") || records_.text().starts_with("```")) &&
         row().filled_size() == 1;
}

void table::advance() {
  const bool is_first = !has_row_;
  follows_header_ = false;
  while ((has_row_ = records_.next(separator()))) {
    if (row()[0].empty() && row().filled_size() == 0) {
      ++empty_lines_;
    } else if (records_.text() == repeatable_header_) {
      repeated_headers_.push_back(line());
      follows_header_ = true;
    } else if (!is_aside()) {
      gaps_in_one_column_ += headings_.size() == 1 && !is_first ? empty_lines_ : 0;
      empty_lines_ = 0;
      return;
    }
  }
  note_rows_passed_over();
}

void table::note_rows_passed_over() {
  if (!repeated_headers_.empty()) {
    log_.note(fmt::format("left out {}, where the header is repeated", lines_text(repeated_headers_)));
  }
  if (gaps_in_one_column_ > 0) {
    log_.note(fmt::format("left out {}; write 0 where nothing was sold",
                          counted(gaps_in_one_column_, "empty line")));
  }
}

void table::check_width() {
  const std::size_t width = headings_.size();
  const std::string_view comma_hint =
      separator() == ',' ? "; a number or name that holds a comma needs quotes around it" : "";
  if (row().size() < width) {
    throw log_.error(place_of(row().size()),
                     fmt::format("the row {} ends after {}, but the header has {}",
                                 in_quotes(records_.text()), counted(row().size(), "cell"), width));
  }
  if (const std::size_t filled = row().filled_size(); filled > width) {
    if (width > 1 && row()[width - 1].ends_with(headings_.front()) && row()[width] == headings_[1]) {
      throw log_.error(line(),
                       "a header follows on the same line, as where files without a last line break are "
                       "joined; give each file by its own path");
    }
    throw log_.error(place{line(), filled - 1},
                     fmt::format("found {} in a row of {} cells, but the header has only {}{}",
                                 in_quotes(row()[filled - 1]), filled, width, comma_hint));
  }
  // A stray comma can push an empty last cell over the edge, and every value before it one column on.
  if (checked_size_ != 0 && row().size() != checked_size_ && separator() == ',' && !has_noted_uneven_rows_) {
    log_.note(fmt::format("line {} has {} cells, and the row above it {}{}", line(), row().size(),
                          checked_size_, comma_hint));
    has_noted_uneven_rows_ = true;
  }
  checked_size_ = row().size();
}

input_error table::unexpected(std::size_t column, std::string_view expected) const {
  return log_.error(place_of(column), found_but_expected(row()[column], expected));
}

input_error table::heading_error(std::size_t column, std::string_view what) const {
  return log_.error(place{header_.line, column}, what);
}

}  // namespace planner::reading
