#include "planner/input/text/apostrophe.hpp"

#include <algorithm>
#include <string>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

/// A spreadsheet keeps this many digits of a number.
constexpr std::size_t spreadsheet_digits = 15;

bool is_month_or_time_word(std::string_view word) {
  constexpr std::size_t shortest_month = 3;
  const auto is_shortened = [&](std::string_view month) {
    return word.size() >= shortest_month && month.starts_with(word);
  };
  return word == "am" || word == "pm" ||
         std::ranges::any_of(
             split("january february march april may june july august september october november december",
                   ' '),
             is_shortened);
}

/// Text that a spreadsheet takes for a number, date, time or truth value and shows otherwise: 00123, a code
/// of 16 digits, 1.50, 4E12, 3/4, MAR1 or true.
bool is_fragile_code(std::string_view text) {
  if (is_all_digits(text)) {
    return text.size() > spreadsheet_digits || (text.size() > 1 && text.front() == '0');
  }
  constexpr std::string_view number_letters = "0123456789 .,/:%$()+-";
  const std::string lower = folded(text);
  if (lower.find_first_of("0123456789") == std::string::npos) {
    return lower == "true" || lower == "false";
  }
  const std::size_t first = lower.find_first_not_of(number_letters);
  if (first == std::string::npos) {
    return true;
  }
  const std::size_t end = lower.find_last_not_of(number_letters) + 1;
  const std::string word = lower.substr(first, end - first);
  return word == "e" ? first > 0 && end < lower.size()
                     : word == "€" || word == "£" || is_month_or_time_word(word);
}

}  // namespace

bool needs_apostrophe(std::string_view text) {
  // Folding turns the full-width signs, which an East Asian spreadsheet also obeys, into these.
  return folded(text).find_first_of("=+-@") == 0 || is_fragile_code(text);
}

std::string_view without_apostrophe(std::string_view text) {
  return text.starts_with('\'') && needs_apostrophe(text.substr(1)) ? text.substr(1) : text;
}

}  // namespace planner::reading
