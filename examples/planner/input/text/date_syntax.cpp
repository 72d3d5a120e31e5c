#include "planner/input/text/date_syntax.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

using std::chrono::sys_days;

// English, German, French, Spanish, Italian, Portuguese and Dutch, folded and without accents.
constexpr std::array<std::string_view, 12> month_names{
    "jan january januar janner janv janvier ene enero gen gennaio janeiro januari",
    "feb february februar fev fevr fevrier febrero febbraio fevereiro februari",
    "mar march marz maerz mrz mars marzo marco mrt maart",
    "apr april avr avril abr abril aprile",
    "may mai mayo mag maggio maio mei",
    "jun june juni juin junio giu giugno junho",
    "jul july juli juil juillet julio lug luglio julho",
    "aug august aout ago agosto augustus",
    "sep sept september septembre septiembre set settembre setembro",
    "oct october okt oktober octobre octubre ott ottobre out outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dicembre dezembro"};

constexpr std::string_view filler_words =
    "st nd rd th er of at de a um 年 月 日 년 월 일 午前 午後 上午 下午 오전 오후 "
    "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday "
    "mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag "
    "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado "
    "domingo";

/// The value of at most 18 digits.
std::int64_t value_of(std::string_view digits) {
  std::int64_t value = 0;
  for (const char digit : digits) {
    value = 10 * value + (digit - '0');
  }
  return value;
}

std::optional<sys_days> day_of(std::string_view year, std::string_view month, std::string_view day) {
  if ((year.size() != 2 && year.size() != 4) || month.size() > 2 || day.size() > 2) {
    return std::nullopt;
  }
  constexpr int first_short_year_of_1900s = 69;  // As in POSIX's strptime.
  auto full_year = static_cast<int>(value_of(year));
  if (year.size() == 2) {
    full_year += full_year < first_short_year_of_1900s ? 2000 : 1900;
  }
  const std::chrono::year_month_day date(std::chrono::year(full_year),
                                         std::chrono::month(static_cast<unsigned>(value_of(month))),
                                         std::chrono::day(static_cast<unsigned>(value_of(day))));
  return date.ok() ? std::optional<sys_days>(date) : std::nullopt;
}

std::optional<written_date> under_every_order(std::optional<sys_days> day) {
  return day ? std::optional(written_date{day, day, day}) : std::nullopt;
}

struct date_parts {
  std::array<std::string_view, 3> numbers{};
  std::size_t count = 0;
  int named_month = 0;

  bool add_number(std::string_view digits) {
    if (count == numbers.size()) {
      return false;
    }
    numbers[count++] = digits;
    return true;
  }

  bool add_word(std::string_view word) {
    const auto* const month =
        std::ranges::find_if(month_names, [&](std::string_view names) { return has_word(names, word); });
    if (month == month_names.end() || named_month != 0) {
      return has_word(filler_words, word);
    }
    named_month = static_cast<int>(month - month_names.begin()) + 1;
    return true;
  }
};

std::optional<date_parts> parts_of(std::string_view text) {
  date_parts parts;
  while (!text.empty()) {
    const auto run = [&](bool (*belongs)(char)) {
      return std::string_view(text.begin(), std::ranges::find_if_not(text, belongs));
    };
    std::string_view part = text.substr(0, 1);
    bool is_understood = std::string_view("/-., ()").find(text.front()) != std::string_view::npos;
    if (is_digit(text.front())) {
      part = run(is_digit);
      is_understood = parts.add_number(part);
    } else if (is_letter(text.front())) {
      part = run(is_letter);
      is_understood = parts.add_word(part);
    }
    if (!is_understood) {
      return std::nullopt;
    }
    text.remove_prefix(part.size());
  }
  return parts;
}

std::optional<written_date> date_of(const date_parts& parts) {
  const auto [first, second, third] = parts.numbers;
  if (parts.count != (parts.named_month == 0 ? 3 : 2)) {
    return std::nullopt;
  }
  if (parts.named_month != 0) {
    const std::string month = std::to_string(parts.named_month);
    return under_every_order(first.size() == 4 ? day_of(first, month, second) : day_of(second, month, first));
  }
  if (first.size() == 4) {
    return under_every_order(day_of(first, second, third));
  }
  const written_date date{day_of(third, second, first), day_of(third, first, second),
                          day_of(first, second, third)};
  return date[0] || date[1] || date[2] ? std::optional(date) : std::nullopt;
}

/// Whether folded text is all of a time that `without_time` does not know: "9 pm", "14.30.05", "14h30",
/// "t143005z", "午後2:30" or a zone alone, as in "+01:00".
bool is_time_of_day(std::string_view text) {
  constexpr std::string_view marks = "0123456789:.+- ";
  constexpr std::string_view time_words =
      "am pm a p m h t z uhr utc gmt 午前 午後 上午 下午 오전 오후 時 分 秒";
  const std::size_t digit = text.find_first_of("0123456789");
  const std::size_t gap = text.find_first_not_of("0123456789", digit);
  bool looks_like_one = gap != std::string_view::npos && gap - digit <= 2 && text.size() >= gap + 3 &&
                        (text[gap] == ':' || (text[gap] == '.' && digit <= 1)) &&
                        is_all_digits(text.substr(gap + 1, 2)) &&
                        value_of(text.substr(digit, gap - digit)) < 24 &&
                        text.size() - digit <= std::string_view("23:59:59 +01:00").size() &&
                        (text.size() == gap + 3 || !is_digit(text[gap + 3]));
  for (std::size_t at = text.find_first_not_of(marks); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(marks, at);
    if (!has_word(time_words, text.substr(at, end - at))) {
      return false;
    }
    looks_like_one = true;
    at = text.find_first_not_of(marks, end);
  }
  return looks_like_one && (digit != std::string_view::npos || has_word("z utc gmt", trimmed(text)));
}

