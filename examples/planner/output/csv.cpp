#include "planner/output/csv.hpp"

#include <algorithm>

#include "planner/core/numbers.hpp"

namespace planner {

csv_writer& csv_writer::text(std::string_view cell) {
  // Any usual separator gets quotes, since a spreadsheet may be set to split at several.
  const bool quoted = cell.find_first_of(",;|\t\"\r\n") != std::string_view::npos;
  return add((needs_apostrophe(cell) ? "'" : "") + std::string(cell), quoted);
}

csv_writer& csv_writer::day(std::string_view cell) { return add(cell, false); }

csv_writer& csv_writer::number(double cell) {
  std::string digits = exact_text(cell);
  if (dialect_.decimal_comma) {
    std::ranges::replace(digits, '.', ',');
  }
  return add(digits, digits.find(dialect_.separator) != std::string::npos);
}

void csv_writer::end_row() {
  rows_ += "\r\n";
  row_begun_ = false;
}

std::string csv_writer::file() const {
  const bool ascii = std::ranges::all_of(rows_, [](unsigned char byte) { return byte < 0x80; });
  return ascii ? rows_ : "\xEF\xBB\xBF" + rows_;
}

csv_writer& csv_writer::add(std::string_view cell, bool quoted) {
  const std::string_view quote = quoted ? "\"" : "";
  if (row_begun_) {
    rows_ += dialect_.separator;
  }
  row_begun_ = true;
  rows_ += quote;
  for (const char letter : cell) {
    rows_.append(letter == '"' ? 2 : 1, letter);
  }
  rows_ += quote;
  return *this;
}

}  // namespace planner
