#include "planner/input/sales/date_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <functional>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/sales/column_contents.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/date_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view period_words =
    "week month quarter year period woche monat jahr semaine mois annee semana mes ano";
constexpr std::string_view day_words = "day weekday dayofweek tag wochentag jour dia";
constexpr std::string_view export_words = "export print report updated modified lastupdate lastmodified";

bool heading_mentions(const table& rows, std::size_t column, std::string_view words) {
  const std::string key = heading_key(rows.headings()[column]);
  return std::ranges::any_of(
      split(words, ' '), [&](std::string_view word) { return key.starts_with(word) || key.ends_with(word); });
}

/// Keeps the columns that pass the test, unless none does.
template <std::predicate<std::size_t> Test>
void prefer(std::vector<std::size_t>& choices, Test test) {
  if (std::ranges::any_of(choices, test)) {
    std::erase_if(choices, [&](std::size_t column) { return !test(column); });
  }
}

/// The columns whose first cell is a date, narrowed to those most likely to hold the day of the sale.
std::vector<std::size_t> likeliest_dates(const table& rows, const columns& free) {
  const std::vector<std::size_t> headed = free.candidates(sales_roles::date);
  const auto is_headed = [&](std::size_t column) {
    return std::ranges::find(headed, column) != headed.end();
  };
  std::vector<std::size_t> dated = free.rest();
  std::erase_if(dated, [&](std::size_t column) {
    return !parse_calendar_date(first_cell(rows, column)) ||
           (free.names_a_product(column) && !is_headed(column));
  });
  prefer(dated, [&](std::size_t column) { return !heading_mentions(rows, column, export_words); });
  prefer(dated, [&](std::size_t column) { return !heading_mentions(rows, column, period_words); });
  // Only some rows have a day of cancellation or refund.
  prefer(dated, [&](std::size_t column) { return !heading_mentions(rows, column, "void cancel refund"); });
  const auto surest = std::ranges::find_first_of(headed, dated);
  if (surest != headed.end()) {
    return {*surest};
  }
  prefer(dated, [&](std::size_t column) { return heading_mentions(rows, column, "date day"); });
  prefer(dated, [&](std::size_t column) { return heading_mentions(rows, column, "created"); });
  return dated;
}

/// The columns of the year, the month and the day, if there are all three.
std::vector<std::size_t> date_parts_of(const table& rows, const columns& free) {
  std::vector<std::size_t> parts;
  for (const role& part : {sales_roles::year, sales_roles::month, sales_roles::day}) {
    const std::vector<std::size_t> found = free.candidates(part);
    if (found.empty() || free.names_a_product(found.front())) {
      return {};
    }
    parts.push_back(found.front());
  }
  std::string date;
  join_date(rows[parts[0]], rows[parts[1]], rows[parts[2]], date);
  return parse_calendar_date(date) || free.is_mapped(sales_roles::day) ? parts : std::vector<std::size_t>();
}

}  // namespace

bool could_head_a_day(const std::string& heading) {
  const std::string key = heading_key(heading);
  const std::string_view prefix(key.begin(), std::ranges::find_if(key, is_digit));
  const bool is_numbered = prefix.size() < key.size() && is_all_digits(key.substr(prefix.size())) &&
                           (prefix.empty() || has_word("d day tag w wk week kw t", prefix));
  return is_numbered || parse_calendar_date(heading) ||
         (std::ranges::any_of(heading, is_letter) &&
          (parse_calendar_date(heading + " 2024") || parse_calendar_date(heading + " 1 Jan 2024")));
}

// Its heading or its first cell tells the date column. A product can be called "date", and then only the cell
// does.
std::vector<std::size_t> take_date(const table& rows, columns& free, bool matters) {
  const std::vector<std::size_t> headed = free.candidates(sales_roles::date);
  if (free.is_mapped(sales_roles::date)) {
    return headed.empty() ? headed : std::vector{headed.back()};
  }
  const std::vector<std::size_t> dated = likeliest_dates(rows, free);
  const bool has_heading = !headed.empty() && !free.names_a_product(headed.front()) &&
                           (dated.empty() || !free.is_empty(headed.front()));
  const bool is_called_date = has_heading && heading_key(rows.headings()[headed.front()]) == "date";
  if (std::vector<std::size_t> parts = date_parts_of(rows, free);
      !parts.empty() && (free.is_mapped(sales_roles::day) || !is_called_date || parts[2] == headed.front()) &&
      (dated.empty() || free.is_mapped(sales_roles::day))) {
    std::ranges::for_each(parts, [&](std::size_t column) { free.take_column(column); });
    return parts;
  }
  if (has_heading && (dated.empty() || dated.front() == headed.front() || is_called_date)) {
    return {*free.take(sales_roles::date)};
  }
  if (dated.size() > 1 && matters) {
    throw rows.log().error(
        rows.header_line(),
        fmt::format("found dates in the columns {}; name the one with the day of the sale, as in {}",
                    listed_in_quotes(headings_of(rows, dated)),
                    map_flag(sales_roles::date, rows.headings()[dated.front()])));
  }
  return dated.empty() ? dated : std::vector{free.take_column(dated.front())};
}

void join_date(std::string_view year, std::string_view month, std::string_view day, std::string& date) {
  date.assign(year.size() == 2 ? "20" : "").append(year).append(" ").append(month).append(" ").append(day);
}

std::vector<std::size_t> day_columns(const table& rows, const columns& free) {
  std::vector<std::size_t> days = free.rest();
  const bool has_product_columns =
      std::erase_if(days, [&](std::size_t column) { return free.names_a_product(column); }) > 0;
  const auto is_date = [&](std::size_t column) {
    return parse_calendar_date(rows.headings()[column]).has_value();
  };
  if (std::ranges::count_if(days, is_date) > 1) {
    std::erase_if(days, std::not_fn(is_date));
    return days;
  }
  // A wide file's products can be numbered too.
  if (has_product_columns || !free.candidates(sales_roles::date).empty() ||
      !likeliest_dates(rows, free).empty()) {
    return {};
  }
  std::erase_if(days, [&](std::size_t column) { return !could_head_a_day(rows.headings()[column]); });
  return days.size() > 1 ? days : std::vector<std::size_t>();
}

void refuse_split_date(const table& rows, const columns& free, std::size_t date) {
  constexpr std::ptrdiff_t most_digits_of_a_part = 2;
  const bool is_part = std::ranges::count_if(rows[date], is_digit) <= most_digits_of_a_part;
  const bool is_period = heading_mentions(rows, date, period_words);
  std::vector<std::size_t> parts = free.rest();
  std::erase_if(parts, [&](std::size_t column) {
    const std::string key = heading_key(rows.headings()[column]);
    return has_word(day_words, key) ? !is_period : !(is_part && heading_mentions(rows, column, period_words));
  });
  if (!parts.empty()) {
    parts.insert(std::ranges::lower_bound(parts, date), date);
    throw rows.log().error(rows.header_line(),
                           fmt::format("the day is spread over the columns {}; expected one column of dates, "
                                       "or the three columns year, month and day",
                                       listed_in_quotes(headings_of(rows, parts))));
  }
}

}  // namespace planner::reading
