#include <fmt/format.h>

#include <algorithm>

#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

// The evidence on what a column of numbers holds.

namespace planner::reading {
namespace {

bool is_known_word(const std::string& word) {
  return word.empty() || has_word(neutral_words, word) || is_among(product_words, word) ||
         is_all_digits(word) || has_word("excl incl with without before after affaires d", word) ||
         std::ranges::any_of(figure_vocabulary,
                             [&](const figure_words& row) { return is_among(row.words, word); });
}

/// Whether the heading is another column's with one word changed or added, as "Rye waste" is beside "Rye
/// sold".
bool shares_its_stem(const evidence& table, std::size_t column) {
  const std::string& heading = table[column].heading;
  const std::string_view stem = std::string_view(heading).substr(0, heading.find_last_of(" _"));
  return stem.size() < heading.size() &&
         std::ranges::count_if(table.rows.headings(), [&](const std::string& other) {
           return other.starts_with(stem) &&
                  (other.size() == stem.size() || is_known_word(plain_name(other.substr(stem.size()))));
         }) > 1;
}

/// Whether it repeats the year, the month or the day of each row's date. A product can sell 3 a day in March,
/// so the last two must also change.
bool repeats_the_calendar(const evidence& table, const column_profile& numbers) {
  constexpr std::size_t fewest_days = 28;
  const column_list& date = table.layout.date;
  std::array fits{true, numbers.different.size() > 1 && numbers.filled >= fewest_days,
                  numbers.different.size() >= fewest_days};
  for (std::size_t row = 0; date.size() == 1 && row < numbers.cells.size() && fits != std::array<bool, 3>{};
       ++row) {
    const std::optional<written_date> written = parse_calendar_date(table[date.front()].cells[row]);
    std::array<bool, 3> agrees{};
    for (std::size_t order = 0; written && order < written_date::orders; ++order) {
      const std::chrono::year_month_day day((*written)[order].value_or(std::chrono::sys_days()));
      agrees[0] |= numbers.values[row] == static_cast<int>(day.year());
      agrees[1] |= numbers.values[row] == static_cast<unsigned>(day.month());
      agrees[2] |= numbers.values[row] == static_cast<unsigned>(day.day());
    }
    std::ranges::transform(fits, agrees, fits.begin(), std::logical_and());
  }
  return date.size() == 1 && fits != std::array<bool, 3>{};
}

/// Barcodes, telephone numbers and the numbers of receipts are long, and about equally so.
bool holds_long_numbers(const column_profile& numbers) {
  constexpr std::size_t fewest_digits = 7;
  constexpr std::size_t beyond_any_sale = 10;
  return numbers.first.size() >= fewest_digits &&
         std::ranges::all_of(numbers.different, [&](std::string_view cell) {
           return (cell.size() == numbers.first.size() || cell.size() >= beyond_any_sale) &&
                  is_all_digits(cell);
         });
}

}  // namespace

figure figure_by_words(const evidence& table, std::size_t column, bool headings_are_products) {
  const column_profile& numbers = table[column];
  std::vector<std::string> stem =
      plain_words(std::string_view(numbers.heading).substr(0, numbers.heading.find('(')));
  if (stem.size() > 1 && has_word("amount value", stem.back())) {
    stem.pop_back();
  }
  const bool is_all_known = std::ranges::all_of(numbers.words, is_known_word);
  for (const auto& [kind, place, words] : figure_vocabulary) {
    if (!numbers.says(words)) {
      continue;
    }
    // "No. of cups" and "Sold per week" are counts, so these kinds need their word last.
    const bool needs_last =
        kind == figure::identifier || kind == figure::calendar_part || kind == figure::total;
    const bool is_last = is_among(words, stem.back());
    const bool describes_a_product = kind > figure::unexplained && is_last && shares_its_stem(table, column);
    // Programs write "is_holiday", and people "Holiday cookie".
    const bool is_anywhere =
        place == word_place::anywhere && (is_last || numbers.heading.find(' ') == std::string::npos);
    if (is_anywhere || (place == word_place::last && is_last) ||
        (needs_last ? is_all_known && (is_last || numbers.words.front() == "id")
                    : is_all_known || !headings_are_products || describes_a_product)) {
      return kind;
    }
  }
  return figure::unexplained;
}

column_list columns_of(const evidence& table, figure kind, bool headings_are_products) {
  column_list found = table.unclaimed();
  std::erase_if(found, [&](std::size_t column) {
    return figure_in(table, column, headings_are_products).kind != kind;
  });
  return found;
}

void explain_the_rest(evidence& table, bool headings_are_products) {
  constexpr std::array<std::string_view, static_cast<std::size_t>(figure::none)> kinds{
      "units, but not those sold",
      "units or money",
      "other numbers",
      "stock",
      "another count",
      "a feature of the day",
      "money",
      "a share",
      "an identifier",
      "a part of the date",
      "a total"};
  for (const std::size_t column : table.query.reads_prices ? table.unclaimed() : column_list()) {
    if (const finding found = figure_in(table, column, headings_are_products); found.kind != figure::none) {
      table.explain(column, fmt::format("ignored as {}, {}", kinds[static_cast<std::size_t>(found.kind)],
                                        found.reason));
    }
  }
}

finding figure_in(const evidence& table, std::size_t column, bool headings_are_products) {
  constexpr std::string_view by_heading = "by its heading";
  const column_profile& numbers = table[column];
  const auto is_headed = [&](sales_role part) { return numbers.is_headed(role_of(part).headings); };
  if (!numbers.holds_numbers()) {
    return {figure::none};
  }
  if (numbers.has_currency) {
    return {figure::money, "as it has a currency"};
  }
  if (numbers.heading.find('%') != std::string::npos &&
      (!headings_are_products || std::ranges::all_of(numbers.words, is_known_word))) {
    return {figure::share, by_heading};
  }
  if (is_headed(sales_role::quantity) && !is_headed(sales_role::takings)) {
    return {figure::units, by_heading};
  }
  if (is_total_label(numbers.heading)) {
    return {figure::total, by_heading};
  }
  if (is_headed(sales_role::price) || (is_headed(sales_role::takings) && !is_headed(sales_role::quantity))) {
    return {figure::money, by_heading};
  }
  if (is_headed(sales_role::receipt) || is_headed(sales_role::code) || numbers.heading.ends_with('#')) {
    return {figure::identifier, by_heading};
  }
  if (const figure kind = figure_by_words(table, column, headings_are_products);
      kind != figure::unexplained) {
    return {kind, by_heading};
  }
  if (holds_long_numbers(numbers)) {
    return {figure::identifier, "as its numbers are long, and all equally so"};
  }
  return repeats_the_calendar(table, numbers)
             ? finding{figure::calendar_part, "as it follows the dates"}
             : finding{figure::unexplained, "as nothing says that they are units sold"};
}

}  // namespace planner::reading
