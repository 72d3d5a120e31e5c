#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <ranges>

#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

// The evidence on what a column of numbers holds.

namespace planner::reading {
namespace {

constexpr double rounding = 1e-9;  // Of decimals in binary.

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

/// Barcodes and the numbers of receipts are long, and all equally so.
bool holds_long_numbers(const column_profile& numbers) {
  constexpr std::size_t fewest_digits = 7;
  return numbers.first.size() >= fewest_digits &&
         std::ranges::all_of(numbers.different, [&](std::string_view cell) {
           return cell.size() == numbers.first.size() && is_all_digits(cell);
         });
}

struct multiplication {
  std::size_t quantity;
  std::size_t price;
  std::size_t total;
};

/// Columns of which one is the product of the other two in nearly every row.
std::optional<multiplication> find_multiplication(const evidence& table, column_list figures) {
  constexpr std::size_t most_columns = 16;
  constexpr std::size_t fewest_rows = 3;
  constexpr double half_a_cent = 0.0051;
  figures.resize(std::min(figures.size(), most_columns));
  const auto multiplies = [&](const column_profile& units, const column_profile& price,
                              const column_profile& total) {
    std::size_t misses = 0;
    std::set<std::pair<double, double>> telling;  // A factor of 0 or 1 shows nothing.
    for (std::size_t row = 0; row < total.values.size() && 10 * misses <= total.values.size(); ++row) {
      if (std::abs(units.values[row] * price.values[row] - total.values[row]) >
          half_a_cent * (1 + units.values[row])) {
        ++misses;
      } else if (units.values[row] > 1 && price.values[row] > 0 && price.values[row] != 1 &&
                 total.values[row] > 0) {
        telling.emplace(units.values[row], price.values[row]);
      }
    }
    return 10 * misses <= total.values.size() && telling.size() >= fewest_rows;
  };
  // Either factor could be the quantity, unless one is money, has cents, or is far the greater.
  const auto is_price_beside = [&](std::size_t price, std::size_t quantity) {
    constexpr double far_greater = 5;
    const auto least = [&](std::size_t column) {
      return std::accumulate(table[column].values.begin(), table[column].values.end(), HUGE_VAL,
                             [](double low, double value) { return value > 0 ? std::min(low, value) : low; });
    };
    if (table[price].says("cost costs")) {  // Waste times its cost is a loss.
      return false;
    }
    return figure_in(table, price, false).kind == figure::money ||
           (table[quantity].is_whole &&
            (!table[price].is_whole || least(price) >= far_greater * least(quantity)));
  };
  for (const std::size_t quantity : figures) {
    for (const std::size_t price :
         figure_in(table, quantity, false).kind <= figure::unexplained ? figures : column_list()) {
      for (const std::size_t total : figures) {
        if (quantity != price && price != total && total != quantity &&
            multiplies(table[quantity], table[price], table[total]) && is_price_beside(price, quantity)) {
          return multiplication{quantity, price, total};
        }
      }
    }
  }
  return std::nullopt;
}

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

/// Whether most products' figures are multiples of an amount such as 4.35, as takings are and weights are
/// not.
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

/// Whether the money of one product varies as it does where rows hold different numbers of units.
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

column_list columns_of(const evidence& table, figure kind, bool headings_are_products) {
  column_list found = table.unclaimed();
  std::erase_if(found, [&](std::size_t column) {
    return figure_in(table, column, headings_are_products).kind != kind;
  });
  return found;
}

input_error money_error(const evidence& table, std::size_t column) {
  return table.rows.heading_error(column, fmt::format("{} is an amount of money, but demand is a number of "
                                                      "units; export the quantity sold of each product",
                                                      table[column].with_examples()));
}

enum class sign { none, faint, clear };

/// How far the contents of a column such as "Sales" or "Amount" show it to be money.
sign sign_of_money(const evidence& table, std::size_t column) {
  constexpr std::size_t fewest_values = 4;
  constexpr std::size_t fewest_prices = 3;
  constexpr double heavy = 100;  // A shop that sells so many kilograms does not weigh them to ten grams.
  const column_profile& numbers = table[column];
  // A till that counts in yen or in cents has sums such as 350 in every row.
  const bool holds_round_sums = std::ranges::all_of(numbers.different, [](std::string_view cell) {
    return cell.size() > 2 && cell.back() == '0' && is_all_digits(cell.substr(1));
  });
  // A program writes 45.5 for 45.50.
  const bool has_fractions = numbers.has_cents || (!numbers.is_whole && table.layout.has_stamps);
  const bool is_large =
      2 * std::ranges::count_if(numbers.values, [](double value) { return value >= heavy; }) >
      std::ssize(numbers.values);
  std::size_t dividing_prices = 0;
  for (const std::size_t price :
       numbers.different.size() >= fewest_values ? table.headed(sales_role::price) : column_list()) {
    std::size_t multiples = 0;
    for (std::size_t row = 0; row < numbers.values.size(); ++row) {
      const double units = numbers.values[row] / table[price].values[row];
      multiples += table[price].values[row] > 1 && units > 0 && std::abs(units - std::round(units)) < rounding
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

/// Throws if a column such as "Sales" or "Amount" is money by its contents, and warns if it may be.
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

/// Says what each column of numbers without a role was taken for.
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

/// Whether the heading says "count" and nothing that could be something else, as "Case Qty" does.
bool is_plainly_a_count(const column_profile& numbers) {
  const std::string_view count_words =
      std::ranges::find(figure_vocabulary, figure::units, &figure_words::kind)->words;
  return numbers.is_headed(role_of(sales_role::quantity).headings) ||
         std::ranges::all_of(numbers.words, [&](const std::string& word) {
           return word.empty() || word == "qty" || word == "menge" || has_word(count_words, word) ||
                  has_word(sold_words, word) || has_word(neutral_words, word) ||
                  has_word(product_words, word) || has_word("jumlah kg", word);
         });
}

struct claim {
  std::size_t column;
  std::string_view reason{};
};

/// The column that the evidence says holds the units sold.
std::optional<claim> long_quantity(evidence& table, const std::optional<multiplication>& product) {
  const role& quantity = role_of(sales_role::quantity);
  for (const sales_role part : {table.query.measure, sales_role::quantity}) {
    const column_list headed = table.free.candidates(role_of(part));
    if (table.is_mapped(part) && headed.size() > 1) {
      throw table.refusal(
          fmt::format("--map gives {} as the {}, but a row for each product has one; add them up in a column "
                      "of their own",
                      table.with_examples(headed), role_of(part).name));
    }
    if (table.is_mapped(part) || (part != sales_role::quantity && !headed.empty())) {
      return headed.empty() ? std::nullopt : std::optional(claim{headed.front()});
    }
  }
  const column_list counts = columns_of(table, figure::units, false);
  column_list sure = counts;
  std::erase_if(sure, [&](std::size_t column) { return !is_plainly_a_count(table[column]); });
  const auto says_sold = [&](std::size_t column) { return table[column].says(sold_words); };
  constexpr std::string_view by_words = "as it holds numbers and its heading speaks of a count";

  column_list headed = table.free.candidates(quantity);
  std::erase_if(headed, [&](std::size_t column) {
    return table[column].is_headed("sales amount") || figure_in(table, column, false).kind == figure::money ||
           (table[column].filled == 0 && table.layout.has_stamps);
  });
  prefer(headed, [&](std::size_t column) { return table[column].holds_numbers(); });
  if (!headed.empty()) {
    // Beside a smaller "Sold", a plain "Qty" is what there was to sell.
    for (const std::size_t column : says_sold(headed.front()) ? column_list() : sure) {
      if (says_sold(column) && !table[column].holds_flags() &&
          table[column].cells != table[headed.front()].cells &&
          std::ranges::equal(table[column].values, table[headed.front()].values,
                             std::not_fn(std::greater()))) {
        return claim{column, "as it says that it was sold, and is never the greater"};
      }
    }
    if (headed.front() == table.free.candidates(quantity).front()) {
      table.free.take(quantity);  // It refuses a repeated heading, and notes a rival.
    }
    return claim{headed.front()};
  }

  column_list doubtful = columns_of(table, figure::units_or_money, false);
  std::erase_if(doubtful, [&](std::size_t column) {
    return product && (product->total == column || product->price == column);
  });
  const auto is_money = [&](std::size_t column) { return sign_of_money(table, column) != sign::none; };
  const bool has_rival = !std::ranges::all_of(doubtful, is_money);
  prefer(sure, says_sold);
  prefer(sure, [&](std::size_t column) { return product && product->quantity == column; });
  const auto is_like_first = [&](std::size_t column) {
    return table[column].cells == table[sure.front()].cells;
  };
  if (!sure.empty() && std::ranges::all_of(sure, is_like_first) &&
      (says_sold(sure.front()) || (!has_rival && sure.size() == counts.size()))) {
    return claim{sure.front(), by_words};
  }
  if (product && (!has_rival || doubtful == column_list{product->quantity})) {
    return claim{product->quantity, "as times a price it gives another column"};
  }
  for (const std::size_t column : table.unclaimed()) {
    if (table[column].is_headed(weighed_quantity_headings)) {
      return claim{column};
    }
  }
  for (const std::size_t column : table.free.candidates(quantity)) {
    if (table[column].filled > 0 && figure_in(table, column, false).kind != figure::money &&
        (counts.empty() || !is_money(column))) {
      if (!counts.empty()) {
        table.rows.log().warn(
            fmt::format("read the quantity from {}; if that is money, and {} the units sold, name them with "
                        "--map quantity=HEADING",
                        table[column].with_examples(), table.with_examples(counts)));
      }
      return claim{column};
    }
  }
  return std::nullopt;
}

/// Throws unless the evidence allows that each row is one unit.
void require_rows_of_one_unit(const evidence& table) {
  const sales_role wanted = table.query.measure;
  if (table.is_mapped(sales_role::quantity) || table.is_mapped(wanted)) {
    return;
  }
  column_list candidates;
  column_list other_counts;
  column_list takings;
  for (const std::size_t column : table.unclaimed()) {
    const column_profile& numbers = table[column];
    const figure kind = figure_in(table, column, false).kind;
    // A running number does not repeat, and a count does.
    const bool could_count = (numbers.heading == "#" || numbers.is_headed("number no nr num total")) &&
                             kind != figure::none && !numbers.has_currency && !numbers.has_cents &&
                             numbers.is_whole && numbers.different.size() < numbers.filled;
    if (could_count || kind == figure::units ||
        (kind <= figure::unexplained && (numbers.is_whole || !holds_multiples_of_prices(table, column)) &&
         !numbers.has_cents) ||
        !table.query.is_for_sales()) {
      candidates.push_back(column);
    } else if (kind < figure::money && (kind > figure::unexplained || varies_as_takings(table, column))) {
      other_counts.push_back(column);
    } else if ((kind <= figure::money || kind == figure::total) &&
               2 * std::ranges::count(numbers.values, 0.0) < std::ssize(numbers.values)) {
      takings.push_back(column);
    }
  }
  for (const auto& [part, column] : table.layout.stock) {
    if (table[column].holds_numbers() && (part == sales_role::delivered || part == sales_role::leftover)) {
      other_counts.push_back(column);
    }
  }
  // Where each product has one row a day, the rows are sums.
  const bool repeats_products = table.layout.has_stamps || repeats_days(table, [&] {
                                  column_list key = table.layout.date;
                                  key.push_back(table.layout.name.front());
                                  return key;
                                }());
  const std::string or_one_each =
      repeats_products ? fmt::format("; if each row counts as one, give --map {}=", role_of(wanted).name)
                       : "";
  if (!candidates.empty() || (!table.query.is_for_sales() && wanted != sales_role::sold_out)) {
    // A column of small whole numbers with 1 among them is a count, so the rows are not one each.
    const bool has_count = std::ranges::any_of(candidates, [&](std::size_t column) {
      return figure_in(table, column, false).kind < figure::unexplained ||
             (table[column].is_whole &&
              std::ranges::any_of(table[column].values, [](double value) { return value < 10; }));
    });
    throw table.doubt(wanted, candidates, has_count ? "" : or_one_each);
  }
  prefer(takings,
         [&](std::size_t column) { return !table[column].is_headed(role_of(sales_role::price).headings); });
  const auto varies = [&](std::size_t column) { return varies_as_takings(table, column); };
  const bool is_headed_as_demand = !takings.empty() && table[takings.front()].is_headed("sales amount");
  if (!takings.empty() && (std::ranges::all_of(takings, varies) ||
                           (!repeats_products && (is_headed_as_demand || table.rows.sampled_rows() > 2)))) {
    throw money_error(table, takings.front());
  }
  if (!other_counts.empty()) {
    throw table.refusal(fmt::format(
        "found no column \"quantity\", and {} seem{} to hold something other than units sold; export "
        "the quantity sold, or name its column with --map quantity=HEADING{}",
        table.with_examples(other_counts), other_counts.size() == 1 ? "s" : "", or_one_each));
  }
}

void assign_unit(evidence& table) {
  const auto is_known = [](std::string_view cell) { return find_unit(cell) != nullptr; };
  const auto opens_as_known = [](std::string_view cell) {
    return find_unit(cell.substr(0, cell.find(' '))) != nullptr;
  };
  for (const std::size_t column :
       table.is_mapped(sales_role::unit) ? table.headed(sales_role::unit) : table.unclaimed()) {
    const column_profile& labels = table[column];
    // "Unit" can also head a part of the business, and "Size" can hold S and L.
    const bool fits = labels.is_headed(role_of(sales_role::unit).headings) || labels.says("uom")
                          ? labels.filled == 0 || std::ranges::any_of(labels.different, opens_as_known)
                          : labels.holds_text() && labels.different.size() > 1 &&
                                std::ranges::all_of(labels.different, is_known);
    if (!table.layout.unit && (fits || table.is_mapped(sales_role::unit))) {
      table.layout.unit = table.assign(sales_role::unit, column);
    }
  }
}

void assign_money(evidence& table, const std::optional<multiplication>& product) {
  for (const sales_role part : {sales_role::price, sales_role::takings}) {
    const column_list found = table.headed(part);
    if (!table.layout.money && !found.empty() && table[found.front()].holds_numbers()) {
      // SumUp's "Price (Gross)" is that of the whole row.
      const std::vector<std::string>& words = table[found.front()].words;
      const bool is_sum =
          !table.is_mapped(part) && ((words.size() == 2 && has_word("gross net brutto netto", words[1])) ||
                                     (product && product->total == found.front()));
      const sales_role meant = is_sum ? sales_role::takings : part;
      table.layout.money = {meant, table.assign(meant, found.front())};
    }
  }
  if (!table.layout.money && product && !table.is_mapped(sales_role::price) &&
      table.layout.quantities == column_list{product->quantity}) {
    table.layout.money = {sales_role::price, table.assign(sales_role::price, product->price,
                                                          "as times the quantity it gives another column")};
  }
}

void assign_listed_products(evidence& table) {
  const std::vector<std::string>& names = table.query.products.names();
  sales_layout& layout = table.layout;
  const column_list mapped =
      table.is_mapped(sales_role::quantity) ? table.headed(sales_role::quantity) : column_list();
  std::vector<std::optional<std::size_t>> found = table.free.take_products();
  if (names.size() == 1 && mapped.size() == 1 && !found.front()) {
    found.front() = table.assign(sales_role::quantity, mapped.front());
  }
  std::vector<std::string> missing;
  for (std::size_t product = 0; product < found.size(); ++product) {
    if (found[product]) {
      layout.quantities.push_back(*found[product]);
      layout.products.push_back(product);
    } else {
      missing.push_back(names[product]);
    }
  }
  if (missing.empty()) {
    return;
  }
  const std::vector<std::string> others = table.free.other_headings();
  const std::optional<std::size_t> nearest = nearest_name(missing.front(), others);
  layout.missing_column_hint = fmt::format(
      "found no column for the product{} {}; {}{}", missing.size() == 1 ? "" : "s", listed_in_quotes(missing),
      nearest ? fmt::format("the nearest is {} in column {}", in_quotes(others[*nearest]),
                            table.free.rest()[*nearest] + 1)
              : "the header has " + listed_in_quotes(table.rows.headings()),
      table.rows.headings().size() == 1 ? " (if that is several columns, give --separator)" : "");
  if (layout.quantities.empty()) {
    throw table.refusal(layout.missing_column_hint);
  }
}

/// Whether a column is the sum of the others in every row.
bool sums_up(const evidence& table, std::size_t total, const column_list& figures) {
  constexpr std::size_t fewest_sums = 4;
  for (std::size_t row = 0; row < table[total].values.size(); ++row) {
    double sum = 0;
    for (const std::size_t column : figures) {
      sum += column == total || std::isnan(table[column].values[row]) ? 0 : table[column].values[row];
    }
    if (std::abs(sum - table[total].values[row]) > rounding * sum) {
      return false;
    }
  }
  return figures.size() > 2 && table[total].different.size() >= fewest_sums;
}

/// Nothing but a list can prove that a heading is a product, so any sign to the contrary is told.
void warn_of_doubtful_products(const evidence& table, const column_list& products,
                               std::size_t columns_of_money) {
  const auto is_priced = [&](std::size_t column) {
    return !table[column].is_whole && holds_multiples_of_prices(table, column);
  };
  const bool all_are_doubtful = columns_of_money > products.size() ||
                                2 * std::ranges::count_if(products, is_priced) > std::ssize(products);
  column_list doubtful = products;
  std::erase_if(doubtful, [&](std::size_t column) {
    const figure kind = figure_by_words(table, column, false);
    const bool says_otherwise = kind > figure::unexplained && kind != figure::stock;
    return !all_are_doubtful && !says_otherwise && !(columns_of_money > 0 && table[column].has_cents) &&
           !(!table.layout.date.empty() && std::ranges::none_of(table[column].heading, is_digit) &&
             could_head_a_day(table[column].heading));
  });
  if (!doubtful.empty()) {
    table.rows.log().warn(
        fmt::format("read {} as units sold of a product each, but they may be something else; list the true "
                    "products in the products "
                    "file, or name each with --map quantity=HEADING",
                    table.with_examples(doubtful)));
  }
}

/// The columns of a wide table that hold the units of a product each, where no list tells them.
column_list unlisted_products(const evidence& table) {
  std::map<figure, column_list> by_kind;
  column_list figures;
  for (const std::size_t column : table.unclaimed()) {
    const column_profile& numbers = table[column];
    // A product can start later than the sampled rows.
    const figure kind = numbers.filled == 0 && (!table.query.is_one_product || !numbers.cells.front().empty())
                            ? figure_by_words(table, column, true)
                            : figure_in(table, column, true).kind;
    by_kind[kind].push_back(column);
    if (kind != figure::none) {
      figures.push_back(column);
    }
  }
  column_list& products = by_kind[figure::unexplained];
  column_list counts = by_kind[figure::units];
  const column_list& doubtful = by_kind[figure::units_or_money];
  const column_list& money = by_kind[figure::money];
  // Beside money, a figure that repeats it is money too, and one that never changes labels the rows.
  std::erase_if(products, [&](std::size_t column) {
    constexpr std::size_t many_rows = 100;
    const auto is_same = [&](std::size_t other) {
      return table[other].cells == table[column].cells && table[column].different.size() > 2;
    };
    const bool is_constant = table[column].filled >= many_rows && table[column].different.size() == 1 &&
                             table[column].first != "0";
    return std::ranges::any_of(money, is_same) || (is_constant && !money.empty());
  });
  const auto is_total = [&](std::size_t column) {
    column_list all = products;
    all.insert(all.end(), std::ranges::count(products, column) == 0 ? 1 : 0, column);
    return sums_up(table, column, all) || (!products.empty() && table[column].says("total"));
  };
  std::erase_if(counts, is_total);
  constexpr std::size_t most_columns_summed = 100;
  if (const column_list all = products; all.size() <= most_columns_summed) {
    std::erase_if(products, [&](std::size_t column) { return sums_up(table, column, all); });
  }
  // A column headed "Units sold" makes the table one product's, and its other numbers something else.
  if (!counts.empty() && (counts.size() == 1 || products.empty())) {
    prefer(counts, [&](std::size_t column) { return table[column].filled > 0; });
    if (!products.empty()) {
      table.rows.log().warn(fmt::format("read only {}; if {} {} too, name each with --map quantity=HEADING",
                                        table.with_examples(counts), table.with_examples(products),
                                        products.size() == 1 ? "is a product" : "are products"));
    }
    return counts;
  }
  products.insert(products.end(), counts.begin(), counts.end());
  std::ranges::sort(products);
  const auto is_headed_as_demand = [&](std::size_t column) {
    return table[column].is_headed("sales amount");
  };
  const auto takings = std::ranges::find_if(money, is_headed_as_demand);
  if (products.empty() && !doubtful.empty()) {
    std::ranges::for_each(doubtful, [&](std::size_t column) { weigh_doubtful_figure(table, column); });
    return doubtful;
  }
  if (!doubtful.empty() && !is_total(doubtful.front())) {
    column_list all = products;
    all.insert(all.end(), doubtful.begin(), doubtful.end());
    throw table.refusal(
        fmt::format("cannot tell which of {} are products; name each with --map quantity=HEADING{}",
                    table.with_examples(all),
                    table.query.is_one_product ? ", or choose the demand with --column NAME" : ""));
  }
  // In a report of takings, a column with cents is money too, and one of 0 and 1 marks days.
  const bool is_takings = std::ranges::all_of(products, [&](std::size_t column) {
    constexpr std::size_t many_rows = 28;
    const column_profile& numbers = table[column];
    return numbers.filled == 0 ||
           (numbers.has_cents && money.size() > 1 && money.size() >= products.size()) ||
           (numbers.holds_flags() && numbers.filled >= many_rows && !table.layout.has_stamps);
  });
  if (!money.empty() && (is_takings || (takings != money.end() && table.query.is_one_product))) {
    throw money_error(table, takings != money.end() ? *takings : money.front());
  }
  warn_of_doubtful_products(table, products, money.size());
  // A table's one figure is its demand, under a heading such as "Total", "Customers" or "Loaves per week"
  // too.
  const column_list all = figures.empty() ? table.unclaimed() : figures;
  if (products.empty() && all.size() == 1 && !table[all.front()].has_cents &&
      (figure_in(table, all.front(), true).kind < figure::money || table[all.front()].says("total per") ||
       table[all.front()].is_headed("number table") || (figures.empty() && table.query.is_one_product))) {
    return all;
  }
  return products;
}

}  // namespace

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

void assign_long_figures(evidence& table) {
  sales_layout& layout = table.layout;
  const column_list refunds = table.headed(sales_role::refunds);
  assign_unit(table);
  column_list figures = table.unclaimed();
  std::erase_if(figures, [&](std::size_t column) {
    const figure kind = figure_in(table, column, false).kind;
    return kind > figure::unexplained && kind != figure::money && kind != figure::total;
  });
  const std::optional<multiplication> product = find_multiplication(table, figures);
  const std::optional<claim> quantity = long_quantity(table, product);
  const bool is_doubtful = quantity && table.query.is_for_sales() && !table.is_mapped(sales_role::quantity) &&
                           table[quantity->column].is_headed("sales amount") &&
                           !(product && product->quantity == quantity->column);
  if (table.query.is_for_sales()) {
    layout.baskets =
        basket_style_of(table, quantity && !is_doubtful ? std::optional(quantity->column) : std::nullopt);
  }
  if (layout.baskets) {
    table.rows.log().note(fmt::format("read each cell under {} as a list of the items sold",
                                      in_quotes(table[layout.name.front()].heading)));
  } else if (quantity) {
    const column_profile& units = table[quantity->column];
    if (is_doubtful) {
      weigh_doubtful_figure(table, quantity->column);
    }
    constexpr std::ptrdiff_t most_refunds_alone = 5;
    const auto negative = std::ranges::count_if(units.values, [](double value) { return value < 0; });
    if (negative > most_refunds_alone && 3 * negative > 2 * std::ssize(units.values)) {
      throw table.rows.heading_error(
          quantity->column,
          fmt::format("{} is mostly negative, as in a book of stock, but a negative sale is a "
                      "refund; export the sales alone, above 0",
                      units.with_examples()));
    }
    layout.quantities = {table.assign(table.query.measure, quantity->column, quantity->reason)};
    for (const std::string& word :
         table.is_mapped(sales_role::unit) ? std::vector<std::string>() : unit_words_of(units.heading)) {
      layout.stated_unit = find_unit(word) != nullptr ? word : layout.stated_unit;
    }
    layout.empty_is_one = units.is_headed(weighed_quantity_headings) && layout.has_stamps;
    const bool is_net = units.words.front() == "net" || units.words.back() == "refund";
    if (!refunds.empty() && table.query.is_for_sales() && (!is_net || table.is_mapped(sales_role::refunds))) {
      layout.refunds = table.assign(sales_role::refunds, refunds.front());
    }
  } else {
    require_rows_of_one_unit(table);
  }
  if (table.query.is_for_sales() && !layout.baskets && (layout.empty_is_one || !quantity)) {
    table.rows.log().note(quantity ? "a row without a quantity counts as one unit"
                                   : "has no column of quantities, so each row counts as one unit");
  }
  assign_money(table, product);
  explain_the_rest(table, false);
}

void assign_wide_figures(evidence& table) {
  column_list& products = table.layout.quantities;
  if (table.query.has_names()) {
    assign_listed_products(table);
    return;
  }
  const column_list mapped =
      table.is_mapped(sales_role::quantity) ? table.headed(sales_role::quantity) : column_list();
  const bool checks_names = !table.is_mapped(sales_role::product);
  try {
    products = mapped.empty() ? unlisted_products(table) : mapped;
  } catch (const input_error&) {
    if (checks_names) {  // A row can be one unit of a product, and then the figures are beside the point.
      refuse_unread_names(table);
    }
    throw;
  }
  std::ranges::for_each(products, [&](std::size_t column) { table.free.take_column(column); });
  if (checks_names) {
    refuse_unread_names(table);
  }
  if (products.empty() || (products.size() > 1 && table.query.is_one_product)) {
    std::vector<std::string> headings;
    for (const std::size_t column : products) {
      headings.push_back(table[column].heading);
    }
    throw table.refusal(products.empty()
                            ? fmt::format("expected a column of units sold, but found only {}; export the "
                                          "quantity sold of each product",
                                          listed_in_quotes(table.rows.headings()))
                            : fmt::format("found the columns {}; choose the demand with --column NAME",
                                          listed_in_quotes(headings)));
  }
  explain_the_rest(table, true);
}

}  // namespace planner::reading
