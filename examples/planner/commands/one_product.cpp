#include "planner/commands/one_product.hpp"

#include <variant>

#include <newsvendor/single/evaluate.hpp>
#include <newsvendor/single/random_yield.hpp>
#include <newsvendor/single/sensitivity.hpp>
#include <newsvendor/single/solve.hpp>

#include "planner/commands/outlook.hpp"

namespace planner {
namespace {

template <class Work>
auto with_goal(const order_model& model, const Work& work) {
  if (const auto* goal = std::get_if<nv::max_expected_profit>(&model.objective)) {
    return work(*goal);
  }
  if (const auto* goal = std::get_if<nv::min_cvar>(&model.objective)) {
    return work(*goal);
  }
  return work(std::get<nv::mean_cvar>(model.objective));
}

}  // namespace

nv::solution solve_order(const order_model& model) {
  return with_goal(model, [&](const auto& goal) {
    return model.yield ? nv::solve(model.item, model.demand, nv::random_yield(*model.yield), goal)
                       : nv::solve(model.item, model.demand, goal);
  });
}

scored_order score_order(const order_model& model, double order) {
  const nv::evaluation figures = with_goal(model, [&](const auto& goal) {
    return model.yield ? nv::evaluate(model.item, model.demand, nv::random_yield(*model.yield), order, goal)
                       : nv::evaluate(model.item, model.demand, order, goal);
  });
  return {.order = order,
          .figures = outlook_of(figures),
          .expected_sales = figures.expected_sales,
          .expected_leftovers = figures.expected_leftovers,
          .expected_shortage = figure_or_none(figures.expected_shortage),
          .service_level = figures.service_level};
}

std::vector<order_rate> order_rates(const order_model& model) {
  const nv::sensitivity rates = with_goal(
      model, [&](const auto& goal) { return nv::order_sensitivity(model.item, model.demand, goal); });
  return {{"price", rates.price},
          {"cost", rates.cost},
          {"salvage", rates.salvage},
          {"shortage_penalty", rates.shortage_penalty},
          {"beta", rates.beta}};
}

nv::extension_use use_of_extension(const order_model& model, const stated_range& stated) {
  return with_goal(model, [&](const auto& goal) {
    return nv::rests_on_extension(model.item, model.demand, goal, {.min = stated.low, .max = stated.high});
  });
}

}  // namespace planner
