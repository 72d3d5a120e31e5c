#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "planner/input/files/product_units.hpp"
#include "planner/input/files/products_file.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"

namespace planner::reading {
namespace {

struct supplier_field {
  role column_role;
  double newsvendor::supplier::*member;
};

constexpr std::array<supplier_field, 3> supplier_fields{
    {{roles::delivery_fee, &newsvendor::supplier::delivery_fee},
     {roles::min_value, &newsvendor::supplier::min_value},
     {roles::free_from, &newsvendor::supplier::free_from}}};

using term_columns = std::array<std::optional<std::size_t>, supplier_fields.size()>;

term_columns take_terms(const table& rows, columns& free, number_reader& numbers) {
  term_columns found;
  product_units units(rows, numbers);
  for (std::size_t field = 0; field < found.size(); ++field) {
    if ((found[field] = free.take(supplier_fields[field].column_role))) {
      units.check(*found[field], figure_kind::money);
    }
  }
  for (std::size_t field = 0; field < found.size(); ++field) {
    if (!found[field]) {
      free.refuse_slips_for(supplier_fields[field].column_role);
    }
  }
  if (found == term_columns{}) {
    throw rows.log().error(
        rows.header_line(),
        "expected a column \"delivery_fee\", \"min_value\" or \"free_from\", but found only " +
            listed_in_quotes(rows.headings()));
  }
  free.note_the_rest_ignored();
  return found;
}

std::vector<newsvendor::supplier> read_supplier_rows(table& rows, number_reader& numbers,
                                                     const name_index& in_use) {
  columns free(rows, no_names());
  const std::size_t name_column = take_name_column(rows, free, roles::supplier);
  const term_columns terms = take_terms(rows, free, numbers);
  unique_names names(rows, name_column, "supplier");
  std::vector<newsvendor::supplier> suppliers;
  const auto has_products = [&] { return in_use.find(rows[name_column]).has_value(); };
  for (; reach_entry(rows, name_column, has_products); rows.advance()) {
    newsvendor::supplier& source = suppliers.emplace_back();
    source.name = names.read();
    for (std::size_t field = 0; field < terms.size(); ++field) {
      if (!terms[field] || rows[*terms[field]].empty() ||
          (supplier_fields[field].member == &newsvendor::supplier::free_from &&
           says_unlimited(rows[*terms[field]]))) {
        continue;
      }
      source.*supplier_fields[field].member = numbers.number(*terms[field]);
      try {
        newsvendor::validate(source);
      } catch (const newsvendor::invalid_argument& fault) {
        throw rows.log().error(rows.place_of(*terms[field]),
                               fmt::format("the {} of {} is {}, but {}", fault.argument(),
                                           in_quotes(source.name), fault.value(), fault.rule()));
      }
    }
  }
  return suppliers;
}

/// Each product's supplier as the suppliers file spells it, or "". Throws if one is unknown.
std::vector<std::string> suppliers_of(const product_list& list, const product_attribute& column,
                                      const file_log& products_log,
                                      const std::vector<newsvendor::supplier>& suppliers,
                                      file_log& suppliers_log) {
  std::vector<std::string> idle;
  std::ranges::transform(suppliers, std::back_inserter(idle), &newsvendor::supplier::name);
  const name_index known(idle);
  std::vector<std::string> names(column.cells.size());
  for (std::size_t product = 0; product < names.size(); ++product) {
    const std::string& cell = column.cells[product];
    if (cell.empty()) {
      continue;
    }
    const place here{list.lines[product], column.position, column.heading};
    const std::optional<name_index::match> found = known.find(cell);
    if (!found) {
      throw products_log.error(here, fmt::format("the supplier of {} is {}, but must be one that {} lists{}",
                                                 in_quotes(list.names[product]), in_quotes(cell),
                                                 suppliers_log.name(), suggestion(cell, known.names())));
    }
    if (const double cost = list.products[product].cost; cost < 0) {
      throw products_log.error(here,
                               fmt::format("the cost of {} is {}, but must be at least 0 with a supplier",
                                           in_quotes(list.names[product]), cost));
    }
    names[product] = known.names()[found->index];
    idle[found->index].clear();
  }
  std::erase(idle, "");
  if (!idle.empty()) {
    suppliers_log.note("no product comes from " + listed_in_quotes(idle));
  }
  return names;
}

}  // namespace

void read_suppliers(const source& file, product_list& list, const file_log& products_log,
                    const read_options& options, file_log& log, newsvendor::assortment& shop) {
  product_attribute* const column = list.column_for(roles::supplier.name);
  if (column == nullptr) {
    throw products_log.error(
        "--suppliers needs a column \"supplier\" here, which names each product's supplier");
  }
  column->is_used = true;
  text_numbering distinct(0);
  for (const std::string& cell : column->cells) {
    distinct.add(plain_name(cell));
  }
  const name_index in_use(distinct.keys());
  // A sheet of products names suppliers too, but not their terms.
  const std::string terms = fmt::format("{} {} {}", roles::delivery_fee.headings, roles::min_value.headings,
                                        roles::free_from.headings);
  const role any_term{"term", terms};
  read_table(file, options, log, heading_of({roles::supplier, {"supplier", "name"}, any_term}, no_names()),
             [&](table& rows, number_reader& numbers) {
               shop.suppliers = read_supplier_rows(rows, numbers, in_use);
             },
             {any_term});
  shop.supplier_of = suppliers_of(list, *column, products_log, shop.suppliers, log);
}

}  // namespace planner::reading
