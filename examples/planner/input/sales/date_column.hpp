#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/columns.hpp"

namespace planner::reading {

/// Takes the columns that tell a row's day: none, one, or those of the year, the month and the day. If the
/// choice `matters`, throws where several could.
std::vector<std::size_t> take_date(const table& rows, columns& free, bool matters);

/// Writes the date of three such cells.
void join_date(std::string_view year, std::string_view month, std::string_view day, std::string& date);

/// Throws if this column tells the day only together with another, as "day" does with "month". Adding up by
/// it alone would make one day of several.
void refuse_split_date(const table& rows, const columns& free, std::size_t date);

/// A date, "d_17", "week 3", "Mon", "3-Mar" or a number.
bool could_head_a_day(const std::string& heading);

/// The free columns that each hold a day, as in a pivot table; none if the rows hold the days.
std::vector<std::size_t> day_columns(const table& rows, const columns& free);

}  // namespace planner::reading
