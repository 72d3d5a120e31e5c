#pragma once

#include <string_view>
#include <vector>

namespace planner::reading {

struct basket_line {
  std::string_view name{};
  double units = 1;
  bool is_counted = false;  ///< Whether the text states the units.
};

/// The items of a cell that lists a whole receipt: "2 x Scone, 1 x Tea", "Scone x2; Tea" or "scone,tea".
std::vector<basket_line> split_basket(std::string_view cell);

}  // namespace planner::reading
