#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace planner::reading {

struct written_time {
  std::chrono::seconds since_midnight{};
  std::optional<std::chrono::minutes> utc_offset{};  ///< Set if the text states its zone.
};

/// Reads "Z", "UTC", "+10:00", "-0400", "UTC+2" or an unambiguous abbreviation such as "EDT".
std::optional<std::chrono::minutes> parse_utc_offset(std::string_view text);

/// Reads a time of day alone: "21:30", "9:05:10.5 PM EDT", "14h30", "9 pm" or "午後2:30".
std::optional<written_time> parse_time(std::string_view text);

/// The time in a cell that also has a date, which may be a spreadsheet's serial number or a Unix time.
std::optional<written_time> time_in_stamp(std::string_view text);

/// Either of the two, or a whole hour from 0 to 23.
std::optional<written_time> time_in_cell(std::string_view text);

}  // namespace planner::reading
