#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/files/forecast_rows.hpp"
#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {

const column_profile& evidence::operator[](std::size_t column) const {
  if (!profiles_[column]) {
    profiles_[column] = std::make_unique<column_profile>(rows, column);
  }
  return *profiles_[column];
}

column_list evidence::headed(sales_role part) const {
  column_list found = free.candidates(role_of(part));
  if (!is_mapped(part)) {
    std::erase_if(found, [&](std::size_t column) {
      return free.names_a_product(column) || rows.headings().size() == 1;
    });
  }
  return found;
}

column_list evidence::unclaimed() const {
  column_list found = free.rest();
  std::erase_if(found, [&](std::size_t column) {
    return rows.headings()[column].empty() || free.names_a_product(column);
  });
  return found;
}

std::size_t evidence::assign(sales_role part, std::size_t column, std::string_view reason) {
  const std::string_view name = role_of(part).name;
  layout.survey.columns.push_back({std::string(name), rows.headings()[column]});
  explain(column, fmt::format("{}, {}", name,
                              is_mapped(part)  ? "by --map"
                              : reason.empty() ? "by its heading"
                                               : reason));
  return free.take_column(column);
}

void evidence::explain(std::size_t column, std::string_view finding) {
  layout.survey.evidence.push_back(fmt::format("{}: {}", (*this)[column].with_examples(), finding));
}

std::string evidence::with_examples(const column_list& shown) const {
  std::vector<std::string> texts;
  for (const std::size_t column : shown) {
    texts.push_back((*this)[column].with_examples());
  }
  return listed(texts);
}

input_error evidence::doubt(sales_role part, const column_list& candidates,
                            std::string_view otherwise) const {
  const role& wanted = role_of(part);
  if (candidates.size() > 1) {
    return refusal(fmt::format("cannot tell which of {} is the {}; name it with --map {}=HEADING{}",
                               with_examples(candidates), wanted.name, wanted.name, otherwise));
  }
  return refusal(
      candidates.empty()
          ? fmt::format(
                "expected a column \"{0}\", but found only {1}; if one is it, give --map {0}=HEADING{2}",
                wanted.name, listed_in_quotes(rows.headings()), otherwise)
          : fmt::format("found no column \"{}\"; if {} is it, give {}{}", wanted.name,
                        with_examples(candidates), map_flag(wanted, rows.headings()[candidates.front()]),
                        otherwise));
}

