#pragma once

// What a date says by itself: its weekday, its season, and the keys under which a holiday may recur.

#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace newsvendor::detail {

/// The Gregorian computus of Meeus, Astronomical Algorithms, ch. 8.
inline std::chrono::sys_days easter_sunday(std::chrono::year year) {
  const int number = static_cast<int>(year);
  const int cycle = number % 19;
  const int century = number / 100;
  const int moon = (19 * cycle + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
  const int sunday = (32 + 2 * (century % 4) + 2 * (number % 100 / 4) - moon - number % 4) % 7;
  return std::chrono::sys_days{year / 3 / 22} +
         std::chrono::days{moon + sunday - 7 * ((cycle + 11 * moon + 22 * sunday) / 451)};
}

inline std::size_t weekday_of(std::chrono::sys_days date) { return std::chrono::weekday{date}.c_encoding(); }

struct calendar_day {
  static constexpr std::size_t harmonics = 3;
  static constexpr int before_easter = 52;  ///< From the Thursday of carnival,
  static constexpr int after_easter = 61;   ///< to the day after Corpus Christi.
  static constexpr std::size_t dates = 366;
  /// Of dates and distances from Easter. The last is that of all days far from Easter, and stays empty.
  static constexpr std::size_t keys = dates + before_easter + after_easter + 2;
  static constexpr std::size_t floating_keys = dates + 6;

  std::size_t weekday = 0;
  std::array<float, 2 * harmonics> season{};
  std::size_t date_key = 0;
  std::size_t easter_key = keys - 1;
  /// Is the same each year for "the second Sunday of May" and the days around it.
  std::size_t floating_key = 0;
  bool easter_feast = false;  ///< So what happens on it says little of its date.

  /// A weekly row takes the key of the week of the year in which most of it lies.
  calendar_day(std::chrono::sys_days date, bool weekly) : weekday(weekday_of(date)) {
    using namespace std::chrono;
    const year_month_day civil{date};
    const auto day = static_cast<std::size_t>(
        (sys_days{2000y / civil.month() / civil.day()} - sys_days{2000y / 1 / 1}).count());
    date_key = weekly ? day / 7 : day;
    floating_key = day / 7 * 7 + weekday;
    if (const auto distance = (date - easter_sunday(civil.year())).count();
        distance >= -before_easter && distance <= after_easter) {
      easter_key = dates + static_cast<std::size_t>(distance + before_easter);
      easter_feast = !weekly && ((distance >= -3 && distance <= 2) || distance == 38 || distance == 39 ||
                                 (distance >= 48 && distance <= 50));
    }
    const double angle =
        2 * std::numbers::pi * static_cast<double>(date.time_since_epoch().count()) / 365.2425;
    for (std::size_t wave = 0; wave < harmonics; ++wave) {
      season[2 * wave] = static_cast<float>(std::sin(static_cast<double>(wave + 1) * angle));
      season[2 * wave + 1] = static_cast<float>(std::cos(static_cast<double>(wave + 1) * angle));
    }
  }
};

}  // namespace newsvendor::detail
