#include "planner/input/sales/quantity_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/files/forecast_rows.hpp"
#include "planner/input/sales/column_contents.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/text/labels.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

input_error money_error(const table& rows, std::size_t column) {
  return rows.heading_error(
      column,
      fmt::format("{} is an amount of money, but demand is a number of units; export the quantity sold",
                  in_quotes(rows.headings()[column])));
}

/// Sets aside "Sales (€)" and the like. Throws if that leaves no column of quantities.
void pass_over_takings(const table& rows, columns& free) {
  if (free.is_mapped(sales_roles::quantity)) {
    return;
  }
  const std::vector<std::size_t> found = free.candidates(sales_roles::quantity);
  for (const std::size_t column : found) {
    if (is_headed_as_money(rows, column)) {
      free.take_column(column);
      rows.log().note(
          fmt::format("ignored the column {}, which is money", in_quotes(rows.headings()[column])));
    } else if (column != found.back() && !free.is_empty(column) &&
               std::ranges::all_of(different_cells(rows, column), is_unit_label)) {
      free.take_column(column);  // "Units" can hold "each" and "kg".
    }
  }
  if (!found.empty() && free.candidates(sales_roles::quantity).empty()) {
    throw money_error(rows, found.front());
  }
}

/// A till that counts in yen or in cents has sums such as 350 in every row.
bool holds_round_sums(const table& rows, std::size_t column) {
  return std::ranges::all_of(rows.sample(column), [](std::string_view cell) {
    return cell.size() > 2 && cell.back() == '0' && is_all_digits(cell.substr(1));
  });
}

/// "Sales" and "Amount" are units in one file and money in the next.
void doubt_takings(const table& rows, const columns& free, std::size_t column, const demand_layout& layout) {
  const std::string& heading = rows.headings()[column];
  if (!has_word(sales_roles::takings.headings, heading_key(heading))) {
    return;
  }
  for (const std::size_t other : unexplained_numbers(rows, free)) {
    if (heading_has(rows, other, "quantity qty units")) {
      rows.log().warn(fmt::format("read the quantity from the column {}; if that is money, give {}",
                                  in_quotes(heading),
                                  map_flag(sales_roles::quantity, rows.headings()[other])));
      break;
    }
  }
  if (!looks_like_money(rows, column) && !(layout.has_stamps && holds_round_sums(rows, column))) {
    return;
  }
  const std::string doubt = fmt::format(
      "{} looks like an amount of money, but demand is a number of units; if it is units, give {}",
      in_quotes(heading), map_flag(sales_roles::quantity, heading));
  if (layout.has_stamps || !free.candidates(sales_roles::price).empty()) {
    throw rows.heading_error(column, doubt + ", and if each row is one unit, --map quantity=");
  }
  rows.log().warn(doubt);
}

/// Whether it counts its items, as "2 x rye" does, or joins two that are also sold alone, as "rye, bun".
bool is_basket(std::string_view cell, const std::set<std::string_view>& cells) {
  const std::size_t comma = cell.find(", ");
  const std::vector<std::string_view> words = split(cell, ' ');
  return (comma != std::string_view::npos && cells.contains(cell.substr(0, comma)) &&
          cells.contains(cell.substr(comma + 2))) ||
         (words.size() > 2 && is_all_digits(words[0]) && has_word("x X ×", words[1]) && !words[2].empty() &&
          is_letter(words[2][0]));
}

/// Before each row counts as one unit: a row can also be a whole receipt.
void refuse_baskets(const table& rows, std::size_t names) {
  const std::set<std::string_view> cells = different_cells(rows, names);
  for (const std::string_view cell : cells) {
    if (is_basket(cell, cells)) {
      throw rows.heading_error(
          names,
          fmt::format("{} lists what a receipt holds, but expected one product; export the report that "
                      "has a row for each item, or if each row is one unit, give --map quantity=",
                      in_quotes(cell)));
    }
  }
}

