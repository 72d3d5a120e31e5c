#include "planner/input/sales/read/days.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "planner/core/wording.hpp"
#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

/// The first cell that is not empty, or the date's, if it holds a word.
std::string_view label_of(const table& rows, std::optional<std::size_t> date_column) {
  std::string_view label = date_column ? rows[*date_column] : std::string_view();
  for (std::size_t column = 0; label.empty() && column < rows.row().size(); ++column) {
    label = rows[column];
  }
  return std::ranges::any_of(label, is_letter) ? label : std::string_view();
}

/// "17" or "2024-W05" could. Adding up the rows of "Monday", "14:05" or an unknown style of time stamp would
/// not give days.
bool could_name_a_day(std::string_view label) {
  constexpr std::ptrdiff_t most_digits = 6;
  const std::ptrdiff_t digits = std::ranges::count_if(label, is_digit);
  return digits > 0 && digits <= most_digits && label.find(':') == std::string_view::npos;
}

}  // namespace

void calendar::warn_of_times(const read_options& options, file_log& log) const {
  constexpr std::size_t latest_closing = 7;
  constexpr std::size_t evening = 18;
  constexpr std::size_t usual_start = 5;
  constexpr std::size_t hours_closed = 2;
  constexpr std::size_t rare = 200;  // One row in so many is a stray, such as a test or a late correction.
  if (!utc_stamp.empty()) {
    log.warn(fmt::format(
        "has times in UTC, such as {}, so each sale counts for its day in UTC; give the shop's own "
        "--time-zone, such as Australia/Sydney or +10:00",
        in_quotes(utc_stamp)));
    return;
  }
  const auto rows_in = [&](std::size_t from, std::size_t to) {
    return std::accumulate(rows_by_hour.data() + from, rows_by_hour.data() + to, std::size_t{0});
  };
  const std::size_t all = rows_in(0, rows_by_hour.size());
  if (all == 0 && (options.day_starts || !options.zone.empty())) {
    log.note("has no times of day, so --day-starts and --time-zone change nothing");
  }
  std::size_t closing = 0;  // The night's trade ends where the shop is first closed for some hours.
  while (closing <= latest_closing && rare * rows_in(closing, closing + hours_closed) > all) {
    ++closing;
  }
  if (options.day_starts || closing > latest_closing || rare * rows_in(0, closing) <= all ||
      rows_in(evening, rows_by_hour.size()) == 0) {
    return;
  }
  const std::size_t start =
      closing < usual_start && rare * rows_in(closing, usual_start) <= all ? usual_start : closing + 1;
  log.warn(
      fmt::format("has {} between midnight and {:02}:00, which count for the new day; if they belong to the "
                  "evening before, "
                  "give --day-starts {:02}:00, and if not, --day-starts 00:00",
                  counted(rows_in(0, closing), "sale"), closing, start));
}

day_rows::day_rows(table& rows, const sales_layout& layout, const sales_query& query, calendar& days)
    : rows_(rows), layout_(layout), query_(query), days_(days) {
  days.dates.move_to(rows, !layout.date.empty()        ? layout.date.front()
                           : layout.quantities.empty() ? 0
                                                       : layout.quantities.front());
  if (!layout.date.empty()) {
    date_column_ = layout.date.front();
    date_heading_ = rows.headings()[*date_column_];
  } else if (query.needs_dates && layout.form == sales_form::wide) {
    throw rows.log().error(rows.header_line(),
                           "expected a column \"date\", since the answer depends on which day is which");
  } else {
    first_label_ = label_of(rows, date_column_);
  }
  static_cast<void>(take_stated_day(layout.stated_day));
}

bool day_rows::take_stated_day(std::string_view title) {
  const std::optional<std::string> text = day_in_title(title);
  if (!text || (text->empty() && std::ranges::any_of(title, is_digit) &&
                parse_calendar_date(std::string(title) + " 2024"))) {
    throw rows_.log().error(rows_.line(),
                            found_but_expected(title, "the title of one day's sales, with its year"));
  }
  if (!text->empty()) {
    stated_day_ = *days_.dates.read(*text);
    naming_ = day_naming::date;
  }
  return !text->empty();
}

