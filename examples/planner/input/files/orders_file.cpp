#include <fmt/format.h>

#include "planner/input/files/product_units.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"
#include "planner/input/read_table.hpp"
#include "planner/input/shop.hpp"

namespace planner {
namespace reading {
namespace {

void note_unordered(const std::vector<std::size_t>& lines, const name_index& products, file_log& log) {
  std::vector<std::string> absent;
  for (std::size_t product = 0; product < lines.size(); ++product) {
    if (lines[product] == 0) {
      absent.push_back(products.names()[product]);
    }
  }
  if (absent.size() == lines.size()) {
    throw log.error("found no orders below the header, but expected at least one");
  }
  if (!absent.empty()) {
    log.note(fmt::format("has no order of {}, which counts as 0", listed_in_quotes(absent)));
  }
}

Eigen::VectorXd read_order_rows(table& rows, number_reader& numbers, const name_index& products) {
  columns free(rows, no_names());
  const std::size_t name_column = take_name_column(rows, free, roles::product);
  const std::size_t order_column = free.require(roles::order);
  const std::optional<std::size_t> shop_column = free.take(roles::product_shop);
  free.note_the_rest_ignored();
  product_units(rows, numbers).check(order_column, figure_kind::units);
  numbers.expect_products(products.size());
  Eigen::VectorXd orders = Eigen::VectorXd::Zero(static_cast<Eigen::Index>(products.size()));
  std::vector<std::size_t> lines(products.size());
  const auto full_name = [&] {
    return name_in_shop(shop_column ? std::string(without_apostrophe(rows[*shop_column])) : "",
                        std::string(without_apostrophe(rows[name_column])));
  };
  const auto find_product = [&] {
    const std::optional<name_index::match> found = products.find(full_name());
    return found ? found : products.find(without_apostrophe(rows[name_column]));
  };
  for (; reach_entry(rows, name_column, [&] { return find_product().has_value(); }); rows.advance()) {
    const std::optional<name_index::match> found = find_product();
    if (!found) {
      throw rows.log().error(rows.place_of(name_column), unknown_product(full_name(), products));
    }
    if (lines[found->index] != 0) {
      throw rows.log().error(
          rows.place_of(name_column),
          fmt::format("the product {} is repeated from line {}, but each may have only one order",
                      in_quotes(products.names()[found->index]), lines[found->index]));
    }
    if (rows[order_column].empty()) {
      continue;
    }
    lines[found->index] = rows.line();
    const double order = numbers.quantity(order_column, found->index);
    if (order < 0) {
      throw rows.unexpected(order_column, "an order of at least 0");
    }
    orders[static_cast<Eigen::Index>(found->index)] = order;
  }
  note_unordered(lines, products, rows.log());
  return orders;
}

}  // namespace
}  // namespace reading

Eigen::VectorXd read_orders(const source& file, const std::vector<std::string>& products,
                            const read_options& options, std::vector<std::string>& notes) {
  using namespace reading;
  const name_index known(products);
  file_log log(file.name);
  Eigen::VectorXd orders;
  read_table(file, options, log, heading_of({roles::product, roles::order}, no_names()),
             [&](table& rows, number_reader& numbers) { orders = read_order_rows(rows, numbers, known); },
             {roles::product, roles::order});
  notes.insert(notes.end(), log.notes().begin(), log.notes().end());
  return orders;
}

}  // namespace planner
