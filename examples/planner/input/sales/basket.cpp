#include "planner/input/sales/basket.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "planner/core/unicode.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

constexpr std::string_view times = "×";
constexpr std::string_view number_letters = "0123456789.,";

std::optional<double> count_in(std::string_view text) {
  return parse_plain_number(
      text, text.find(',') == std::string_view::npos ? decimal_mark::point : decimal_mark::comma);
}

/// "2 x Scone". A size such as "2 x 4" or "6x330ml" is no count.
std::optional<basket_line> with_count_before(std::string_view text, bool may_be_bare) {
  const std::size_t end =
      std::min(text.find_first_not_of(number_letters, text.starts_with('-') ? 1 : 0), text.size());
  const std::optional<double> units = count_in(text.substr(0, end));
  std::string_view name = trimmed(text.substr(end));
  const bool has_letter_sign = name.size() > 1 && (name[0] == 'x' || name[0] == 'X' || name[0] == '*') &&
                               (trimmed(name.substr(1)).size() + 1 < name.size() ||
                                (name[0] == 'x' && name[1] >= 'A' && name[1] <= 'Z'));
  const std::size_t sign = has_letter_sign ? 1 : name.starts_with(times) ? times.size() : 0;
  const bool is_bare = may_be_bare && name.size() + end < text.size();
  name = trimmed(name.substr(sign));
  return units && (sign > 0 || is_bare) && std::ranges::any_of(name, is_letter)
             ? std::optional(basket_line{name, *units, true})
             : std::nullopt;
}

/// "Scone x2" or "Scone (x 2)".
std::optional<basket_line> with_count_after(std::string_view text, bool may_be_bare) {
  text.remove_suffix(text.ends_with(')') ? 1 : 0);
  const std::size_t start = text.find_last_not_of(number_letters) + 1;
  const std::optional<double> units = count_in(text.substr(start));
  const std::string_view rest = trimmed(text.substr(0, start));
  for (const std::string_view sign : {" x", " X", "\u00A0x", "(x", "(×", "×", "(", ":"}) {
    if (units && rest.ends_with(sign) && (may_be_bare || sign.size() > 1)) {
      return basket_line{trimmed(rest.substr(0, rest.size() - sign.size())), *units, true};
    }
  }
  return std::nullopt;
}

/// Whether an item ends at this letter. A workbook's line breaks have become spaces, so counts end items too.
bool ends_item(std::string_view text, std::size_t at, bool counts_lead) {
  constexpr std::size_t longest_count = 24;
  const std::string_view before = text.substr(0, at);
  const std::string_view after = text.substr(at + 1, longest_count);
  if (text[at] == ',' && is_digit(text[at - 1]) && is_digit(after.front())) {  // It can be a decimal comma.
    const std::string_view beyond =
        trimmed(after.substr(std::min(after.find_first_not_of("0123456789"), after.size())));
    const bool is_in_last_count = !counts_lead && (beyond.empty() || !is_letter(beyond.front()));
    return !is_all_digits(before) && !is_in_last_count &&
           (counts_lead ? with_count_before(after, false) : with_count_after(before, false));
  }
  if (text[at] != ' ' || after.starts_with("+ ")) {
    return std::string_view(",;|\n").find(text[at]) != std::string_view::npos ||
           text.substr(at - 1, 3) == " + ";
  }
  const std::optional<basket_line> next = counts_lead ? with_count_before(after, false) : std::nullopt;
  return counts_lead ? next && next->units == std::floor(next->units) && is_letter(next->name.front())
                     : is_digit(text[at - 1]) && is_letter(after.front()) && with_count_after(before, false);
}

/// The pieces between the separators that stand outside brackets.
std::vector<std::string_view> pieces_of(std::string_view cell, bool counts_lead) {
  std::vector<std::string_view> pieces;
  std::size_t depth = 0;
  for (std::size_t at = 1; at + 1 < cell.size(); ++at) {
    depth += cell[at] == '(' ? 1U : 0U;
    depth -= cell[at] == ')' && depth > 0 ? 1U : 0U;
    if (depth == 0 && ends_item(cell, at, counts_lead)) {
      pieces.push_back(trimmed(cell.substr(0, at)));
      cell = trimmed(cell.substr(std::exchange(at, 0) + 1));
    }
  }
  pieces.push_back(cell.substr(0, cell.size() - (cell.ends_with(',') || cell.ends_with(';') ? 1 : 0)));
  return pieces;
}

}  // namespace

std::vector<basket_line> split_basket(std::string_view cell, const basket_style& style,
                                      const sales_query& query) {
  constexpr std::string_view list_marks = "[]'\" ";
  const bool is_bracketed = cell.starts_with("['") || cell.starts_with("[\"");
  const bool counts_lead = with_count_before(cell, style.has_bare_counts).has_value();
  std::vector<basket_line> lines;
  for (std::string_view item : pieces_of(cell, counts_lead)) {
    if (is_bracketed) {
      item.remove_prefix(std::min(item.find_first_not_of(list_marks), item.size()));
      item = item.substr(0, item.find_last_not_of(list_marks) + 1);
    }
    std::optional<basket_line> counted =
        query.lists(item) ? std::nullopt : with_count_before(item, style.has_bare_counts);
    counted =
        counted || counts_lead || query.lists(item) ? counted : with_count_after(item, style.has_bare_counts);
    const basket_line line = counted.value_or(basket_line{item});
    if (line.name.empty()) {
      continue;
    }
    // Where counts lead, a piece without one belongs to the name before it, unless it is an item itself.
    const std::string_view joined =
        lines.empty() ? "" : std::string_view(lines.back().name.data(), line.name.data() + line.name.size());
    const bool goes_on =
        counts_lead && !line.is_counted && !style.items.contains(line.name) && !query.lists(line.name);
    if (!lines.empty() && (goes_on || query.lists(joined))) {
      lines.back() = {joined, lines.back().units * line.units, lines.back().is_counted || line.is_counted};
    } else {
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace planner::reading
