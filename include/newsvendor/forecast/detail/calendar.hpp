#pragma once

// What a date says by itself: its weekday, its season, and the keys under which a holiday may recur.

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdlib>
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

/// The first new moon from 21 January on, in China: the mean lunation and its two largest corrections (Meeus,
/// ch. 49).
inline std::chrono::sys_days lunar_new_year(std::chrono::year year) {
  constexpr double lunation = 29.530588861;
  constexpr double first_of_2000 = 10962.598 + 8.0 / 24;  // In days since 1970.
  const auto earliest = static_cast<double>(std::chrono::sys_days{year / 1 / 21}.time_since_epoch().count());
  const auto new_moon = [](double count) {
    return first_of_2000 + lunation * count - 0.4072 * std::sin(3.5179 + 6.7337755 * count) +
           0.1724 * std::sin(0.0446 + 0.5079843 * count);
  };
  const double count = std::ceil((earliest - 1 - first_of_2000) / lunation);
  const double day = new_moon(count) >= earliest ? new_moon(count) : new_moon(count + 1);
  return std::chrono::sys_days{std::chrono::days{static_cast<int>(std::floor(day))}};
}

inline std::size_t weekday_of(std::chrono::sys_days date) { return std::chrono::weekday{date}.c_encoding(); }

struct calendar_day {
  static constexpr std::size_t harmonics = 3;
  static constexpr std::size_t dates = 366;
  /// Days from Easter: Maundy Thursday to Tuesday, Ascension, Whitsun and Corpus Christi with their eves.
  static constexpr std::array<int, 13> easter_feasts{-3, -2, -1, 0, 1, 2, 38, 39, 48, 49, 50, 59, 60};
  /// The dates, those feasts, and the three days each up to Mother's Day and around Thanksgiving.
  static constexpr std::size_t main_keys = dates + easter_feasts.size() + 6;
  static constexpr int before_easter = 52;  ///< From the Thursday of carnival,
  static constexpr int after_easter = 61;   ///< to the day after Corpus Christi.
  static constexpr int around_new_moon = 7;
  static constexpr std::size_t first_easter_key = main_keys;
  static constexpr std::size_t first_lunar_key = first_easter_key + before_easter + after_easter + 1;
  static constexpr std::size_t first_floating_key = first_lunar_key + 2 * around_new_moon + 1;
  static constexpr std::size_t no_key = first_floating_key + std::size_t{12} * 5 * 7;

  /// What may make a day special: its date or common movable feast, its distance from Easter or from the
  /// lunar new year, or being, say, the first Monday of September.
  enum : std::size_t { main_key, easter_key, lunar_key, floating_key, kinds };

  std::size_t weekday = 0;
  std::size_t day_of_year = 0;  ///< As in a leap year.
  std::array<float, 2 * harmonics> season{};
  std::array<std::size_t, kinds> keys{no_key, no_key, no_key, no_key};

  calendar_day(std::chrono::sys_days date, bool weekly) : weekday(weekday_of(date)) {
    using std::chrono::sys_days;
    const std::chrono::year_month_day civil{date};
    const std::chrono::year leap{2000};
    day_of_year = static_cast<std::size_t>(
        (sys_days{leap / civil.month() / civil.day()} - sys_days{leap / 1 / 1}).count());
    keys[main_key] = weekly ? day_of_year / 7 : day_of_year;
    const auto from_easter = static_cast<int>((date - easter_sunday(civil.year())).count());
    if (from_easter >= -before_easter && from_easter <= after_easter) {
      keys[easter_key] = first_easter_key + static_cast<std::size_t>(from_easter + before_easter);
    }
    if (!weekly) {
      set_daily_keys(date, civil.year(), from_easter);
    }
    const double angle =
        2 * std::numbers::pi * static_cast<double>(date.time_since_epoch().count()) / 365.2425;
    const std::complex<double> turn = std::polar(1.0, angle);
    std::complex<double> wave = turn;
    for (std::size_t term = 0; term < season.size(); term += 2, wave *= turn) {
      season[term] = static_cast<float>(wave.imag());
      season[term + 1] = static_cast<float>(wave.real());
    }
  }

 private:
  void set_daily_keys(std::chrono::sys_days date, std::chrono::year year, int from_easter) {
    using namespace std::chrono;
    // Friday and Saturday go with their Sunday.
    const year_month_day anchor{date + days{weekday >= 5 ? 7 - static_cast<int>(weekday) : 0}};
    keys[floating_key] =
        first_floating_key + weekday +
        std::size_t{7} * (5 * (unsigned{anchor.month()} - 1) + (unsigned{anchor.day()} - 1) / 7);
    if (day_of_year < 60) {
      if (const auto offset = (date - lunar_new_year(year)).count(); std::abs(offset) <= around_new_moon) {
        keys[lunar_key] = first_lunar_key + static_cast<std::size_t>(offset + around_new_moon);
      }
    }
    const auto take_feast = [&](std::size_t key) { keys = {key, no_key, no_key, no_key}; };
    std::size_t first = dates + easter_feasts.size();
    for (const sys_days last :
         {sys_days{year / May / Sunday[2]}, sys_days{year / November / Thursday[4]} + days{1}}) {
      if (const auto before = (last - date).count(); before >= 0 && before < 3) {
        take_feast(first + static_cast<std::size_t>(before));
      }
      first += 3;
    }
    if (const auto found = std::ranges::find(easter_feasts, from_easter); found != easter_feasts.end()) {
      take_feast(dates + static_cast<std::size_t>(found - easter_feasts.begin()));
    }
  }
};

}  // namespace newsvendor::detail
