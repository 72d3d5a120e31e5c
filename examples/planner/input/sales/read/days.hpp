#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "planner/input/sales/assign/layout.hpp"
#include "planner/input/sales/read/ledger.hpp"
#include "planner/input/table/date_reader.hpp"
#include "planner/input/table/number_reader.hpp"
#include "planner/input/text/time_syntax.hpp"

namespace planner::reading {

/// Numbers the days of all files from 0, as they appear.
struct calendar {
  explicit calendar(std::optional<date_order> order) : dates(order) {}

  date_reader dates;
  std::unordered_map<std::string, std::size_t> labels;  ///< Such as "week 1", where there are no dates.
  std::array<std::size_t, 24>
      rows_by_hour{};     ///< Of the rows that have a time, as the shop's clock shows it.
  std::string utc_stamp;  ///< One that was read in UTC for want of --time-zone.

  /// Warns where the times suggest that sales have landed on the wrong day.
  void warn_of_times(const read_options& options, file_log& log) const;
};

/// What all layouts share: which day a row is of, and which rows are of none, such as totals.
class day_rows {
 public:
  day_rows(table& rows, const sales_layout& layout, const sales_query& query, calendar& days);

  /// The number of this row's day, which is whole; or none if the row is to be left out. A row that does not
  /// tell its day gets 0.
  [[gnu::always_inline]] std::optional<std::size_t> read() {
    std::optional<std::size_t> day =
        layout_.date.empty() || label_error_ ? std::nullopt : days_.dates.read(date_cell());
    if (!day && leave_out_if_no_day()) {
      return std::nullopt;
    }
    if (layout_.dates_go_on) {
      day = day_above_ = date_cell().empty() ? day_above_ : day;
    }
    if (undated_error_) {
      refuse_undated_row();
    }
    rows_.require_whole_row();
    naming_ = day ? day_naming::date : naming_;
    if (day && layout_.clock) {
      return business_day(*day);
    }
    return day ? *day : layout_.date.empty() ? stated_day_ : read_label();
  }

  /// How long after the start of its day this row's sale was made, if it has a time.
  [[nodiscard]] std::optional<std::chrono::seconds> time() const { return time_; }

  /// The number of the day that heads this column.
  std::size_t read_heading(std::size_t column);

  [[nodiscard]] day_naming naming() const { return naming_; }
  /// Whether the last row was the header of another file, under which the table now stands.
  [[nodiscard]] bool met_header() const { return met_header_; }

  /// Counts this row among the totals rows.
  void leave_out_as_total() {
    totals_.push_back(rows_.line());
    if (date_column_ && !rows_[*date_column_].empty() && !is_digit(rows_[*date_column_].front())) {
      day_above_.reset();  // The rows below a total in the column of dates are no more of that day.
    }
  }

  /// Reports the rows that were left out. Call it after the last.
  void finish();

 private:
  std::string_view date_cell() {
    return layout_.date.size() == 1 ? rows_[layout_.date.front()] : joined_date();
  }
  std::string_view joined_date();
  std::size_t business_day(std::size_t day);
  [[nodiscard]] bool take_stated_day(std::string_view title);
  [[nodiscard]] input_error no_date_error();
  [[nodiscard]] bool leave_out_if_no_day();
  [[nodiscard]] bool take_header();
  [[nodiscard]] bool is_remark() const;
  void refuse_undated_row();
  std::size_t read_label();
  std::size_t number_of(std::string_view label);

  table& rows_;
  const sales_layout& layout_;
  const sales_query& query_;
  calendar& days_;
  std::optional<std::size_t> date_column_;  ///< The first, if there are three.
  std::string date_heading_;
  std::string joined_date_;
  day_naming naming_ = day_naming::position;
  bool met_header_ = false;
  std::optional<std::size_t> day_above_;
  std::size_t stated_day_ = 0;
  std::optional<written_time> written_time_;
  std::optional<std::chrono::seconds> time_;
  /// Set if the first day is a label such as "week 1". It is thrown if a date follows.
  std::optional<input_error> label_error_;
  /// Set by a row without a date, which can be a totals row. It is thrown if a day follows.
  std::optional<input_error> undated_error_;
  std::size_t undated_line_ = 0;
  std::string first_label_;  ///< A word that the first row has too marks no totals row.
  std::vector<std::size_t> totals_;
  std::vector<std::size_t> remarks_;
  std::vector<std::size_t> doubtful_days_;  ///< Their text mentions a total or an average.
};

/// A number, or 1 or 0 for yes or no, or NaN for an empty cell.
double read_feature(const table& rows, number_reader& numbers, std::size_t column);

}  // namespace planner::reading
