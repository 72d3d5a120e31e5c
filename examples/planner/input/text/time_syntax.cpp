#include "planner/input/text/time_syntax.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

/// Abbreviations that name one offset, in hours. "CST", "IST" and "BST" name several, and are not here.
constexpr auto zone_hours = std::to_array<std::pair<std::string_view, int>>({{"Z z UTC utc GMT gmt WET", 0},
                                                                             {"CET MEZ WEST", 1},
                                                                             {"CEST MESZ EET", 2},
                                                                             {"EEST", 3},
                                                                             {"JST KST", 9},
                                                                             {"AEST", 10},
                                                                             {"AEDT", 11},
                                                                             {"EDT", -4},
                                                                             {"EST", -5},
                                                                             {"MDT", -6},
                                                                             {"MST PDT", -7},
                                                                             {"PST", -8}});

/// Takes one or two digits off the front of the text.
std::optional<int> take_digits(std::string_view& text) {
  std::optional<int> value;
  for (int count = 0; count < 2 && !text.empty() && is_digit(text.front()); ++count) {
    value = 10 * value.value_or(0) + (text.front() - '0');
    text.remove_prefix(1);
  }
  return value;
}

/// Takes the first of these words that opens the text, and the spaces after it.
bool take_any(std::string_view& text, std::initializer_list<std::string_view> words) {
  const auto* const word =
      std::ranges::find_if(words, [&](std::string_view each) { return text.starts_with(each); });
  if (word != words.end()) {
    text = trimmed(text.substr(word->size()));
  }
  return word != words.end();
}

/// Whether the text opens with a word for the afternoon or for the morning, which is taken off.
std::optional<bool> take_half_of_day(std::string_view& text) {
  if (text.empty() || is_digit(text.front())) {
    return std::nullopt;
  }
  if (take_any(text,
               {"PM", "pm", "p.m.", "p. m.", "p.\u00A0m.", "p.\u202Fm.", "P.M.", "午後", "下午", "오후"})) {
    return true;
  }
  return take_any(text,
                  {"AM", "am", "a.m.", "a. m.", "a.\u00A0m.", "a.\u202Fm.", "A.M.", "午前", "上午", "오전"})
             ? std::optional(false)
             : std::nullopt;
}

}  // namespace

std::optional<std::chrono::minutes> parse_utc_offset(std::string_view text) {
  for (const auto& [names, hours] : zone_hours) {
    if (has_word(names, text)) {
      return std::chrono::hours(hours);
    }
  }
  constexpr int furthest_hours = 14;
  take_any(text, {"UTC", "GMT"});
  const int sign = text.starts_with('-') ? -1 : 1;
  const std::optional<int> hours = take_any(text, {"+", "-"}) ? take_digits(text) : std::nullopt;
  take_any(text, {":"});
  const int minutes = take_digits(text).value_or(0);
  if (!hours || *hours > furthest_hours || minutes >= 60 || !text.empty()) {
    return std::nullopt;
  }
  return std::chrono::minutes(sign * (60 * *hours + minutes));
}

std::optional<written_time> parse_time(std::string_view text) {
  std::optional<bool> is_afternoon = take_half_of_day(text);
  const std::optional<int> hours = take_digits(text);
  const bool has_mark = take_any(text, {":", ".", "h", "時"});
  const int minutes = has_mark ? take_digits(text).value_or(0) : 0;
  const int seconds = has_mark && take_any(text, {":", ".", "分"}) ? take_digits(text).value_or(0) : 0;
  if (has_mark && take_any(text, {".", ","})) {
    text.remove_prefix(std::min(text.find_first_not_of("0123456789"), text.size()));
  }
  if (!text.empty()) {
    text = trimmed(text);
    is_afternoon = is_afternoon ? is_afternoon : take_half_of_day(text);
    take_any(text, {"Uhr", "秒"});
  }
  const std::optional<std::chrono::minutes> offset = text.empty() ? std::nullopt : parse_utc_offset(text);
  const bool names_a_zone = text.starts_with('(') || std::ranges::all_of(text, [](char letter) {
                              return letter >= 'A' && letter <= 'Z';
                            });
  if (!hours || *hours > 23 || minutes > 59 || seconds > 60 || !(has_mark || is_afternoon) ||
      (!offset && !names_a_zone)) {
    return std::nullopt;
  }
  const int hour = is_afternoon && *hours <= 12 ? *hours % 12 + (*is_afternoon ? 12 : 0) : *hours;
  return written_time{std::chrono::seconds(3600 * hour + 60 * minutes + seconds), offset};
}

std::optional<written_time> time_in_stamp(std::string_view text) {
  constexpr std::chrono::seconds day = std::chrono::days(1);
  constexpr std::size_t unix_digits = 10;
  constexpr std::size_t compact_digits = std::string_view("YYYYMMDDhhmmss").size();
  const std::string_view date = without_time(text);
  if (date.size() < text.size() && is_ascii(date.back())) {
    const std::string_view time = text.substr(date.size() + 1);
    const std::optional<std::chrono::seconds> plain = parse_plain_time(time);
    return plain ? written_time{*plain} : parse_time(time);
  }
  if (parse_numeric_date(text)) {
    const std::size_t digits = std::min(text.find_first_of(".,"), text.size());
    const auto number = [&](std::size_t from, std::size_t count) {
      return std::stoll(std::string(text.substr(from, count)));
    };
    if (digits == compact_digits) {
      return written_time{std::chrono::seconds(3600 * number(8, 2) + 60 * number(10, 2) + number(12, 2)) %
                          day};
    }
    if (digits >= unix_digits) {
      return written_time{std::chrono::seconds(number(0, unix_digits)) % day, std::chrono::minutes(0)};
    }
    const std::optional<double> share =
        digits < text.size() ? parse_plain_number("0." + std::string(text.substr(digits + 1))) : std::nullopt;
    return share ? std::optional(written_time{std::chrono::round<std::chrono::seconds>(*share * day) % day})
                 : std::nullopt;
  }
  // A time in a rarer style follows or leads its date, after a space.
  for (std::size_t gap = text.find(' '); gap != std::string_view::npos; gap = text.find(' ', gap + 1)) {
    for (const auto& [time, rest] : {std::pair(text.substr(gap + 1), text.substr(0, gap)),
                                     std::pair(text.substr(0, gap), text.substr(gap + 1))}) {
      if (const std::optional<written_time> found = parse_time(time); found && parse_calendar_date(rest)) {
        return found;
      }
    }
  }
  return std::nullopt;
}

std::optional<written_time> time_in_cell(std::string_view text) {
  constexpr std::size_t longest_hour = 2;
  if (!text.empty() && text.size() <= longest_hour) {
    return parse_time(std::string(text) +
                      ":30");  // The middle of that hour is never taken for a date's midnight.
  }
  if (text.size() <= 2 * longest_hour && is_all_digits(text) && !text.empty()) {
    return parse_time(std::string(text).insert(text.size() - 2, ":"));
  }
  if (text.starts_with("0.") &&
      text.size() > std::string_view("0.30").size()) {  // A spreadsheet's share of a day.
    return time_in_stamp("45000" + std::string(text.substr(1)));
  }
  const bool opens_with_time = text.size() > 4 && (text[1] == ':' || text[2] == ':');
  const std::optional<written_time> time = opens_with_time ? parse_time(text) : time_in_stamp(text);
  if (time || opens_with_time) {
    return time ? time : time_in_stamp(text);
  }
  return parse_calendar_date(text) ? std::nullopt : parse_time(text);
}

}  // namespace planner::reading
