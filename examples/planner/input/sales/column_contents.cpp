#include "planner/input/sales/column_contents.hpp"

#include <algorithm>
#include <set>

#include "planner/core/wording.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {

std::vector<std::string> plain_words(std::string_view text) {
  std::string spaced;
  for (const char letter : text) {
    if (letter >= 'A' && letter <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z') {
      spaced += ' ';
    }
    spaced += is_letter(letter) || is_digit(letter) ? letter : ' ';
  }
  const std::string plain = without_accents(folded(spaced));
  const std::vector<std::string_view> words = split(plain, ' ');
  return {words.begin(), words.end()};
}

std::optional<bool> yes_or_no(std::string_view cell) {
  if (cell.empty() || !is_letter(cell.front())) {
    return std::nullopt;
  }
  std::string word(cell);  // A file can hold millions of these, and folding is slow.
  for (char& letter : word) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  if (has_word("true yes y t x wahr ja vrai oui si sí", word)) {
    return true;
  }
  return has_word("false no n f falsch nein faux non nee", word) ? std::optional(false) : std::nullopt;
}

bool heading_has(const table& rows, std::size_t column, std::string_view words) {
  return std::ranges::any_of(plain_words(rows.headings()[column]),
                             [&](const std::string& word) { return has_word(words, word); });
}

bool is_headed_as_quantity(const table& rows, std::size_t column) {
  return has_word(sales_roles::quantity.headings, heading_key(rows.headings()[column])) ||
         heading_has(rows, column, "quantity qty");
}

std::set<std::string_view> different_cells(const table& rows, std::size_t column) {
  const std::vector<std::string_view> cells = rows.sample(column);
  return {cells.begin(), cells.end()};
}

std::string_view first_cell(const table& rows, std::size_t column) {
  const std::vector<std::string_view> cells = rows.sample(column);
  return cells.empty() ? std::string_view() : cells.front();
}

bool holds_numbers(const table& rows, std::size_t column) {
  const std::vector<std::string_view> cells = rows.sample(column);
  const auto is_number = [](std::string_view cell) { return parse_written_number(cell).is_number(); };
  return !cells.empty() && 2 * std::ranges::count_if(cells, is_number) >= std::ssize(cells);
}

bool holds_dates(const table& rows, std::size_t column) {
  return std::ranges::any_of(rows.sample(column), [](std::string_view cell) {
    return parse_calendar_date(cell) || parse_numeric_date(cell);
  });
}

bool repeats_days(const table& rows, const std::vector<std::size_t>& date) {
  std::vector<std::string> days;
  for (const std::size_t column : date) {
    const std::vector<std::string_view> cells = rows.sample(column);
    days.resize(cells.size());
    for (std::size_t row = 0; row < cells.size(); ++row) {
      // A serial date has its time after the point.
      const std::string_view cell = without_time(cells[row]);
      days[row].append(is_serial_date(cell) ? cell.substr(0, cell.find_first_of(".,")) : cell).append(" ");
    }
  }
  std::erase_if(days, [](const std::string& day) { return std::ranges::none_of(day, is_digit); });
  return std::set(days.begin(), days.end()).size() < days.size();
}

std::size_t changes_within_days(const table& rows, std::size_t column, std::size_t date) {
  const std::vector<std::string_view> cells = rows.sample(column);
  const std::vector<std::string_view> dates = rows.sample(date);
  std::set<std::string_view> days;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t row = 0; row < cells.size() && cells.size() >= dates.size() && row < dates.size(); ++row) {
    if (is_letter(cells[row].front()) && std::ranges::any_of(dates[row], is_digit)) {
      days.insert(without_time(dates[row]));
      pairs.emplace(without_time(dates[row]), cells[row]);
    }
  }
  return pairs.size() - days.size();
}

bool holds_times(const table& rows, std::size_t column) {
  std::set<std::string_view> times;
  for (const std::string_view cell : rows.sample(column)) {
    const std::string_view time = cell.substr(
        is_serial_date(cell) ? std::min(cell.find_first_of(".,"), cell.size()) : without_time(cell).size());
    times.insert(time.substr(0, time.find_first_of("+-")));
  }
  return times.size() > 1;
}

bool heads_groups(const table& rows, std::size_t column) {
  constexpr std::size_t fewest_gaps = 3;
  const std::size_t gaps = rows.sampled_rows() - rows.sample(column).size();
  return !rows[column].empty() && gaps >= fewest_gaps && 3 * gaps >= rows.sampled_rows();
}

bool looks_like_money(const table& rows, std::size_t column) {
  bool has_cents = false;
  for (const std::string_view cell : rows.sample(column)) {
    const std::size_t mark = cell.find_last_of(".,");
    const std::size_t decimals = mark == std::string_view::npos ? 0 : cell.size() - mark - 1;
    if (decimals > 2) {
      return false;
    }
    has_cents |= decimals == 2;
  }
  return has_cents;
}

bool is_headed_as_money(const table& rows, std::size_t column) {
  return std::ranges::any_of(unit_words_of(rows.headings()[column]), is_currency);
}

bool is_bookkeeping(const table& rows, std::size_t column) {
  const std::string& heading = rows.headings()[column];
  const std::string key = heading_key(heading);
  const auto has_role = [&](const role& each) { return has_word(each.headings, key); };
  if (has_role(sales_roles::quantity)) {
    return is_headed_as_money(rows, column);
  }
  std::vector<std::string> words = plain_words(std::string_view(heading).substr(0, heading.find('(')));
  if (words.size() > 1 && has_word("amount value", words.back())) {
    words.pop_back();
  }
  return has_word(sales_roles::bookkeeping_words, words.back()) || heading.ends_with('#') ||
         std::ranges::any_of(std::array{sales_roles::receipt, sales_roles::price, sales_roles::takings},
                             has_role) ||
         is_headed_as_money(rows, column) || !parse_written_number(first_cell(rows, column)).currency.empty();
}

std::vector<std::string> headings_of(const table& rows, const std::vector<std::size_t>& chosen) {
  std::vector<std::string> headings;
  headings.reserve(chosen.size());
  for (const std::size_t column : chosen) {
    headings.push_back(rows.headings()[column]);
  }
  return headings;
}

}  // namespace planner::reading
