#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <ranges>

#include "planner/input/sales/assign/evidence.hpp"

// The evidence in a column's contents that it holds money.

namespace planner::reading {
namespace {

/// The sizes of each product's sampled figures, in hundredths.
std::map<std::string_view, std::vector<std::int64_t>> cents_by_product(const evidence& table,
                                                                       std::size_t column) {
  constexpr double greatest = 1e15;
  std::map<std::string_view, std::vector<std::int64_t>> cents;
  for (std::size_t row = 0; row < table[column].values.size(); ++row) {
    if (const double size = std::abs(table[column].values[row]) * 100; size >= 1 && size < greatest) {
      cents[table.layout.name.empty() ? "" : table[table.layout.name.front()].cells[row]].push_back(
          std::llround(size));
    }
  }
  return cents;
}

}  // namespace

bool holds_multiples_of_prices(const evidence& table, std::size_t column) {
  constexpr std::int64_t least_price = 30;
  std::ptrdiff_t balance = 0;
  for (const auto& [product, cents] : cents_by_product(table, column)) {
    const std::int64_t step = std::accumulate(cents.begin(), cents.end(), std::int64_t{0},
                                              [](auto a, auto b) { return std::gcd(a, b); });
    if (std::set(cents.begin(), cents.end()).size() > 2) {
      balance += step >= least_price && step != 50 && step != 100 ? 1 : -1;
    }
  }
  return balance > 0;
}

bool varies_as_takings(const evidence& table, std::size_t column) {
  constexpr std::size_t fewest_repeats = 4;
  std::size_t repeats = 0;  // The rows of each product after its first.
  std::size_t multiples = 0;
  std::size_t further_values = 0;
  for (const auto& [product, cents] : cents_by_product(table, column)) {
    const std::int64_t least = std::ranges::min(cents);
    repeats += cents.size() - 1;
    further_values += std::set(cents.begin(), cents.end()).size() - 1;
    multiples += static_cast<std::size_t>(
        std::ranges::count_if(cents, [&](std::int64_t each) { return each > least && each % least == 0; }));
  }
  return repeats >= fewest_repeats && (5 * multiples >= repeats || 3 * further_values >= 2 * repeats);
}

input_error money_error(const evidence& table, std::size_t column) {
  return table.rows.heading_error(column, fmt::format("{} is an amount of money, but demand is a number of "
                                                      "units; export the quantity sold of each product",
                                                      table[column].with_examples()));
}

sign sign_of_money(const evidence& table, std::size_t column) {
  constexpr std::size_t fewest_values = 4;
  constexpr std::size_t fewest_prices = 3;
  constexpr double heavy = 100;  // Few shops sell so many kilograms, and weigh them to ten grams.
  const column_profile& numbers = table[column];
  // A till that counts in yen or in cents has sums such as 350 in every row.
  const bool holds_round_sums = std::ranges::all_of(numbers.different, [](std::string_view cell) {
    return cell.size() > 2 && cell.back() == '0' && is_all_digits(cell.substr(1));
  });
  // A program writes 45.5 for 45.50.
  const bool has_fractions = numbers.has_cents || (!numbers.is_whole && table.layout.has_stamps);
  // Size alone is too weak to stop a plan for products that the user has listed.
  const bool is_large =
      !table.query.has_names() && 2 * std::ranges::count_if(numbers.values, [](double value) {
                                    return value >= heavy;
                                  }) > std::ssize(numbers.values);
  std::size_t dividing_prices = 0;
  for (const std::size_t price :
       numbers.different.size() >= fewest_values ? table.headed(sales_role::price) : column_list()) {
    std::size_t multiples = 0;
    for (std::size_t row = 0; row < numbers.values.size(); ++row) {
      const double units = numbers.values[row] / table[price].values[row];
      multiples +=
          table[price].values[row] > 1 && units > 0 && std::abs(units - std::round(units)) < decimal_rounding
              ? 1U
              : 0U;
    }
    dividing_prices = 10 * multiples > 9 * numbers.filled ? table[price].different.size() : dividing_prices;
  }
  if (dividing_prices >= fewest_prices || (!numbers.is_whole && holds_multiples_of_prices(table, column)) ||
      (holds_round_sums && table.layout.has_stamps) ||
      (has_fractions &&
       (is_large || table.layout.has_stamps || !columns_of(table, figure::money, false).empty()))) {
    return sign::clear;
  }
  return has_fractions || dividing_prices > 0 ||
                 (holds_round_sums && numbers.different.size() >= fewest_values)
             ? sign::faint
             : sign::none;
}

void weigh_doubtful_figure(const evidence& table, std::size_t column) {
  const column_profile& numbers = table[column];
  const sign found = sign_of_money(table, column);
  if (found == sign::clear) {
    throw table.rows.heading_error(column,
                                   fmt::format("{} looks like an amount of money, but demand is a number of "
                                               "units; export the quantity sold of each product",
                                               numbers.with_examples()));
  }
  if (found == sign::faint) {
    table.rows.log().warn(
        fmt::format("{} looks like an amount of money, but was read as a number of units; if it is money, "
                    "export the quantity sold, "
                    "and if not, give {}",
                    numbers.with_examples(), map_flag(role_of(sales_role::quantity), numbers.heading)));
  }
}

void refuse_pivot_of_money(const evidence& table) {
  std::vector<std::string> captions = table.rows.title();
  captions.push_back(table.rows.headings().front());
  const bool has_cents = std::ranges::any_of(table.layout.quantities | std::views::take(3),
                                             [&](std::size_t column) { return table[column].has_cents; });
  for (const std::string& caption : captions) {
    const std::vector<std::string> words = plain_words(caption);
    const auto* const row = std::ranges::find_if(figure_vocabulary, [&](const figure_words& each) {
      return std::ranges::any_of(words, [&](const std::string& word) { return is_among(each.words, word); });
    });
    if (has_word("sum summe somme suma soma", words.front()) && row != figure_vocabulary.end() &&
        table.query.is_for_sales() &&
        (row->kind == figure::money ||
         (row->kind == figure::units_or_money && (has_cents || std::ranges::count(words, "net") > 0)))) {
      throw table.refusal(
          fmt::format("{} is an amount of money, but demand is a number of units; make the pivot table of "
                      "the quantity sold",
                      in_quotes(caption)));
    }
  }
}

}  // namespace planner::reading
