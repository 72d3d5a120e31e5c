#pragma once

#include <set>
#include <string>
#include <vector>

#include "planner/core/read_options.hpp"
#include "planner/input/table/columns.hpp"
#include "planner/input/text/names.hpp"

// Sales are read in five stages:
//
//   profile  assign/profile.hpp  what each column's heading and first rows hold
//   assign   assign/layout.hpp   the role of each column, from that evidence; or a refusal that shows it
//   read     read/rows.hpp       the rows under one header, added up by day and product
//   join     join.hpp            the parts of all files, as one history
//   select   select.hpp          the days and products that the caller can use

namespace planner::reading {

/// What a column of a sales file can be for. --map can name each.
enum class sales_role {
  date,
  year,
  month,
  day,
  time,
  weight,
  product,
  basket,
  code,
  variant,
  quantity,
  unit,
  refunds,
  price,
  takings,
  shop,
  receipt,
  voided,
  refunded,
  status,
  event,
  sold_out,
  in_stock,
  delivered,
  leftover,
};

/// What the first four stages are to read.
struct sales_query {
  name_index products{};            ///< Empty if the files tell the products.
  name_index aliases{};             ///< Their second names or codes, if any, in the same order.
  name_index names_without_shop{};  ///< What follows the slash in any of those.
  /// What the figures are. Files that are shaped as sales can also hold sold_out, in_stock or delivered.
  sales_role measure = sales_role::quantity;
  std::vector<std::string> features{};
  bool is_one_product = false;  ///< Without a name, the files must then hold no other.
  bool by_shop = false;         ///< Without names, whether a product of two shops is two products.
  bool reads_stock = false;
  bool reads_prices = false;
  bool needs_dates = false;
  read_options options{};

  void name_products(const std::vector<std::string>& names,
                     const std::vector<std::string>& second_names = {}) {
    products = name_index(names);
    aliases = name_index(second_names);
    std::set<std::string> short_names;
    for (const name_index* const list : {&products, &aliases}) {
      for (const std::string& name : list->names()) {
        if (const std::size_t slash = name.find('/'); slash != std::string::npos) {
          short_names.insert(folded(name.substr(slash + 1)));
        }
      }
    }
    names_without_shop = name_index({short_names.begin(), short_names.end()});
  }

  [[nodiscard]] bool has_names() const { return products.size() > 0; }
  [[nodiscard]] bool is_for_sales() const { return measure == sales_role::quantity; }
  [[nodiscard]] bool lists(std::string_view name) const {
    return has_names() && (products.find(name) || aliases.find(name) || names_without_shop.find(name));
  }
};

}  // namespace planner::reading
