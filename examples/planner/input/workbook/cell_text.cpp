#include "planner/input/workbook/cell_text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>

#include "planner/core/read_options.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/csv/record.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

/// The section of a format for numbers above 0.
struct format_section {
  std::string symbols{};   ///< They stand for digits, and for parts of a date.
  std::string literals{};  ///< They are shown as they are.
};

format_section first_section(std::string_view code) {
  format_section section;
  while (!code.empty() && code.front() != ';') {
    const char letter = code.front();
    std::size_t length = 1;
    if (letter == '"' || letter == '[') {
      const std::string_view inside = code.substr(1, code.find(letter == '"' ? '"' : ']', 1) - 1);
      length = inside.size() + 2;
      if (letter == '"') {
        section.literals += inside;
      } else if (inside.starts_with('$')) {  // A currency and a locale, as in [$€-407].
        section.literals += inside.substr(1, inside.find('-') - 1);
      }
    } else if (letter == '\\' || letter == '_' || letter == '*') {  // The last two pad with the next letter.
      length += first_character(code.substr(1)).length;
      section.literals += letter == '\\' ? code.substr(1, length - 1) : "";
    } else {
      (letter == '$' || !is_ascii(letter) ? section.literals : section.symbols) += letter;
    }
    code.remove_prefix(std::min(length, code.size()));
  }
  return section;
}

/// Returns false if the number is no moment of the years up to 9999.
bool append_moment(double serial, std::chrono::sys_days epoch, std::string& row) {
  using namespace std::chrono;
  constexpr double end_of_9999 = 2'957'000;
  constexpr days false_leap_day{60};  // The 1900 system counts a 29 February 1900.
  if (!(serial >= 0 && serial < end_of_9999)) {
    return false;
  }
  const auto since_epoch = floor<seconds>(round<milliseconds>(duration<double, days::period>(serial)));
  const days whole = floor<days>(since_epoch);
  const hh_mm_ss time(since_epoch - whole);
  if (whole.count() > 0) {
    row += date_text(epoch + whole + days(epoch == epoch_1900 && whole < false_leap_day ? 1 : 0));
  }
  if (whole.count() == 0 || since_epoch != whole) {
    fmt::format_to(std::back_inserter(row), "{}{:02}:{:02}:{:02}", whole.count() > 0 ? " " : "",
                   time.hours().count(), time.minutes().count(), time.seconds().count());
  }
  return true;
}

/// The character of an escape such as _x000D_ that opens the text.
std::optional<char32_t> escaped_character(std::string_view text) {
  constexpr std::size_t last = 6;
  unsigned code = 0;
  const bool is_escape = text.size() > last && text.starts_with("_x") && text[last] == '_' &&
                         std::from_chars(&text[2], &text[last], code, 16).ptr == &text[last];
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return is_escape && !is_surrogate ? std::optional<char32_t>(code) : std::nullopt;
}

}  // namespace

number_format parse_number_format(std::string_view code) {
  constexpr std::size_t longest_code = 20;
  const format_section section = first_section(code);
  const std::string symbols = folded(section.symbols);
  const auto has_any = [&](std::string_view letters) {
    return symbols.find_first_of(letters) != std::string::npos;
  };
  const bool has_digits = has_any("#?@") || (has_any("0") && !has_any(":")) ||
                          symbols.find("general") != std::string::npos || symbols == "standard";
  const std::string literals = folded(section.literals);
  const bool is_code = code.size() <= longest_code && code.find_first_not_of('0') == std::string_view::npos;
  return {.is_moment = !has_digits && has_any("ymdhs"),
          .is_percentage = has_any("%"),
          .currency = is_currency(literals) ? literals : "",
          .least_digits = is_code ? code.size() : 0};
}

number_format built_in_format(std::size_t number) {
  const auto is_within = [&](std::size_t first, std::size_t last) {
    return number >= first && number <= last;
  };
  return {.is_moment = is_within(14, 22) || is_within(27, 36) || is_within(45, 47) || is_within(50, 58),
          .is_percentage = is_within(9, 10)};
}

std::optional<std::size_t> parse_index(std::string_view text) {
  std::size_t index = 0;
  const char* const end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, index);
  return result.ec == std::errc() && result.ptr == end ? std::optional(index) : std::nullopt;
}

cell_position parse_reference(std::string_view text) {
  constexpr std::size_t alphabet = 26;
  constexpr std::size_t most_letters = 4;  // One more than any column has.
  cell_position found;
  std::size_t at = 0;
  for (; at < std::min(text.size(), most_letters) && text[at] >= 'A' && text[at] <= 'Z'; ++at) {
    found.column = alphabet * found.column + static_cast<std::size_t>(text[at] - 'A') + 1;
  }
  std::from_chars(text.data() + at, text.data() + text.size(), found.row);
  return found;
}

void append_number(std::string_view stored, const number_format& format, std::chrono::sys_days epoch,
                   std::string& row) {
  const bool is_bare = !format.is_moment && !format.is_percentage && format.currency.empty();
  if (is_bare && is_all_digits(stored)) {
    row.append(format.least_digits - std::min(format.least_digits, stored.size()), '0').append(stored);
    return;
  }
  const std::optional<double> value = parse_plain_number(trimmed(stored));
  if (!value) {
    append_string(stored, row);
    return;
  }
  if (format.is_moment && append_moment(*value, epoch, row)) {
    return;
  }
  if (format.is_percentage) {
    fmt::format_to(std::back_inserter(row), "{:.15g}%", 100 * *value);
  } else {
    fmt::format_to(std::back_inserter(row), "{}{}{}", *value, format.currency.empty() ? "" : " ",
                   format.currency);
  }
  row += stored_number_tag;
}

void append_string(std::string_view stored, std::string& row) {
  const std::size_t start = row.size();
  bool needs_quotes = false;
  const auto add = [&](char letter) {
    needs_quotes = needs_quotes || letter == '"' || letter == ',' || letter == ';' || letter == '|';
    row.append(letter == '"' ? 2 : 1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  };
  while (!stored.empty()) {
    if (const std::optional<char32_t> code =
            stored.front() == '_' ? escaped_character(stored) : std::nullopt) {
      std::array<utf8proc_uint8_t, 4> bytes{};
      const utf8proc_ssize_t length =
          utf8proc_encode_char(static_cast<utf8proc_int32_t>(*code), bytes.data());
      std::for_each_n(bytes.begin(), length, [&](utf8proc_uint8_t byte) { add(static_cast<char>(byte)); });
      stored.remove_prefix(std::string_view("_x0000_").size());
    } else {
      add(stored.front());
      stored.remove_prefix(1);
    }
  }
  if (needs_quotes) {
    row.insert(start, 1, '"').push_back('"');
  }
}

}  // namespace planner::reading
