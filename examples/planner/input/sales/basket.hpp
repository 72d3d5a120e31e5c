#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/sales/query.hpp"

namespace planner::reading {

/// How one file writes its lists.
struct basket_style {
  bool has_bare_counts =
      false;  ///< "2 Scone" and "Scone (2)" are counts. Elsewhere they are names, as "7 Up" is.
  std::set<std::string, std::less<>> items{};  ///< Names that are known to be whole items.
};

struct basket_line {
  std::string_view name{};
  double units = 1;
  bool is_counted = false;  ///< Whether the text states the units.
};

/// The items of a cell that lists a whole receipt: "2 x Scone, 1 x Tea", "Scone x2; Tea" or "scone,tea". A
/// name that the query lists is never split.
std::vector<basket_line> split_basket(std::string_view cell, const basket_style& style,
                                      const sales_query& query);

}  // namespace planner::reading