std::size_t day_rows::business_day(std::size_t day) {
  using namespace std::chrono;
  const read_options& options = query_.options;
  const std::string_view cell = rows_[*layout_.clock];
  if (const std::optional<std::chrono::seconds> plain = parse_plain_time(cell)) {
    written_time_.emplace().since_midnight = *plain;
  } else if (!cell.empty() || !date_cell().empty()) {
    written_time_ = time_in_cell(cell);
  }
  if (!written_time_) {
    time_.reset();
    return day;
  }
  seconds time = written_time_->since_midnight;
  if (const std::optional<minutes> offset = layout_.is_clock_in_utc
                                                ? written_time_->utc_offset.value_or(minutes(0))
                                                : written_time_->utc_offset) {
    if (!options.zone.empty()) {
      time -= *offset;
      time += std::prev(options.zone.upper_bound(days_.dates.likeliest_day(day) + time))->second;
    } else if (offset->count() == 0 && !layout_.has_business_days && days_.utc_stamp.empty()) {
      days_.utc_stamp = cell;
    }
  }
  constexpr seconds whole_day = std::chrono::days(1);
  const auto within_day = [&](seconds moment) {
    return moment >= seconds(0) && moment < whole_day ? moment : moment - floor<std::chrono::days>(moment);
  };
  days_.rows_by_hour[static_cast<std::size_t>(within_day(time) / hours(1))] +=
      layout_.has_business_days ? 0U : 1U;
  time -= options.day_starts.value_or(minutes(0));
  time_ = within_day(time);
  return *time_ == time || layout_.has_business_days
             ? day
             : days_.dates.shifted(day, floor<std::chrono::days>(time));
}

std::string_view day_rows::joined_date() {
  join_date(rows_[layout_.date[0]], rows_[layout_.date[1]], rows_[layout_.date[2]], joined_date_);
  return joined_date_;
}

input_error day_rows::no_date_error() {
  return layout_.date.size() == 1
             ? days_.dates.no_date_error()
             : rows_.log().error(
                   rows_.line(),
                   found_but_expected(joined_date(), "a year, a month and a day of the calendar"));
}

std::size_t day_rows::number_of(std::string_view label) {
  naming_ = day_naming::label;
  return days_.labels.try_emplace(std::string(label), days_.labels.size()).first->second;
}

std::size_t day_rows::read_heading(std::size_t column) {
  const std::string& heading = rows_.headings()[column];
  const std::optional<std::size_t> day = days_.dates.read(heading);
  if (day ? naming_ == day_naming::label : naming_ == day_naming::date || query_.needs_dates) {
    throw rows_.heading_error(
        column, found_but_expected(
                    heading, naming_ == day_naming::position
                                 ? "a date with its year, since the answer depends on which day is which"
                                 : "a day like those before it"));
  }
  naming_ = day ? day_naming::date : naming_;
  return day ? *day : number_of(heading);
}

bool day_rows::take_header() {
  const std::string_view figure = layout_.quantities.empty() ? "" : rows_[layout_.quantities.front()];
  const bool is_across = layout_.form == sales_form::days_across;
  if (is_across ? !parse_written_number(figure).is_number()
                : naming_ == day_naming::date || figure.empty() || !is_digit(figure.front())) {
    met_header_ = rows_.take_as_header(is_across && !figure.empty() && could_head_a_day(std::string(figure)));
  }
  return met_header_;
}

/// A row without a date was a totals row if its file ended there.
void day_rows::refuse_undated_row() {
  if (!rows_.follows_header()) {
    throw input_error(*undated_error_);
  }
  totals_.push_back(undated_line_);
  undated_error_.reset();
}

/// A sentence alone on its line, such as "Report made on 3 May".
bool day_rows::is_remark() const {
  const std::string_view text = rows_[0];
  return rows_.headings().size() > 1 && rows_.row().filled_size() == 1 && is_letter(text.front()) &&
         text.find(' ') != std::string_view::npos && text.find_first_of(";\t") == std::string_view::npos;
}