namespace {

/// What the caller has named is set aside, so that no guess can take it.
void reserve_named_columns(evidence& table) {
  const auto reserve = [&](std::size_t column) {
    if (!table.free.names_a_product(column)) {
      table.free.take_column(column);
    }
  };
  for (const std::string& feature : table.query.features) {
    const name_index wanted({feature});
    const std::optional<std::size_t> column = columns(table.rows, wanted).take_products().front();
    if (!column) {
      throw table.refusal(fmt::format("expected a column for the feature {}, but found only {}{}",
                                      in_quotes(feature), listed_in_quotes(table.rows.headings()),
                                      suggestion(feature, table.rows.headings())));
    }
    reserve(table.layout.features.emplace_back(*column));
  }
  for (const role& part : sales_roles) {
    if (table.free.is_mapped(part)) {
      std::ranges::for_each(table.free.candidates(part), reserve);
    }
  }
}

/// Sales can stand beside a forecast of them, and products can be called P10 and P90.
void refuse_forecast(const evidence& table) {
  const std::vector<std::string>& headings = table.rows.headings();
  const auto is_listed = [&](std::size_t column) {
    return !table.query.is_one_product && table.free.names_a_product(column);
  };
  const auto is_sales = [&](std::size_t column) { return !is_forecast_heading(headings[column]); };
  if (holds_wide_paths(table.rows) ||
      (std::ranges::none_of(table.free.rest(), is_listed) && is_forecast_header(headings) &&
       (std::ranges::none_of(table.free.candidates(role_of(table.query.measure)), is_sales) ||
        is_long_forecast_header(headings)))) {
    throw table.refusal(
        fmt::format("holds a forecast, with the columns {}, but expected past sales; order and plan take a "
                    "forecast if it is their only --demand, and a file rather than a pipe",
                    listed_in_quotes(headings)));
  }
}

void assign_shop(evidence& table) {
  const sales_query& query = table.query;
  const column_list found = table.headed(sales_role::shop);
  const bool is_asked_for = !query.options.shop.empty();
  // A report on all shops together can say so in every row.
  if (!found.empty() &&
      (is_asked_for || !std::ranges::all_of(table[found.front()].different, is_total_label))) {
    table.layout.shop = table.assign(sales_role::shop, found.front());
    return;
  }
  // Products that are named SHOP/PRODUCT need no column of shops.
  const auto is_of_the_shop = [shop = plain_name(query.options.shop) + '/'](const std::string& name) {
    return plain_name(name).starts_with(shop);
  };
  if (is_asked_for && query.is_for_sales() &&
      !(query.has_names() && std::ranges::all_of(query.products.names(), is_of_the_shop))) {
    throw table.doubt(sales_role::shop, {});
  }
}

void assign_stock(evidence& table) {
  for (const sales_role part :
       {sales_role::sold_out, sales_role::in_stock, sales_role::delivered, sales_role::leftover}) {
    const column_list found = table.query.reads_stock ? table.headed(part) : column_list();
    const bool can_be_words =
        part == sales_role::sold_out || part == sales_role::in_stock || table.is_mapped(part);
    if (!found.empty() && (can_be_words || !table[found.front()].holds_text())) {
      table.layout.stock.push_back({part, table.assign(part, found.front())});
    }
  }
}

/// The column that names the rows of a table with days as headings, if there is one. It stands before the
/// days.
column_list row_labels(const evidence& table, std::size_t first_day) {
  column_list found = name_columns(table);
  if (!found.empty()) {
    return found;
  }
  const bool has_dates = parse_calendar_date(table[first_day].heading).has_value();
  found = table.free.rest();
  std::erase_if(found, [&](std::size_t column) {
    return column >= first_day || table[column].filled == 0 || (!has_dates && table[column].holds_numbers());
  });
  if (found.size() > 1 || (found.empty() && has_dates)) {
    throw table.doubt(sales_role::product, found);
  }
  return found;
}

void assign_days_across(evidence& table, const column_list& labels, const column_list& days) {
  sales_layout& layout = table.layout;
  const std::vector<std::string>& headings = table.rows.headings();
  layout.form = sales_form::days_across;
  layout.survey.layout = "a row for each product, with days as columns";
  assign_names(table, labels);
  layout.quantities = days;
  std::erase_if(layout.quantities,
                [&](std::size_t column) { return std::ranges::count(layout.name, column) > 0; });
  std::ranges::for_each(days, [&](std::size_t column) { table.free.take_column(column); });
  // A pivot table can give each product a row of units and a row of takings.
  const auto names_a_figure = [](std::string_view cell) {
    return cell.size() > 1 &&
           (has_word(role_of(sales_role::quantity).headings, heading_key(cell)) ||
            has_word("made baked produced delivered left leftover waste wasted", heading_key(cell)));
  };
  for (const std::size_t column : table.free.rest()) {
    const std::string& heading = headings[column];
    if (column > days.front() && (column < days.back() || is_digit(heading[0])) && !heading.empty() &&
        !mentions_total(heading)) {
      throw table.rows.heading_error(column,
                                     found_but_expected(heading, "a day, as in the columns beside it"));
    }
    if (table[column].is_headed("year month week monat woche jahr mois semaine mes semana") &&
        table[column].different.size() > 1 && !parse_calendar_date(headings[days.front()])) {
      throw table.rows.heading_error(
          column,
          fmt::format("the day is spread over {} and the headings; head each column with its whole date",
                      table[column].with_examples()));
    }
    if (const std::set<std::string_view>& cells = table[column].different;
        cells.size() > 1 && std::ranges::any_of(cells, names_a_figure)) {
      throw table.rows.heading_error(
          column, fmt::format("the rows hold different figures, {}; export the units sold alone",
                              listed_in_quotes({cells.begin(), cells.end()})));
    }
  }
  if (!layout.features.empty()) {
    throw table.refusal("has days as columns, but --features needs a row for each day");
  }
  layout.survey.columns.push_back({"date", headings[days.front()] + " to " + headings[days.back()]});
  assign_standings(table);
  if (const column_list prices = table.headed(sales_role::price);
      !prices.empty() && table[prices.front()].filled > 0) {
    layout.money = {sales_role::price, table.assign(sales_role::price, prices.front())};
  }
}

/// Whether the rows name the products. Products can be called "item" and "sales" too, but theirs are columns
/// of numbers.
bool is_long(const evidence& table) {
  const auto is_a_product = [&](std::size_t column) { return table.free.names_a_product(column); };
  const bool has_product_columns = std::ranges::any_of(table.free.rest(), is_a_product);
  const column_list names =
      has_product_columns ? table.free.candidates(role_of(sales_role::product)) : name_columns(table);
  if (names.empty() || table.is_mapped(sales_role::product) || table.maps_baskets()) {
    return !names.empty();
  }
  const column_profile& name = table[names.front()];
  const column_list quantities = table.free.candidates(role_of(sales_role::quantity));
  if (has_product_columns) {
    const auto lists_a_product = [&](std::size_t column) {
      return table.query.products.find(table[column].first).has_value();
    };
    return !quantities.empty() &&
           (name.holds_text() ? is_a_product(quantities.front()) || is_a_product(names.front()) ||
                                    std::ranges::any_of(names, lists_a_product)
                              : !is_a_product(names.front()) && lists_a_product(names.front()));
  }
  const auto holds = [&](figure kind) {
    return std::ranges::any_of(
        table.unclaimed(), [&](std::size_t column) { return figure_in(table, column, false).kind == kind; });
  };
  const column_list date = date_candidates(table);
  const bool is_surely_products = name.holds_text() && name.says(product_words) &&
                                  (date.empty() || name.is_headed(role_of(sales_role::product).headings));
  return table.query.has_names() || is_surely_products || (!date.empty() && repeats_days(table, date)) ||
         ((!quantities.empty() || (name.holds_text() && holds(figure::units))) &&
          !name.is_headed(vague_product_headings)) ||
         (name.holds_text() && !holds(figure::unexplained) && !holds(figure::units) &&
          !holds(figure::units_or_money));
}

/// Whether most rows without a name differ from the row above in more than their figures, as a total does
/// not.
bool nameless_rows_say_more(const evidence& table) {
  const column_profile& names = table[table.layout.name.front()];
  std::ptrdiff_t balance = 0;
  for (std::size_t row = 1; row < names.cells.size(); ++row) {
    const auto differs = [&](std::size_t column) {
      const column_profile& other = table[column];
      const bool is_figure = other.holds_numbers() && std::ranges::count(table.layout.date, column) == 0;
      return !is_figure && !other.cells[row].empty() && other.cells[row] != other.cells[row - 1];
    };
    if (names.cells[row].empty()) {
      balance += std::ranges::any_of(std::views::iota(std::size_t{0}, table.rows.headings().size()), differs)
                     ? 1
                     : -1;
    }
  }
  return balance > 0;
}

/// Whether the rows without a date are all further lines of the order above them.
bool dates_only_first_lines(const evidence& table) {
  const sales_layout& layout = table.layout;
  if (!layout.receipt || layout.date.size() != 1) {
    return false;
  }
  const column_profile& dates = table[layout.date.front()];
  const std::vector<std::string_view>& orders = table[*layout.receipt].cells;
  std::size_t further_lines = 0;
  for (std::size_t row = 1; row < orders.size(); ++row) {
    further_lines +=
        dates.cells[row].empty() && !orders[row].empty() && orders[row] == orders[row - 1] ? 1U : 0U;
  }
  return further_lines > 0 && further_lines + dates.filled == orders.size();
}

void assign_long(evidence& table, bool is_one_of_many) {
  sales_layout& layout = table.layout;
  layout.form = sales_form::long_form;
  assign_names(table, name_columns(table));
  assign_stamps(table, true);
  if (layout.date.empty()) {
    assign_stated_day(table, is_one_of_many);
  }
  // A pivot table, or a list kept by hand, gives a date or a name once for all of its rows.
  const auto goes_on = [&](const column_list& parts) {
    const bool does = parts.size() == 1 && table[parts.front()].heads_groups();
    if (does) {
      table.rows.log().note(fmt::format("read an empty cell under {} as the one above it",
                                        in_quotes(table[parts.front()].heading)));
    }
    return does;
  };
  // A receipt with a number of its own has a date of its own, and a till has rows without a product.
  layout.dates_go_on = dates_only_first_lines(table) ||
                       ((!layout.receipt || table[*layout.receipt].heads_groups()) && goes_on(layout.date));
  layout.names_go_on =
      !layout.has_stamps && !layout.date.empty() && nameless_rows_say_more(table) && goes_on(layout.name);
  assign_standings(table);
  assign_stock(table);
  assign_long_figures(table);
  layout.survey.layout = layout.baskets              ? "a row for each receipt"
                         : layout.quantities.empty() ? "a row for each unit sold"
                                                     : "a row for each sale";
}

void decide_whether_rows_add_up(evidence& table, bool is_pivot) {
  sales_layout& layout = table.layout;
  const read_options& options = table.query.options;
  // Receipts leave most products' cells empty.
  const auto is_sparse = [&] {
    std::size_t filled = 0;
    for (const std::size_t column : layout.quantities) {
      filled += table.rows.sample(column).size();
    }
    return layout.quantities.size() > 1 &&
           4 * filled <= 3 * layout.quantities.size() * table[layout.date.back()].filled;
  };
  const auto is_date = [](std::string_view cell) {
    return parse_calendar_date(cell) || parse_numeric_date(cell);
  };
  const bool has_dates =
      layout.date.size() > 1 ||
      (!layout.date.empty() && std::ranges::any_of(table[layout.date.front()].cells, is_date));
  const bool are_receipts =
      has_dates && (layout.receipt || (repeats_days(table, layout.date) &&
                                       (layout.has_stamps || (!layout.shop && is_sparse()))));
  layout.empty_is_zero = are_receipts || (is_pivot && has_dates);
  layout.adds_rows =
      layout.empty_is_zero ||
      (has_dates && (layout.shop || !layout.standings.empty() || options.overlap == overlap_rule::add));
  if (!layout.adds_rows && ((layout.shop && !options.shop.empty()) || !layout.standings.empty()) &&
      table.query.is_for_sales()) {
    throw table.doubt(sales_role::date, {});
  }
  if (are_receipts) {
    layout.weight.reset();
    table.rows.log().note(
        "has a row for each receipt, so the rows of a day were added up, with 0 for an empty cell");
  } else if (layout.empty_is_zero) {
    table.rows.log().note("is a pivot table, so an empty cell was read as 0");
  }
  layout.survey.layout =
      fmt::format("a row for each {}, with products as columns", !layout.adds_rows   ? "day"
                                                                 : layout.has_stamps ? "receipt"
                                                                 : layout.shop       ? "shop and day"
                                                                                     : "day or receipt");
}

void assign_wide(evidence& table, bool is_pivot) {
  sales_layout& layout = table.layout;
  assign_stamps(table, table.query.needs_dates || !table.headed(sales_role::receipt).empty());
  // A day's count of transactions can be headed as their numbers are.
  if (!table.is_mapped(sales_role::receipt) && !layout.date.empty() && !repeats_days(table, layout.date)) {
    layout.receipt.reset();
  }
  if (layout.receipt && layout.date.empty()) {
    throw table.doubt(sales_role::date, {});
  }
  if (layout.receipt || table.is_mapped(sales_role::voided) || table.is_mapped(sales_role::status) ||
      (layout.has_stamps && repeats_days(table, layout.date))) {
    assign_standings(table);
  }
  // "weight (kg)" and a product called "weight" are not the weights of days.
  const role& weight = role_of(sales_role::weight);
  if (const column_list found = table.headed(sales_role::weight);
      !found.empty() && (table.is_mapped(sales_role::weight) ||
                         has_word(weight.headings, plain_name(table[found.front()].heading)))) {
    layout.weight = table.assign(sales_role::weight, *table.free.take(weight));
  }
  if (table.query.products.size() == 1 || table.query.is_one_product) {
    assign_stock(table);
  }
  assign_wide_figures(table);
  if (!layout.weight) {
    table.free.refuse_slips_for(weight);
  }
  decide_whether_rows_add_up(table, is_pivot);
}

/// pandas names the labels of a pivot table's rows in a line of their own, below the header.
bool names_row_labels(const table& rows) {
  const std::size_t labels = rows.row().filled_size();
  const auto is_label = [&](std::size_t column) {
    return std::ranges::any_of(
        std::array{sales_role::date, sales_role::product, sales_role::shop},
        [key = heading_key(rows[column])](sales_role part) { return has_word(role_of(part).headings, key); });
  };
  return labels < rows.headings().size() &&
         std::ranges::all_of(std::views::iota(std::size_t{0}, labels), is_label);
}

}  // namespace

