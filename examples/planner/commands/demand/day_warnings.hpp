#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/multi/scenarios.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/history.hpp"

// What in a history may mislead a plan. The scenarios are the first rows of that history, with their weights.

namespace planner {

/// The date of a row, or else its number.
std::string name_of_day(const sales_history& history, Eigen::Index row);

void warn_of_closed_days(const nv::scenarios& weighted, const sales_history& history, background& about);
void warn_of_nearly_closed_days(const nv::scenarios& weighted, const sales_history& history,
                                background& about);
void warn_of_unsold_products(const nv::scenarios& weighted, const std::vector<std::string>& products,
                             background& about);

void warn_of_outlying_sales(const nv::scenarios& weighted, const sales_history& history, background& about);

/// If the shop will sell from its stock on hand before the planned day comes.
void warn_of_stock_ahead(const sales_history& history, const nv::assortment& shop, background& about);

/// The products that have stock on hand, in quotes; or nothing.
std::string stocked_products(const nv::assortment& shop);

/// Of all three, and of products that start late.
void warn_of_zeros(const nv::scenarios& weighted, const sales_history& history,
                   const std::vector<std::string>& products, background& about);

/// If the worst days are too few to trust.
void warn_of_thin_tail(double days_in_tail, std::string_view among, std::string_view remedy,
                       background& about);

}  // namespace planner
