#pragma once

#include <string>
#include <vector>

#include "planner/commands/shop_job.hpp"

// `plan` for products that are in shops. `shop_of` is empty, or names each product's shop.

namespace planner {

/// What each shop orders and earns under one plan for them all. It is empty unless there are several shops.
std::vector<shop_summary> summarise_chain(const plan_model& model, const std::vector<std::string>& shop_of,
                                          const Eigen::VectorXd& orders);

/// --each-shop. Throws `input_error` if there are no shops, or a limit spans several.
void plan_each_shop(const plan_model& model, const std::vector<std::string>& shop_of, shop_job& job,
                    plan_answer& answer);

}  // namespace planner
