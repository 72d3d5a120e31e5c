#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace planner::reading {

struct written_time {
  std::chrono::seconds since_midnight{};
  std::optional<std::chrono::minutes> utc_offset{};  ///< Set if the text states its zone.
};

/// Reads HH:MM or HH:MM:SS alone. It is quick, as it is tried on each row of a till's export.
inline std::optional<std::chrono::seconds> parse_plain_time(std::string_view text) {
  constexpr unsigned no_digits = 100;
  if ((text.size() != 5 && (text.size() != 8 || text[5] != ':')) || text[2] != ':') {
    return std::nullopt;
  }
  const auto two_digits = [&](std::size_t at) {
    const auto tens = static_cast<unsigned>(text[at] - '0');
    const auto ones = static_cast<unsigned>(text[at + 1] - '0');
    return tens <= 9 && ones <= 9 ? 10 * tens + ones : no_digits;
  };
  const unsigned hour = two_digits(0);
  const unsigned minute = two_digits(3);
  const unsigned second = text.size() == 5 ? 0 : two_digits(6);
  return hour < 24 && minute < 60 && second < 60
             ? std::optional(std::chrono::seconds(3600 * hour + 60 * minute + second))
             : std::nullopt;
}

/// Reads "Z", "UTC", "+10:00", "-0400", "UTC+2" or an unambiguous abbreviation such as "EDT".
std::optional<std::chrono::minutes> parse_utc_offset(std::string_view text);

/// Reads a time of day alone: "21:30", "9:05:10.5 PM EDT", "14h30", "9 pm" or "午後2:30".
std::optional<written_time> parse_time(std::string_view text);

/// The time in a cell that also has a date, which may be a spreadsheet's serial number or a Unix time.
std::optional<written_time> time_in_stamp(std::string_view text);

/// Either of the two, a whole hour from 0 to 23, HHMM, or a share of a day.
std::optional<written_time> time_in_cell(std::string_view text);

}  // namespace planner::reading
