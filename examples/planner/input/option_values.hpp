#pragma once

#include <chrono>
#include <string_view>

#include "planner/core/read_options.hpp"

namespace planner {

// The values of flags. Each of these throws `input_error`, which names the flag.

/// --decimal point|comma
decimal_mark parse_decimal_mark(std::string_view text);
/// --date-order dmy|mdy|ymd
date_order parse_date_order(std::string_view text);
/// --separator comma|semicolon|tab|pipe, or the character itself
char parse_separator(std::string_view text);
/// --overlap add|latest
overlap_rule parse_overlap(std::string_view text);
/// --absent-days closed|zero
absent_days_rule parse_absent_days(std::string_view text);
/// --map ROLE=HEADING
column_choice parse_column_choice(std::string_view text);
/// A day of the calendar, as YYYY-MM-DD.
std::chrono::sys_days parse_date_argument(std::string_view flag, std::string_view text);
/// A finite number with a decimal point, whatever the locale.
double parse_number_argument(std::string_view flag, std::string_view text);
/// The same, or so many hundredths before a percent sign.
double parse_share_argument(std::string_view flag, std::string_view text);

}  // namespace planner
