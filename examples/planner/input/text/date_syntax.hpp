#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace planner::reading {

/// The day that a cell names under each `date_order`. "2024-01-02" names the same day under all,
/// "01/02/2024" two different days, and "31/01/2024" one. Which order holds is a question for the whole
/// column.
class written_date {
 public:
  using day_or_none = std::optional<std::chrono::sys_days>;
  static constexpr std::size_t orders = 3;

  written_date(day_or_none day_first, day_or_none month_first, day_or_none year_first)
      : days_{packed(day_first), packed(month_first), packed(year_first)} {}

  [[nodiscard]] day_or_none operator[](std::size_t order) const {
    return days_[order] == no_day ? day_or_none() : std::chrono::sys_days(std::chrono::days(days_[order]));
  }
  [[nodiscard]] written_date shifted(int days) const {
    written_date later = *this;
    std::ranges::for_each(later.days_, [&](std::int32_t& day) { day += day == no_day ? 0 : days; });
    return later;
  }

  [[nodiscard]] bool is_fixed() const { return days_[0] == days_[1] && days_[1] == days_[2]; }
  bool operator==(const written_date& other) const {
    return days_[0] == other.days_[0] && days_[1] == other.days_[1] && days_[2] == other.days_[2];
  }

  struct hash {
    std::size_t operator()(const written_date& date) const {
      return static_cast<std::uint32_t>(std::ranges::max(date.days_));
    }
  };

 private:
  static constexpr std::int32_t no_day = std::numeric_limits<std::int32_t>::min();

  // A file can hold a date for each of millions of rows, so they are kept small.
  static std::int32_t packed(day_or_none day) {
    return day ? static_cast<std::int32_t>(day->time_since_epoch().count()) : no_day;
  }

  std::array<std::int32_t, orders> days_;
};

/// The cell without its time of day and time zone.
std::string_view without_time(std::string_view text);

/// Reads a day, a month and a year, with or without a weekday, a month's name or a time.
std::optional<written_date> parse_calendar_date(std::string_view text);

/// Day 0 of a spreadsheet's serial numbers, in its two date systems. The first holds from March 1900.
constexpr std::chrono::sys_days epoch_1900 = std::chrono::year(1899) / 12 / 30;
constexpr std::chrono::sys_days epoch_1904 = std::chrono::year(1904) / 1 / 1;

/// Whether `parse_numeric_date` would take the text for a serial number.
bool is_serial_date(std::string_view text);

/// Reads a date that is one number: 20240131, a spreadsheet's serial number, or a Unix time.
std::optional<written_date> parse_numeric_date(std::string_view text,
                                               std::chrono::sys_days serial_epoch = epoch_1900);

/// Writes the date of three cells.
void join_date(std::string_view year, std::string_view month, std::string_view day, std::string& date);

/// Reads YYYY-MM-DD and nothing else.
std::optional<std::chrono::sys_days> parse_iso_date(std::string_view text);

}  // namespace planner::reading
