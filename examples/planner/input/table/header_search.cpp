#include "planner/input/table/header_search.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "planner/input/csv/record.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::size_t most_opening_rows = 50;
constexpr std::size_t longest_heading = 1000;
constexpr std::size_t most_cells_weighed = 50'000;  // Enough to tell a header, and quick on any file.

struct row_profile {
  std::size_t line = 0;
  std::size_t size = 0;
  std::size_t filled_size = 0;
  std::size_t known = 0;    ///< Different known headings.
  std::size_t words = 0;    ///< Cells of text.
  std::size_t numbers = 0;  ///< Counted until a date has been met.
  std::size_t dates = 0;    ///< Counted until a number has been met.

  [[nodiscard]] bool has_figure() const { return numbers > 0 || dates > 0; }
};

row_profile profile_of(const record& row, std::size_t line, const heading_test& is_known) {
  row_profile profile{.line = line, .size = row.size(), .filled_size = row.filled_size()};
  std::set<std::string_view> known;
  for (std::size_t column = 0; column < std::min(profile.filled_size, most_cells_weighed) &&
                               (profile.dates == 0 || profile.numbers == 0);
       ++column) {
    const std::string_view cell = row[column];
    if (cell.empty() || cell.size() > longest_heading) {
      continue;
    }
    if (is_known(cell)) {
      known.insert(cell);
    } else if (parse_calendar_date(cell)) {
      ++profile.dates;
      continue;
    }
    if (parse_written_number(cell).is_number()) {
      ++profile.numbers;
    } else if (std::ranges::any_of(cell, is_letter)) {
      ++profile.words;
    }
  }
  profile.known = known.size();
  return profile;
}

std::vector<row_profile> profile_rows(std::string_view text, char separator, const heading_test& is_known) {
  std::vector<row_profile> rows;
  record row;
  for (std::size_t line = 1, filled_rows = 0; filled_rows < most_opening_rows; line += row.lines()) {
    const std::size_t length = row.read(text, separator);
    if (length == 0) {
      break;
    }
    if (line > 1 || !declared_separator(text)) {
      rows.push_back(profile_of(row, line, is_known));
      filled_rows += rows.back().filled_size > 0 ? 1U : 0U;
    }
    text.remove_prefix(length);
  }
  return rows;
}

/// Whether a row of figures of the same width follows, at once or after a row of units.
bool heads_figures(const std::vector<row_profile>& rows, std::size_t index) {
  const std::size_t width = rows[index].filled_size;
  for (std::size_t below = index + 1; below < std::min(index + 4, rows.size()); ++below) {
    // A title is seldom as wide as the figures that follow it after an empty line.
    constexpr std::size_t wider_than_a_title = 3;
    if (rows[below].filled_size == 0 && (below > index + 1 || rows[index].words < wider_than_a_title ||
                                         below + 1 == rows.size() || !rows[below + 1].has_figure())) {
      return false;
    }
    if (rows[below].has_figure() && rows[below].filled_size <= width && width <= rows[below].size) {
      return true;
    }
  }
  return false;
}

/// The header of a pivot table. Two dates could also be the period that a title states.
bool has_days_across(const std::vector<row_profile>& rows, std::size_t index) {
  const row_profile& row = rows[index];
  const std::size_t next =
      index +
      (row.known > 0 && index + 1 < rows.size() && rows[index + 1].filled_size == 0 && row.dates > 2 ? 2 : 1);
  if (row.dates < 2 || row.numbers > 0 || next >= rows.size()) {
    return false;
  }
  const row_profile& below = rows[next];
  const bool has_cells = below.numbers > 0 || (index == 0 && row.known > 0 && below.known < 2);
  const auto is_sale = [&](const row_profile& above) { return above.dates > 0 && above.size == row.size; };
  return below.filled_size > 0 && (row.dates > 2 || (has_cells && below.size == row.size)) &&
         (below.dates == 0 || below.dates < row.dates - 1) &&
         (index == 0 || !is_sale(rows[index - 1]) || rows[index - 1].dates < row.dates);
}

