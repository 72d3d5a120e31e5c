#pragma once

#include <optional>
#include <vector>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/single/extension.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/spec.hpp"

// The library's solvers for one product, with the objective and the kind of yield chosen at run time. The
// objective must be one of the three that a single product has.

namespace planner {

struct order_model {
  nv::product item;
  const nv::any_demand& demand;
  const std::optional<nv::any_demand>& yield;  ///< Set if it is random.
  any_objective objective;
};

nv::solution solve_order(const order_model& model);

scored_order score_order(const order_model& model, double order);

/// Throws `nv::undefined_figure` where the best order has no derivatives.
std::vector<order_rate> order_rates(const order_model& model);

nv::extension_use use_of_extension(const order_model& model, const stated_range& stated);

}  // namespace planner
