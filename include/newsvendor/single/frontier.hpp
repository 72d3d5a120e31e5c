#pragma once

//     const nv::order_frontier curve = nv::efficient_frontier(cake, demand, {.beta = 0.9, .points = 10});
//     for (const nv::solution& point : curve.points) { /* point.order, point.expected_profit, point.cvar */ }

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/frontier_options.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/detail/order_rules.hpp>
#include <newsvendor/single/solution.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

template <real_number Real>
struct basic_order_frontier {
  newsvendor::status status = newsvendor::status::infeasible;
  /// From the least CVaR to the greatest expected profit, with none dominated. Each solves (16) with its own
  /// expected profit as the floor, so its objective is its CVaR.
  std::vector<basic_solution<Real>> points{};
  basic_order_conflict<Real> conflict{};
};

using order_frontier = basic_order_frontier<double>;

namespace detail {

/// Evenly spaced orders from one end to the other, and all that may be an end once rounded.
template <real_number Real>
std::vector<Real> frontier_orders(const order_rules<Real>& rules, const Real& safest, const Real& richest,
                                  int points) {
  std::vector<Real> orders{rules.round_down(safest), rules.round_up(safest), rules.round_down(richest),
                           rules.round_up(richest)};
  for (int point = 1; point + 1 < points; ++point) {
    const Real share = static_cast<Real>(point) / static_cast<Real>(points - 1);
    orders.push_back(rules.round_down(safest + share * (richest - safest)));
  }
  if (rules.may_skip()) {
    orders.emplace_back(0);
  }
  std::sort(orders.begin(), orders.end());
  orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
  return orders;
}

template <real_number Real>
std::vector<basic_solution<Real>> undominated(std::vector<basic_solution<Real>> points) {
  std::sort(points.begin(), points.end(),
            [](const basic_solution<Real>& left, const basic_solution<Real>& right) {
              return left.cvar < right.cvar;
            });
  std::vector<basic_solution<Real>> kept;
  for (const basic_solution<Real>& point : points) {
    // Each figure is a sum of a few rounded terms.
    const Real tie = 4 * rounding_of<Real>(magnitude(point.expected_profit) + magnitude(point.cvar));
    if (!kept.empty() && point.expected_profit <= kept.back().expected_profit + tie) {
      continue;
    }
    if (!kept.empty() && point.cvar <= kept.back().cvar + tie) {
      kept.pop_back();
    }
    kept.push_back(point);
  }
  return kept;
}

template <order_model Model, real_number Real>
basic_order_frontier<Real> frontier_of(const Model& model, const basic_frontier_options<Real>& options) {
  const order_rules<Real> rules = rules_of(model);
  if (rules.is_empty()) {
    return {.conflict = rules.conflict()};
  }
  const basic_min_cvar<Real> goal{.beta = options.beta, .loss = options.loss};
  const auto [safest, richest] = model.frontier_ends(goal);
  if (!is_finite(rules.clamp(safest))) {
    return {.status = status::unbounded};
  }
  std::vector<basic_solution<Real>> points;
  for (const Real& order :
       frontier_orders(rules, rules.clamp(safest), rules.clamp(richest), options.points)) {
    points.push_back(solution_at(model, order, goal));
  }
  points = undominated(std::move(points));
  while (points.size() > static_cast<std::size_t>(options.points)) {
    points.erase(points.begin() + 1);  // Rounding the ends both ways adds up to three.
  }
  return {.status = status::optimal, .points = std::move(points)};
}

}  // namespace detail

/// The trade between expected profit and CVaR, at evenly spaced orders. Packs may leave fewer points than
/// were asked for.
template <real_number Real, demand_distribution<Real> Demand>
[[nodiscard]] basic_order_frontier<Real> efficient_frontier(
    const basic_product<Real>& item, const Demand& demand, const basic_frontier_options<Real>& options = {}) {
  validate(item);
  validate(options);
  return detail::frontier_of(detail::fixed_yield_model(item, detail::law_of<Real>(demand)), options);
}

}  // namespace newsvendor
