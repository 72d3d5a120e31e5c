#include "planner/input/table/date_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

constexpr std::array<std::string_view, 3> order_flags{"dmy", "mdy", "ymd"};
constexpr auto year_first = static_cast<std::size_t>(date_order::year_first);

std::chrono::days span_of(const std::vector<std::chrono::sys_days>& days) {
  const auto [first, last] = std::ranges::minmax(days);
  return last - first;
}

}  // namespace

date_reader::date_reader(std::optional<date_order> chosen) {
  if (chosen) {
    is_possible_ = {};
    is_possible_[static_cast<std::size_t>(*chosen)] = true;
  }
}

void date_reader::move_to(const table& rows, std::size_t column) {
  rows_ = &rows;
  column_ = column;
  has_serial_dates_ = false;
  spellings_ = {};  // What a serial number means depends on the file.
  meanings_.clear();
}

void date_reader::look_up(const spelling& day, std::string_view text) {
  constexpr std::size_t most_spellings = 50'000;  // The days of more than a century.
  if (meanings_.size() == most_spellings) {
    spellings_ = {};
    meanings_.clear();
  }
  const auto [known, is_new] = spellings_.add(day);
  if (is_new) {
    meanings_.push_back(number_of(text));
  }
  last_spelling_ = known;
}

std::size_t date_reader::number_of(std::string_view text) {
  std::optional<written_date> date = parse_calendar_date(text);
  if (!date) {
    const std::optional<sheet_facts>& sheet = rows_->log().sheet();
    date = parse_numeric_date(text, sheet && sheet->counts_from_1904 ? epoch_1904 : epoch_1900);
    if (date && !sheet && !has_serial_dates_ && is_serial_date(text)) {
      has_serial_dates_ = true;
      rows_->log().note(fmt::format(
          "read {} on line {} as {}, assuming the 1900 date system of spreadsheets; if it is from a workbook "
          "in the 1904 system, give the workbook itself",
          in_quotes(text), rows_->line(), date_text(*(*date)[0])));
    }
  }
  if (!date) {
    return no_date;
  }
  const auto [number, is_new] = numbers_.add(*date);
  if (is_new) {
    narrow_orders(*date, text);
  }
  return number;
}

void date_reader::narrow_orders(const written_date& date, std::string_view text) {
  if (date.is_fixed()) {
    has_fixed_dates_ = true;
    return;
  }
  std::array<bool, 3> still_possible{};
  for (std::size_t order = 0; order < written_date::orders; ++order) {
    still_possible[order] = is_possible_[order] && date[order];
  }
  if (still_possible == std::array<bool, 3>{}) {
    std::string expected = "a date in the order that --date-order gives";
    if (const std::optional<witness>& earlier = last_to_narrow_) {
      expected =
          fmt::format("a date in the same order as {} on line {}{}", in_quotes(earlier->text),
                      earlier->cell.line, earlier->file == rows_->log().name() ? "" : " of " + earlier->file);
    }
    throw rows_->log().error(rows_->place_of(column_), found_but_expected(text, expected));
  }
  const witness here{rows_->log().name(), rows_->place_of(column_), std::string(text)};
  if (still_possible != is_possible_) {
    last_to_narrow_ = here;
  }
  is_possible_ = still_possible;
  if (!first_open_ && (date[0] != date[1] || date[year_first])) {
    first_open_ = here;
  }
}

input_error date_reader::no_date_error() const {
  return rows_->unexpected(column_, "a date of the calendar, such as 2024-01-31, 31/01/2024 or 31 Jan 2024");
}

std::vector<std::chrono::sys_days> date_reader::days_under(std::size_t order) const {
  std::vector<std::chrono::sys_days> days;
  days.reserve(numbers_.keys().size());
  for (const written_date& date : numbers_.keys()) {
    days.push_back(*date[order]);
  }
  return days;
}

input_error date_reader::open_order_error(const std::vector<std::size_t>& orders) const {
  const written_date date = *parse_calendar_date(first_open_->text);
  std::string remedies;
  for (const std::size_t order : orders) {
    remedies += fmt::format("{}--date-order {} if it means {}", remedies.empty() ? "" : ", or ",
                            order_flags[order], date_text(*date[order]));
  }
  return file_log(first_open_->file)
      .error(first_open_->cell,
             fmt::format("{} is ambiguous, and no other date in the column settles it; give {}",
                         in_quotes(first_open_->text), remedies));
}

std::vector<std::size_t> date_reader::open_orders() const {
  std::vector<std::size_t> orders;
  for (std::size_t order = 0; order < is_possible_.size(); ++order) {
    if (is_possible_[order] && orders.empty()) {
      orders.push_back(order);
    } else if (is_possible_[order] && first_open_) {
      // Nearly any 31/01/24 can also be read with the year first. That is a rival only if it scatters less.
      const std::vector<std::chrono::sys_days> days = days_under(orders.front());
      const std::vector<std::chrono::sys_days> rival = days_under(order);
      if (rival != days && (order != year_first || span_of(rival) < span_of(days))) {
        orders.push_back(order);
      }
    }
  }
  return orders;
}

std::optional<input_error> date_reader::doubt() const {
  const std::vector<std::size_t> orders = open_orders();
  return orders.size() > 1 ? std::optional(open_order_error(orders)) : std::nullopt;
}

std::vector<std::chrono::sys_days> date_reader::settle(bool needed) const {
  const std::vector<std::size_t> orders = open_orders();
  if (orders.size() == 1) {
    return days_under(orders.front());
  }
  // Beside dates of another style, the order also decides which rows are of the same day.
  if (needed || has_fixed_dates_) {
    throw open_order_error(orders);
  }
  return {};
}

}  // namespace planner::reading
