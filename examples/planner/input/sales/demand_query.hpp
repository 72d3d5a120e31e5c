#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "planner/core/read_options.hpp"
#include "planner/input/table/columns.hpp"
#include "planner/input/text/names.hpp"

namespace planner::reading {

/// Where the wanted products' names come from, which decides what another name in the file means.
enum class selection {
  products_file,  ///< Any other is left out, with a note.
  column_flag,    ///< --column names one product among many.
  only_product,   ///< No name is given, so the file must hold only one.
  every_product,  ///< The file tells the products.
};

struct demand_query {
  name_index products{};
  name_index aliases{};             ///< Their second names or codes, if any, in the same order.
  name_index names_without_shop{};  ///< What follows the slash in any of those.
  selection named_by = selection::products_file;
  bool by_shop = false;  ///< Whether `every_product` keeps shops apart.
  /// For a file that is shaped as a demand file but holds something else: sold_out, in_stock or delivered.
  std::optional<role> measure{};
  history_request request{};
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
  [[nodiscard]] bool is_survey() const { return named_by == selection::every_product; }
  [[nodiscard]] bool needs_dates() const {
    return request.needs_dates() || options.absent_days == absent_days_rule::zero;
  }
  [[nodiscard]] bool needs_order() const { return needs_dates() || request.order_matters; }
};

}  // namespace planner::reading