/// Cuts the text in two at each gap, until one side is a date and the other a time.
std::optional<written_date> date_beside_time(std::string_view text) {
  const auto date_in = [](std::string_view part) {
    const std::optional<date_parts> parts = parts_of(part);
    constexpr std::size_t compact = std::string_view("YYYYMMDD").size();
    return part.size() == compact && is_all_digits(part) ? parse_numeric_date(part)
           : parts                                       ? date_of(*parts)
                                                         : std::nullopt;
  };
  constexpr std::string_view gaps = " tz+";
  for (std::size_t cut = text.find_first_of(gaps); cut != std::string_view::npos;
       cut = text.find_first_of(gaps, cut + 1)) {
    const std::string_view before = text.substr(0, cut);
    const std::string_view after = text.substr(cut);
    if (const std::optional<written_date> date = date_in(before); date && is_time_of_day(after)) {
      return date;
    }
    if (const std::optional<written_date> date = date_in(after); date && is_time_of_day(before)) {
      return date;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string_view without_time(std::string_view text) {
  constexpr std::size_t shortest_time_stamp = std::string_view("1/1/24 9:00").size();
  constexpr std::size_t iso_length = std::string_view("YYYY-MM-DD").size();
  if (text.size() < shortest_time_stamp) {
    return text;
  }
  // The commonest stamp, which is looked at for each row of a till's export.
  if (text.size() > iso_length + 4 && text[iso_length + 3] == ':' && text[4] == '-' && text[7] == '-' &&
      (text[iso_length] == ' ' || text[iso_length] == 'T') && is_digit(text[iso_length + 1])) {
    return text.substr(0, iso_length);
  }
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon + 1 == text.size() || !is_digit(text[colon + 1])) {
    return text;
  }
  std::size_t hour = colon;
  while (hour > 0 && colon - hour < 2 && is_digit(text[hour - 1])) {
    --hour;
  }
  const bool follows_a_date =
      hour > 0 && hour < colon && (text[hour - 1] == ' ' || text[hour - 1] == 'T' || text[hour - 1] == '_');
  return follows_a_date ? text.substr(0, hour - 1) : text;
}

std::optional<written_date> parse_calendar_date(std::string_view text) {
  constexpr std::size_t longest_date = 60;
  text = without_time(text);
  if (const std::optional<sys_days> day = parse_iso_date(text)) {
    return under_every_order(day);
  }
  if (text.size() > longest_date) {
    return std::nullopt;
  }
  const std::string plain = std::ranges::any_of(text, is_letter) ? without_accents(folded(text)) : "";
  const std::string_view whole = plain.empty() ? text : plain;
  const std::optional<date_parts> parts = parts_of(whole);
  const std::optional<written_date> date = parts ? date_of(*parts) : std::nullopt;
  return date ? date : date_beside_time(whole);
}

bool is_serial_date(std::string_view text) {
  return parse_numeric_date(text, epoch_1900) != parse_numeric_date(text, epoch_1904);
}

std::optional<written_date> parse_numeric_date(std::string_view text, sys_days serial_epoch) {
  text = without_time(text);
  const std::string_view digits = text.substr(0, text.find_first_of(".,"));
  const std::string_view decimals = text.substr(std::min(digits.size() + 1, text.size()));
  if (!is_all_digits(digits) || !is_all_digits(decimals)) {
    return std::nullopt;
  }
  // In the 1900 system, this range is the years 1982 to 2064.
  constexpr std::int64_t least_serial = 30'000;
  constexpr std::int64_t greatest_serial = 60'000;
  switch (digits.size()) {
    case 5:
      if (value_of(digits) < least_serial || value_of(digits) > greatest_serial) {
        return std::nullopt;
      }
      return under_every_order(serial_epoch + std::chrono::days(value_of(digits)));
    case 8:   // YYYYMMDD
    case 14:  // and hhmmss
      return under_every_order(day_of(digits.substr(0, 4), digits.substr(4, 2), digits.substr(6, 2)));
    case 10:                        // Unix time in seconds
    case 13:                        // and in milliseconds
      if (digits.front() != '1') {  // The years 2001 to 2033; 2024013109 is more likely a day and an hour.
        return std::nullopt;
      }
      return under_every_order(std::chrono::floor<std::chrono::days>(
          std::chrono::sys_seconds(std::chrono::seconds(value_of(digits.substr(0, 10))))));
    default:
      return std::nullopt;
  }
}

void join_date(std::string_view year, std::string_view month, std::string_view day, std::string& date) {
  date.assign(year.size() == 2 ? "20" : "").append(year).append(" ").append(month).append(" ").append(day);
}

std::optional<sys_days> parse_iso_date(std::string_view text) {
  if (text.size() != std::string_view("YYYY-MM-DD").size() || text[4] != '-' || text[7] != '-') {
    return std::nullopt;
  }
  const std::string_view year = text.substr(0, 4);
  const std::string_view month = text.substr(5, 2);
  const std::string_view day = text.substr(8, 2);
  return is_all_digits(year) && is_all_digits(month) && is_all_digits(day) ? day_of(year, month, day)
                                                                           : std::nullopt;
}

}  // namespace planner::reading
