#include "planner/core/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "planner/core/unicode.hpp"

namespace planner {
namespace {

bool breaks_or_reverses_a_line(char32_t code) {
  return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const character next = first_character(text);
    const bool is_control = next.code < U' ' || (next.code >= U'\x7F' && next.code < U'\xA0');
    if (is_control) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
    } else if (breaks_or_reverses_a_line(next.code)) {
      result += fmt::format("\\u{:04X}", static_cast<std::uint32_t>(next.code));
    } else {
      result += text.substr(0, next.length);
    }
    text.remove_prefix(is_control ? 1 : next.length);
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t most_bytes = 80;
  std::size_t length = 0;
  while (length < std::min(text.size(), most_bytes)) {
    length += std::max<std::size_t>(first_character(text.substr(length)).length, 1);
  }
  return fmt::format("\"{}{}\"", printable(text.substr(0, length)), length < text.size() ? "..." : "");
}

std::string found_but_expected(std::string_view found, std::string_view expected) {
  return fmt::format("found {}, but expected {}", found.empty() ? "nothing" : in_quotes(found), expected);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t most_items = 8;
  const std::size_t shown = std::min(items.size(), most_items);
  std::string result;
  for (std::size_t index = 0; index < shown; ++index) {
    if (index > 0) {
      result += index + 1 == items.size() ? " and " : ", ";
    }
    result += items[index];
  }
  return shown == items.size() ? result : fmt::format("{} and {} more", result, items.size() - shown);
}

std::string listed_in_quotes(std::vector<std::string> items) {
  std::ranges::transform(items, items.begin(), in_quotes);
  return listed(items);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::size_t find_word(std::string_view words, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) {
    return std::string_view::npos;
  }
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
      return at;
    }
  }
  return std::string_view::npos;
}

std::string date_text(std::chrono::sys_days day) {
  const std::chrono::year_month_day date(day);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace planner
