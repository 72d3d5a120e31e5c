#pragma once

#include <cstddef>
#include <vector>

#include "planner/input/sales/demand_layout.hpp"

namespace planner::reading {

/// The free columns of numbers that could be units sold, the likeliest first.
std::vector<std::size_t> unexplained_numbers(const table& rows, const columns& free);
/// By their headings, and then the shorter numbers first.
void sort_by_likeness_to_units(const table& rows, std::vector<std::size_t>& found);

/// Throws if the figures that would be read as past sales are a forecast's.
void refuse_forecast(const table& rows, const columns& free, const demand_query& query);

/// Takes the quantity of a long file, or nothing if each row is a unit. Throws where that is in doubt.
void take_long_quantity(const table& rows, columns& free, const demand_query& query, demand_layout& layout);

/// Takes the products' columns of a wide file.
void take_wide_quantities(const table& rows, columns& free, const demand_query& query, demand_layout& layout);

}  // namespace planner::reading
