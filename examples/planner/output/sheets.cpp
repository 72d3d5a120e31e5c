// The rows of --output, and their CSV.

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/core/unicode.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/output/topics.hpp"

namespace planner {
namespace {

/// The products of each supplier in turn, and then those that have none.
std::vector<std::vector<std::size_t>> by_supplier(const nv::assortment& shop, bool grouped) {
  std::map<std::string_view, std::size_t> places;
  for (std::size_t index = 0; grouped && index < shop.suppliers.size(); ++index) {
    places.emplace(shop.suppliers[index].name, index);
  }
  std::vector<std::vector<std::size_t>> groups(places.size() + 1);
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    const auto found = shop.supplier_of.empty() ? places.end() : places.find(shop.supplier_of[index]);
    groups[found == places.end() ? places.size() : found->second].push_back(index);
  }
  return groups;
}

void add_cells(std::vector<sheet::cell>& row, std::initializer_list<sheet::cell> cells) {
  row.insert(row.end(), cells);
}

std::string in_csv_quotes(std::string_view text) {
  return fmt::format("\"{}\"", fmt::join(split(text, '"'), "\"\""));
}

std::string csv_field(const sheet::cell& cell, const csv_dialect& dialect) {
  if (const auto* day = std::get_if<std::chrono::sys_days>(&cell)) {
    return date_text(*day);
  }
  if (const auto* number = std::get_if<double>(&cell)) {
    std::string digits = exact_text(*number);
    std::ranges::replace(digits, '.', dialect.decimal_comma ? ',' : '.');
    return digits.find(dialect.separator) == std::string::npos ? digits : in_csv_quotes(digits);
  }
  const auto& text = std::get<std::string>(cell);
  const std::string guarded = (reading::needs_apostrophe(text) ? "'" : "") + text;
  // Any usual separator gets quotes, since a spreadsheet may be set to split at several.
  return text.find_first_of(",;|\t\"\r\n") == std::string::npos ? guarded : in_csv_quotes(guarded);
}

}  // namespace

std::string as_csv(const sheet& cells) {
  std::string text;
  for (const std::vector<sheet::cell>& row : cells.rows) {
    for (const sheet::cell& cell : row) {
      text.append(&cell == &row.front() ? 0 : 1, cells.dialect.separator) += csv_field(cell, cells.dialect);
    }
    text += "\r\n";
  }
  // Without a byte-order mark, Excel does not take a file for UTF-8.
  return ascii_length(text) == text.size() ? text : "\xEF\xBB\xBF" + text;
}

sheet as_sheet(const inspect_answer& answer) {
  const sales_survey& survey = answer.survey;
  sheet cells{
      .name = "Products",
      .dialect = {.separator = survey.separator, .decimal_comma = survey.decimal == decimal_mark::comma},
      .rows = {{"shop", "product", "price", "cost"}}};
  for (const product_survey& item : survey.products) {
    cells.rows.push_back({item.shop, name_within_shop(item), item.price ? sheet::cell(*item.price) : "", ""});
  }
  if (std::ranges::all_of(survey.products, &std::string::empty, &product_survey::shop)) {
    std::ranges::for_each(cells.rows, [](auto& row) { row.erase(row.begin()); });
  }
  return cells;
}

sheet as_sheet(const plan_answer& answer) {
  const nv::assortment& shop = answer.shop;
  const bool packed = has_packs(shop);
  const bool grouped = !answer.about.asked.suppliers.empty();
  sheet cells{.name = "Orders", .dialect = answer.dialect};
  std::vector<sheet::cell>& header = cells.rows.emplace_back();
  add_cells(header, {"product", "order"});
  if (packed) {
    header.emplace_back("packs");
  }
  if (grouped) {
    add_cells(header, {"value", "supplier", "supplier_value", "delivery_fee"});
  }
  for (std::size_t source = 0; const std::vector<std::size_t>& group : by_supplier(shop, grouped)) {
    for (const std::size_t index : group) {
      const nv::product& item = shop.products[index];
      const double order = answer.chosen->orders[static_cast<Eigen::Index>(index)];
      std::vector<sheet::cell>& row = cells.rows.emplace_back();
      add_cells(row, {shop.names[index], order});
      if (packed) {
        row.push_back(item.pack_size > 0 ? sheet::cell(std::round(order / item.pack_size)) : "");
      }
      if (grouped && source < shop.suppliers.size()) {
        const nv::supplier_order& whole = answer.chosen->details.suppliers[source];
        add_cells(row, {order * item.cost, shop.suppliers[source].name, whole.value, whole.fee});
      } else if (grouped) {
        add_cells(row, {order * item.cost, "", "", ""});
      }
    }
    ++source;
  }
  return cells;
}

sheet as_sheet(const frontier_answer& answer) {
  sheet cells{.name = "Frontier", .dialect = answer.dialect};
  add_cells(cells.rows.emplace_back(), {"expected_profit", "cvar"});
  std::ranges::copy(answer.shop.names, std::back_inserter(cells.rows.back()));
  for (const nv::plan& point : answer.points) {
    add_cells(cells.rows.emplace_back(), {point.expected_profit, point.cvar});
    std::ranges::copy(point.orders, std::back_inserter(cells.rows.back()));
  }
  return cells;
}

sheet as_sheet(const backtest_answer& answer) {
  sheet cells{.name = "Backtest", .dialect = answer.dialect};
  cells.rows.emplace_back(1, "day");
  for (std::size_t day = 0; day < answer.day_names.size(); ++day) {
    cells.rows.emplace_back(1, answer.dates.empty() ? sheet::cell(answer.day_names[day]) : answer.dates[day]);
  }
  for (const auto& [key, heading, record] : policies_of(answer.result)) {
    add_cells(cells.rows.front(), {std::string(key) + "_profit", std::string(key) + "_total_cost"});
    for (Eigen::Index day = 0; day < record->profits.size(); ++day) {
      add_cells(cells.rows[static_cast<std::size_t>(day) + 1],
                {record->profits[day], record->total_costs[day]});
    }
  }
  return cells;
}

}  // namespace planner