std::string missing_column_hint(const table& rows, const columns& free, const std::string& name) {
  const std::vector<std::string> others = free.other_headings();
  const std::optional<std::size_t> nearest = nearest_name(name, others);
  const std::string hint = nearest ? fmt::format("; the nearest is {} in column {}",
                                                 in_quotes(others[*nearest]), free.rest()[*nearest] + 1)
                                   : "; the header has " + listed_in_quotes(rows.headings());
  return rows.headings().size() == 1 ? hint + " (if that is several columns, give --separator)" : hint;
}

void take_named_products(const table& rows, columns& free, const demand_query& query, demand_layout& layout) {
  const std::vector<std::optional<std::size_t>> found = free.take_products();
  std::vector<std::string> missing;
  for (std::size_t product = 0; product < found.size(); ++product) {
    if (found[product]) {
      layout.quantities.push_back(*found[product]);
      layout.products.push_back(product);
    } else {
      missing.push_back(query.products.names()[product]);
    }
  }
  if (!missing.empty()) {
    layout.missing_column_hint =
        fmt::format("found no column for the product{} {}{}", missing.size() == 1 ? "" : "s",
                    listed_in_quotes(missing), missing_column_hint(rows, free, missing.front()));
  }
  if (layout.quantities.empty()) {
    throw rows.log().error(rows.header_line(), layout.missing_column_hint);
  }
}

/// A column of text is passed over, unless its heading says that it is the demand.
std::size_t take_only_product(const table& rows, columns& free) {
  pass_over_takings(rows, free);
  const std::vector<std::size_t> quantities = free.candidates(sales_roles::quantity);
  if (free.is_mapped(sales_roles::quantity) && !quantities.empty()) {
    return quantities.front();
  }
  std::vector<std::size_t> choices = free.rest();
  std::erase_if(choices, [&](std::size_t column) { return rows.headings()[column].empty(); });
  if (choices.size() > 1) {
    std::erase_if(choices, [&](std::size_t column) {
      const std::string_view cell = first_cell(rows, column);
      return std::ranges::find(quantities, column) == quantities.end() &&
             !parse_written_number(cell).is_number() && !has_word("n/a na nan null -", folded(cell));
    });
  }
  if (choices.size() == 1 && is_headed_as_money(rows, choices.front())) {
    throw money_error(rows, choices.front());
  }
  // A day's one figure is often headed "Total", "Number" or "Loaves per day".
  const auto is_days_figure = [&](std::size_t column) {
    return has_word("total number table", heading_key(rows.headings()[column])) ||
           (heading_has(rows, column, "total per") && !heading_has(rows, column, "price cost revenue tax") &&
            !looks_like_money(rows, column));
  };
  if (choices.size() == 1 && (!is_bookkeeping(rows, choices.front()) || is_days_figure(choices.front()))) {
    return free.take_column(choices.front());
  }
  const std::string headings =
      listed_in_quotes(choices.size() > 1 ? headings_of(rows, choices) : rows.headings());
  throw rows.log().error(
      rows.header_line(),
      (choices.size() > 1 ? "found the columns " : "expected a column of units sold, but found only ") +
          headings + "; choose the demand with --column NAME");
}

void take_every_product(const table& rows, columns& free, demand_layout& layout) {
  for (const std::size_t column : free.rest()) {
    const std::string& heading = rows.headings()[column];
    const auto describes_the_day = [](const std::string& word) {
      return has_word(sales_roles::feature_words, word);
    };
    if (!heading.empty() && (holds_numbers(rows, column) || free.is_empty(column)) &&
        !is_bookkeeping(rows, column) && !is_total_label(heading) &&
        std::ranges::none_of(plain_words(heading), describes_the_day)) {
      layout.quantities.push_back(free.take_column(column));
    }
  }
  if (layout.quantities.empty()) {
    throw rows.log().error(rows.header_line(),
                           fmt::format("expected a column of units sold, but found only {}; if a column "
                                       "names the products, give --map product=HEADING",
                                       listed_in_quotes(rows.headings())));
  }
}

}  // namespace

