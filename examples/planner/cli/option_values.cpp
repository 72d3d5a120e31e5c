#include "planner/cli/option_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/cli/time_zone.hpp"
#include "planner/core/input_error.hpp"
#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/number_syntax.hpp"
#include "planner/input/text/time_syntax.hpp"

namespace planner {
namespace {

input_error flag_value_error(std::string_view flag, std::string_view text, std::string_view expected) {
  return input_error{fmt::format("{}: {}", flag, found_but_expected(text, expected))};
}

decimal_mark parse_decimal_mark(std::string_view text) {
  const std::string word = folded(text);
  if (has_word("point dot period .", word)) {
    return decimal_mark::point;
  }
  if (has_word("comma ,", word)) {
    return decimal_mark::comma;
  }
  throw flag_value_error("--decimal", text, "point or comma");
}

date_order parse_date_order(std::string_view text) {
  const std::string word = folded(text);
  if (has_word("dmy day-first", word)) {
    return date_order::day_first;
  }
  if (has_word("mdy month-first", word)) {
    return date_order::month_first;
  }
  if (has_word("ymd year-first", word)) {
    return date_order::year_first;
  }
  throw flag_value_error("--date-order", text, "dmy, mdy or ymd");
}

char parse_separator(std::string_view text) {
  using named_separator = std::pair<std::string_view, char>;
  for (const auto& [name, separator] :
       {named_separator{"comma", ','}, named_separator{"semicolon", ';'}, named_separator{"tab \\t", '\t'},
        named_separator{"pipe", '|'}, named_separator{"space", ' '}}) {
    if (has_word(name, folded(text))) {
      return separator;
    }
  }
  if (text.size() != 1 || is_letter(text[0]) || is_digit(text[0]) || text.find_first_of("\"\r\n") == 0) {
    throw flag_value_error("--separator", text, "comma, semicolon, tab, pipe, space or one punctuation mark");
  }
  return text[0];
}

overlap_rule parse_overlap(std::string_view text) {
  const std::string word = folded(text);
  if (!has_word("add latest", word)) {
    throw flag_value_error("--overlap", text, "add or latest");
  }
  return word == "add" ? overlap_rule::add : overlap_rule::latest;
}

absent_days_rule parse_absent_days(std::string_view text) {
  const std::string word = folded(text);
  if (!has_word("closed zero", word)) {
    throw flag_value_error("--absent-days", text, "closed or zero");
  }
  return word == "zero" ? absent_days_rule::zero : absent_days_rule::closed;
}

column_choice parse_column_choice(std::string_view text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string_view::npos) {
    throw flag_value_error("--map", text, "ROLE=HEADING, such as quantity=Qty");
  }
  column_choice choice{folded(text.substr(0, sign)), std::string(trimmed(text.substr(sign + 1)))};
  std::ranges::replace(choice.role, '-', '_');
  return choice;
}

std::chrono::minutes parse_day_start(std::string_view text) {
  const std::optional<reading::written_time> time = reading::parse_time(trimmed(text));
  if (!time || time->utc_offset) {
    throw flag_value_error("--day-starts", text, "a time of day as HH:MM, such as 05:00");
  }
  return std::chrono::floor<std::chrono::minutes>(time->since_midnight);
}

time_zone parse_time_zone(const std::string& text) {
  if (const std::optional<std::chrono::minutes> offset = reading::parse_utc_offset(text)) {
    return {{std::chrono::sys_seconds::min(), *offset}};
  }
  time_zone zone = load_time_zone(text);
  if (zone.empty()) {
    throw flag_value_error("--time-zone", text,
                           "an offset such as +10:00, or a name such as Australia/Sydney (Debian: tzdata)");
  }
  return zone;
}

}  // namespace

void set_read_option(read_options& options, std::string_view flag, const std::string& value) {
  if (flag == "--map") {
    options.map.push_back(parse_column_choice(value));
  } else if (flag == "--overlap") {
    options.overlap = parse_overlap(value);
  } else if (flag == "--absent-days") {
    options.absent_days = parse_absent_days(value);
  } else if (flag == "--day-starts") {
    options.day_starts = parse_day_start(value);
  } else if (flag == "--time-zone") {
    options.zone = parse_time_zone(value);
  } else if (flag == "--decimal") {
    options.decimal = parse_decimal_mark(value);
  } else if (flag == "--date-order") {
    options.date_order = parse_date_order(value);
  } else if (flag == "--separator") {
    options.separator = parse_separator(value);
  } else if (flag == "--encoding") {
    options.encoding = value;
  } else if (flag == "--sheet") {
    options.sheet = value;
  } else if (flag == "--shop") {
    options.shop = value;
  } else {
    throw input_error(fmt::format("{} is no option for reading", in_quotes(flag)));
  }
}

std::chrono::sys_days parse_date_argument(std::string_view flag, std::string_view text) {
  if (const std::optional<std::chrono::sys_days> day = reading::parse_iso_date(trimmed(text))) {
    return *day;
  }
  throw flag_value_error(flag, text, "a day of the calendar as YYYY-MM-DD");
}

double parse_number_argument(std::string_view flag, std::string_view text) {
  if (const std::optional<double> value = reading::parse_plain_number(trimmed(text))) {
    return *value;
  }
  throw flag_value_error(flag, text, "a finite number, written like 1250.5");
}

double parse_share_argument(std::string_view flag, std::string_view text) {
  const std::string_view given = trimmed(text);
  if (!given.ends_with('%')) {
    return parse_number_argument(flag, text);
  }
  // Dividing by 100 would round twice, and 99.9% would not be 0.999.
  if (const std::optional<double> value =
          reading::parse_plain_number(fmt::format("{}e-2", trimmed(given.substr(0, given.size() - 1))))) {
    return *value;
  }
  throw flag_value_error(flag, text, "a share, such as 0.95 or 95%");
}

}  // namespace planner
