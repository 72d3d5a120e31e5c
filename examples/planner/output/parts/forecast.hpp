#pragma once

#include <string>
#include <vector>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// The forecaster's reasons, and how sure it is.

namespace planner {

/// The products with the most money in doubt, the most first: the spread of demand times the price.
std::vector<std::size_t> most_in_doubt(const forecast_used& forecast,
                                       const std::vector<nv::product>& products, std::size_t count);

table doubt_table(const plan_answer& answer, const std::vector<std::size_t>& products);

/// Each product's level, and every factor that moves any of them.
table reasons_table(const forecast_used& forecast, const std::vector<std::string>& names);

std::string reasons_sentence(const forecast_used& forecast);

}  // namespace planner
