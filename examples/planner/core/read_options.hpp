#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/core/source.hpp"

namespace planner {

enum class decimal_mark { point, comma };
enum class date_order { day_first, month_first, year_first };
enum class overlap_rule { add, latest };
enum class absent_days_rule { closed, zero };

/// A column and what it is for, such as "quantity" and "Qty".
struct column_choice {
  std::string role{};
  std::string heading{};
};

/// The offset from UTC that holds from each moment on. The first moment is the earliest that there is.
using time_zone = std::map<std::chrono::sys_seconds, std::chrono::seconds>;

/// A file beyond any of these is refused.
struct size_limits {
  std::size_t line_bytes = std::size_t{16} * 1024 * 1024;
  std::size_t columns = 1'000'000;
  std::size_t cells = 250'000'000;  ///< In a file, and in the days times products of a long one.
  std::size_t unpacked_bytes = std::size_t{1} << 30;  ///< Of a workbook.
  std::size_t uses = 50'000'000;  ///< The products that the rows of a limits file select, in all.
};

/// Settles what a file leaves open. Whatever is not set is worked out from each file.
struct read_options {
  std::optional<decimal_mark> decimal{};            ///< --decimal
  std::optional<planner::date_order> date_order{};  ///< --date-order
  std::optional<char> separator{};                  ///< --separator
  std::string encoding{};                           ///< --encoding: a name that iconv knows.
  size_limits limits{};
  std::string sheet{};                    ///< --sheet: one sheet of a workbook.
  std::string shop{};                     ///< --shop: only the rows of this shop.
  std::vector<column_choice> map{};       ///< --map, each time it is given.
  std::optional<overlap_rule> overlap{};  ///< --overlap: for a day that two files hold.
  /// --absent-days: for calendar days without a row. If it is not set they are closed, with a warning where
  /// they do not look so.
  std::optional<absent_days_rule> absent_days{};
  /// --day-starts: a sale before this time of day belongs to the day before.
  std::optional<std::chrono::minutes> day_starts{};
  time_zone zone{};                ///< --time-zone; empty if it is not given.
  bool sheet_is_optional = false;  ///< Another file has the sheet, so this one need not.
  /// For a program's labels: two rows or columns whose names differ only in case are two things, and no slip.
  bool keeps_case = false;
};

/// What a command needs of a demand file.
struct history_request {
  /// Whether the answer depends on which day is which. If so, a file without dates, or with dates that can be
  /// read in two ways, is an error. If not, such a file just gives no dates.
  bool dates_matter = false;
  /// Whether it depends only on which day follows which. Dates are then checked as above, but a file without
  /// them is taken in the order of its rows.
  bool order_matters = false;
  /// --since: earlier days are left out, and no note counts them. Implies `dates_matter`.
  std::optional<std::chrono::sys_days> since{};
  /// Columns to read beside the products, such as "temperature".
  std::vector<std::string> features{};
  /// For a forecast: an empty cell is NaN and costs no day, and features may differ by product. Implies
  /// `dates_matter`.
  bool keeps_gaps = false;
  bool keeps_unfinished_day = false;  ///< A last day that stops early gets its warning all the same.
  // Files in the shape of a demand file, which tell when products ran out.
  source_list sold_out{};   ///< --sold-out
  source_list in_stock{};   ///< --in-stock
  source_list delivered{};  ///< --delivered

  [[nodiscard]] bool needs_dates() const { return dates_matter || since || keeps_gaps; }
  [[nodiscard]] bool needs_order() const { return needs_dates() || order_matters; }
};

}  // namespace planner