// Sales can stand beside a forecast of them, and products can be called P10 and P90.
void refuse_forecast(const table& rows, const columns& free, const demand_query& query) {
  const auto is_listed = [&](std::size_t column) {
    return query.named_by == selection::products_file && free.names_a_product(column);
  };
  const auto is_sales = [&](std::size_t column) { return !is_forecast_heading(rows.headings()[column]); };
  if (holds_wide_paths(rows) ||
      (std::ranges::none_of(free.rest(), is_listed) &&
       (std::ranges::none_of(free.candidates(query.measure.value_or(sales_roles::quantity)), is_sales) ||
        is_long_forecast_header(rows.headings())) &&
       is_forecast_header(rows.headings()))) {
    throw rows.log().error(
        rows.header_line(),
        fmt::format("holds a forecast, with the columns {}, but expected past sales; order and plan "
                    "take a forecast if it is their only --demand, and a file rather than a pipe",
                    listed_in_quotes(rows.headings())));
  }
}

std::vector<std::size_t> unexplained_numbers(const table& rows, const columns& free) {
  std::vector<std::size_t> found = free.rest();
  std::erase_if(found, [&](std::size_t column) {
    const std::string& heading = rows.headings()[column];
    // A running number does not repeat, and a count does.
    const bool could_count = (heading == "#" || has_word("number no nr num total", heading_key(heading))) &&
                             std::ranges::all_of(rows.sample(column), is_all_digits) &&
                             different_cells(rows, column).size() < rows.sample(column).size();
    return heading.empty() || !holds_numbers(rows, column) || (is_bookkeeping(rows, column) && !could_count);
  });
  sort_by_likeness_to_units(rows, found);
  return found;
}

void sort_by_likeness_to_units(const table& rows, std::vector<std::size_t>& found) {
  std::ranges::stable_sort(found, {}, [&](std::size_t column) {
    return std::pair(!is_headed_as_quantity(rows, column), first_cell(rows, column).size());
  });
}

void take_long_quantity(const table& rows, columns& free, const demand_query& query, demand_layout& layout) {
  if (const std::optional<std::size_t> own = query.measure ? free.take(*query.measure) : std::nullopt) {
    layout.quantities = {*own};
    return;
  }
  pass_over_takings(rows, free);
  const bool is_mapped = free.is_mapped(sales_roles::quantity);
  const std::optional<std::size_t> column = free.take(sales_roles::quantity);
  if (column && (is_mapped || !layout.has_stamps || !free.is_empty(*column))) {
    if (!is_mapped) {
      doubt_takings(rows, free, *column, layout);
    }
    layout.quantities = {*column};
    return;
  }
  // A list of the days on which products sold out needs no further column.
  const role& wanted = query.measure.value_or(sales_roles::quantity);
  const std::vector<std::size_t> doubtful = query.measure ? free.rest() : unexplained_numbers(rows, free);
  if (!doubtful.empty() && !is_mapped && !free.is_mapped(wanted)) {
    throw rows.log().error(
        rows.header_line(),
        fmt::format(
            "found no column \"{0}\"; if {1} is it, give {2}, and if each row counts as one, --map {0}=",
            wanted.name, in_quotes(rows.headings()[doubtful.front()]),
            map_flag(wanted, rows.headings()[doubtful.front()])));
  }
  if (query.measure && wanted.name != sales_roles::sold_out.name) {
    free.require(wanted);
  }
  if (!query.measure) {
    if (!is_mapped) {
      refuse_baskets(rows, layout.name.front());
    }
    rows.log().note("has no column of quantities, so each row counts as one unit");
  }
}

void take_wide_quantities(const table& rows, columns& free, const demand_query& query,
                          demand_layout& layout) {
  if (query.has_names()) {
    take_named_products(rows, free, query, layout);
  } else if (query.is_survey()) {
    take_every_product(rows, free, layout);
  } else {
    layout.quantities = {take_only_product(rows, free)};
  }
}

}  // namespace planner::reading