heading_test sales_headings(const sales_query& query) {
  std::vector<role> usual;
  for (const sales_role part : {sales_role::date, sales_role::year, sales_role::month, sales_role::weight,
                                sales_role::product, sales_role::quantity}) {
    usual.push_back(role_of(part));
  }
  return [is_usual = heading_of(usual, query.products), &map = query.options.map](std::string_view heading) {
    return is_usual(heading) || std::ranges::find(map, heading, &column_choice::heading) != map.end();
  };
}

sales_layout assign_roles(table& rows, const sales_query& query, bool is_one_of_many) {
  bool is_pivot = names_row_labels(rows);
  if (is_pivot) {
    rows.take_into_header();
  }
  is_pivot = is_pivot || std::ranges::any_of(rows.headings(), [](const std::string& text) {
               return has_word(pivot_headings, heading_key(text));
             });
  evidence table(rows, query);
  reserve_named_columns(table);
  refuse_forecast(table);
  assign_shop(table);
  const column_list days = day_columns(table);
  if (const column_list labels = days.empty() ? days : row_labels(table, days.front()); !labels.empty()) {
    assign_days_across(table, labels, days);
  } else if (is_long(table)) {
    assign_long(table, is_one_of_many);
  } else {
    assign_wide(table, is_pivot);
  }
  if (is_pivot || table.layout.form == sales_form::days_across) {
    refuse_pivot_of_money(table);
  }
  table.free.note_the_rest_ignored();
  table.layout.survey.name = rows.log().name();
  return std::move(table.layout);
}

}  // namespace planner::reading
