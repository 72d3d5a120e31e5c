#include "planner/input/text/basket.hpp"

#include <algorithm>
#include <optional>

#include "planner/core/unicode.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view number_letters = "0123456789.,";

std::optional<double> count_in(std::string_view text) {
  return parse_plain_number(
      text, text.find(',') == std::string_view::npos ? decimal_mark::point : decimal_mark::comma);
}

/// "2 x Scone". A size such as "2 x 4" or "6x330ml" is no count.
std::optional<basket_line> with_count_before(std::string_view text) {
  const std::size_t end =
      std::min(text.find_first_not_of(number_letters, text.starts_with('-') ? 1 : 0), text.size());
  const std::string_view rest = text.substr(end + (text.substr(end).starts_with(' ') ? 1 : 0));
  for (const std::string_view sign : {"x ", "X ", "× ", "×", "* "}) {
    const std::optional<double> units = rest.starts_with(sign) ? count_in(text.substr(0, end)) : std::nullopt;
    if (units && std::ranges::any_of(rest.substr(sign.size()), is_letter)) {
      return basket_line{trimmed(rest.substr(sign.size())), *units, true};
    }
  }
  return std::nullopt;
}

/// "Scone x2" or "Scone (x 2)".
std::optional<basket_line> with_count_after(std::string_view text) {
  text.remove_suffix(text.ends_with(')') ? 1 : 0);
  const std::size_t start = text.find_last_not_of(number_letters) + 1;
  const std::string_view rest = trimmed(text.substr(0, start));
  for (const std::string_view sign : {" x", " X", "(x", "(×", "×"}) {
    if (const std::optional<double> units =
            rest.ends_with(sign) ? count_in(text.substr(start)) : std::nullopt) {
      return basket_line{trimmed(rest.substr(0, rest.size() - sign.size())), *units, true};
    }
  }
  return std::nullopt;
}

/// Where the first item ends. A comma within brackets or a number belongs to it.
std::size_t end_of_item(std::string_view text, bool counts_lead) {
  std::size_t depth = 0;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    const char letter = text[at];
    depth += letter == '(' ? 1U : 0U;
    depth -= letter == ')' && depth > 0 ? 1U : 0U;
    const bool is_separator = letter == ';' || letter == '|' || letter == '\n' ||
                              text.substr(at - 1, 3) == " + " ||
                              (letter == ',' && !(is_digit(text[at - 1]) && is_digit(text[at + 1])));
    if (depth > 0 || !(is_separator || (counts_lead && letter == ' '))) {
      continue;
    }
    // Where counts lead, only the next count ends a name. A workbook's line breaks have become spaces.
    constexpr std::size_t longest_count = 24;
    const std::optional<basket_line> next =
        counts_lead ? with_count_before(trimmed(text.substr(at + 1, longest_count))) : std::nullopt;
    if (!counts_lead || (next && (is_separator || is_letter(next->name.front())))) {
      return at;
    }
  }
  return text.size();
}

}  // namespace

std::vector<basket_line> split_basket(std::string_view cell) {
  constexpr std::string_view list_marks = "[]'\" ";
  const bool is_bracketed = cell.starts_with("['") || cell.starts_with("[\"");
  const bool counts_lead = with_count_before(cell).has_value();
  std::vector<basket_line> lines;
  while (!cell.empty()) {
    const std::size_t end = end_of_item(cell, counts_lead);
    std::string_view item = trimmed(cell.substr(0, end));
    cell = trimmed(cell.substr(std::min(end + 1, cell.size())));
    if (is_bracketed) {
      item.remove_prefix(std::min(item.find_first_not_of(list_marks), item.size()));
      item = item.substr(0, item.find_last_not_of(list_marks) + 1);
    }
    item.remove_suffix(item.ends_with(',') || item.ends_with(';') ? 1 : 0);
    if (!item.empty()) {
      lines.push_back(with_count_before(item).value_or(with_count_after(item).value_or(basket_line{item})));
    }
  }
  return lines;
}

}  // namespace planner::reading
