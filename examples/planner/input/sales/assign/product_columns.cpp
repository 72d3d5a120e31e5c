#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/input/sales/assign/evidence.hpp"

// The evidence on which columns of a wide table are products.

namespace planner::reading {
namespace {

void assign_listed_products(evidence& table, const column_list& mapped) {
  const std::vector<std::string>& names = table.query.products.names();
  sales_layout& layout = table.layout;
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
    if (std::abs(sum - table[total].values[row]) > decimal_rounding * sum) {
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
  const bool has_dates = !table.layout.date.empty();
  // Columns are taken for products on trust only in a table that has nothing to do with money.
  const bool all_are_doubtful =
      columns_of_money > 0 || 2 * std::ranges::count_if(products, is_priced) > std::ssize(products);
  column_list doubtful = products;
  std::erase_if(doubtful, [&](std::size_t column) {
    const column_profile& numbers = table[column];
    const figure kind = figure_by_words(table, column, false);
    const bool says_otherwise = kind > figure::unexplained && kind != figure::stock;
    const bool is_a_weekday =
        has_dates && std::ranges::none_of(numbers.heading, is_digit) && could_head_a_day(numbers.heading);
    const bool is_a_measurement =
        !has_dates && !numbers.is_whole && table.rows.headings().size() > 1 && !table.query.is_one_product;
    return !all_are_doubtful && !says_otherwise && !is_a_weekday && !is_a_measurement;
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
    const auto is_whole = [&](std::size_t column) { return table[column].is_whole; };
    if (sign_of_money(table, doubtful.front()) != sign::clear) {
      all.insert(all.end(), doubtful.begin(), doubtful.end());
    } else if (std::ranges::none_of(products, is_whole)) {
      throw money_error(table, doubtful.front());
    }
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

void assign_wide_figures(evidence& table) {
  column_list& products = table.layout.quantities;
  const column_list mapped =
      table.is_mapped(sales_role::quantity) ? table.headed(sales_role::quantity) : column_list();
  if (table.query.has_names()) {
    assign_listed_products(table, mapped);
    return;
  }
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