/// A row that could be the header.
struct header_candidate {
  header_position position;
  std::tuple<std::size_t, bool, bool, std::size_t> score;  ///< Opens with the known headings.
  bool heads_dates = false;    ///< Or has headings enough to hold the year, the month and the day apart.
  bool heads_a_table = false;  ///< Not just a line of a title that has a figure below it.
};

void add_candidates(const std::vector<row_profile>& rows, char separator, bool is_favoured,
                    std::vector<header_candidate>& found) {
  bool is_below_figures = false;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const row_profile& row = rows[index];
    const bool is_pivot = has_days_across(rows, index);
    const bool fits = is_pivot || heads_figures(rows, index);
    // One known word proves little: a title can be "Sales", and a pivot table's row opens with a product.
    const bool is_telling = row.known > 1 || (fits && (row.numbers <= row.words || index == 0));
    const std::size_t known = is_pivot ? row.known + row.dates - 1 : (is_telling ? row.known : 0);
    if ((is_pivot || (row.dates == 0 && row.known + row.words > 0)) && (known > 0 || !is_below_figures)) {
      const bool goes_on =
          index + 2 < rows.size() && (rows[index + 2].has_figure() || rows[index + 2].known > 1);
      found.push_back({.position = {.line = row.line, .separator = row.size > 1 ? separator : no_separator},
                       .score = {known, is_favoured && row.size > 1, fits, row.words},
                       .heads_dates = is_pivot || (fits && (rows[index + 1].dates > 0 || known > 3)),
                       .heads_a_table = fits && known > 0 && row.filled_size > 1 &&
                                        (is_pivot || rows[index + 1].has_figure()) &&
                                        (known > 2 || goes_on)});
    }
    is_below_figures = is_below_figures || (row.has_figure() && row.words == 0);
  }
}

bool is_bare_column(std::string_view opening) {
  const std::string_view text = trimmed(opening);
  return text.find_first_of(",;|") == std::string_view::npos &&
         parse_plain_number(trimmed(text.substr(0, text.find('\n'))));
}

}  // namespace

std::optional<char> declared_separator(std::string_view text) {
  text.remove_prefix(text.starts_with('"') ? 1 : 0);
  const bool declares = text.size() > 4 && (text.starts_with("sep=") || text.starts_with("SEP="));
  return declares && is_ascii(text[4]) && text[4] != '\n' && text[4] != '"' ? std::optional(text[4])
                                                                            : std::nullopt;
}

std::optional<header_position> find_header(std::string_view opening, const heading_test& is_known,
                                           std::optional<char> favoured) {
  // A program that declares its separator and goes on with known headings has left nothing to search for.
  if (const std::optional<char> declared = declared_separator(opening)) {
    record row;
    const bool is_whole = row.read(opening.substr(opening.find('\n') + 1), *declared) > 0;
    const row_profile first = is_whole ? profile_of(row, 2, is_known) : row_profile{};
    if (first.known > 2 && first.dates == 0) {
      return header_position{.line = first.line, .separator = *declared};
    }
  }
  std::vector<char> separators{',', ';', '\t', '|'};
  if (favoured) {
    separators.push_back(*favoured);
  }
  std::vector<header_candidate> found;
  for (const char separator : separators) {
    add_candidates(profile_rows(opening, separator, is_known), separator, separator == favoured, found);
  }
  if (found.empty()) {
    return is_bare_column(opening) ? std::optional(header_position{.line = 0, .separator = no_separator})
                                   : std::nullopt;
  }
  const header_candidate& best = *std::ranges::max_element(found, {}, &header_candidate::score);
  // Where files are joined, a later header can be the better one, but the first is where the rows begin.
  header_position first = best.position;
  for (const header_candidate& other : found) {
    if (other.position.line < first.line && other.heads_a_table && (other.heads_dates || !best.heads_dates) &&
        std::get<0>(other.score) >= std::min<std::size_t>(2, std::get<0>(best.score))) {
      first = other.position;
    }
  }
  return first;
}

}  // namespace planner::reading