bool day_rows::leave_out_if_no_day() {
  if (take_header()) {
    return true;
  }
  if (layout_.form == sales_form::days_across) {  // Its totals rows are told by their names.
    const bool is_text = rows_.row().size() < rows_.headings().size() && is_remark();
    if (is_text) {
      remarks_.push_back(rows_.line());
    }
    return is_text;
  }
  // A report of one day has lines for its groups of products, and may be followed by the next day's title.
  if (!layout_.stated_day.empty() && rows_.row().filled_size() == 1 &&
      (take_stated_day(rows_[0]) || rows_.row().size() == 1 || layout_.name.front() > 0)) {
    remarks_.push_back(rows_.line());
    return true;
  }
  const bool is_long = layout_.form == sales_form::long_form;
  const std::string_view label = label_of(rows_, date_column_);
  const bool is_undated = date_column_ && rows_[*date_column_].empty();
  // Without a date, a sale of "Total Yogurt" is a mistake to report and not a totals row.
  const bool is_product = is_long && label.data() == rows_[layout_.name.front()].data();
  if (!label.empty() && label != first_label_ &&
      (is_product ? is_total_label(label) || ends_in_total(label) : mentions_total(label))) {
    // Where no date is missing, the text can be a remark on a real day, such as "above average".
    if (naming_ == day_naming::date || is_undated || is_long || rows_.row().filled_size() == 1 ||
        is_total_label(label) || ends_in_total(label)) {
      leave_out_as_total();
      return true;
    }
    doubtful_days_.push_back(rows_.line());
  }
  for (std::size_t column = 0; is_undated && column < rows_.row().size(); ++column) {
    if (is_total_label(rows_[column]) && !query_.lists(rows_[column])) {
      leave_out_as_total();
      return true;
    }
  }
  if (is_remark()) {
    remarks_.push_back(rows_.line());
    return true;
  }
  if (is_undated && !undated_error_ && !(layout_.dates_go_on && layout_.has_stamps) &&
      (!is_long || rows_[layout_.name.front()].empty())) {
    undated_error_ = no_date_error();
    undated_line_ = rows_.line();
    return true;
  }
  return false;
}

std::size_t day_rows::read_label() {
  const std::string_view label = rows_[*date_column_];
  if (naming_ == day_naming::date || query_.needs_dates || label.empty() || layout_.date.size() > 1 ||
      (layout_.adds_rows && !could_name_a_day(label))) {
    throw no_date_error();
  }
  if (!label_error_) {
    label_error_ = no_date_error();
  } else if (parse_calendar_date(label)) {
    throw input_error(*label_error_);
  }
  return layout_.adds_rows ? number_of(label) : 0;
}

void day_rows::finish() {
  file_log& log = rows_.log();
  if (!totals_.empty()) {
    log.note(
        fmt::format("left out the totals row{} on {}", totals_.size() == 1 ? "" : "s", lines_text(totals_)));
  }
  if (undated_error_) {
    log.note(
        fmt::format("left out line {} as a totals row, since it comes last and has no date", undated_line_));
  }
  if (!doubtful_days_.empty()) {
    log.note(fmt::format("did not take the text on {} to mark a totals row; remove any row that is one",
                         lines_text(doubtful_days_)));
  }
  if (!remarks_.empty()) {
    log.note(fmt::format("left out the text on {}", lines_text(remarks_)));
  }
  if (label_error_) {
    log.note(fmt::format("found no dates in the column {}, and took its cells as the names of days",
                         in_quotes(date_heading_)));
  }
}

double read_feature(const table& rows, number_reader& numbers, std::size_t column) {
  const std::string_view cell = rows[column];
  if (cell.empty() || is_missing_label(cell)) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const std::optional<bool> flag = yes_or_no(cell);
  return flag ? static_cast<double>(*flag) : numbers.number(column);
}

}  // namespace planner::reading
