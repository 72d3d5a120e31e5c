#pragma once

//     const nv::random_yield intact(boost::math::beta_distribution<>(18, 2));  // 90% on average
//     const nv::solution best = nv::solve(cake, demand, intact, nv::mean_cvar{});
//
// The whole order is paid for, and the stock is on_hand + yield·order, with a yield that is independent of
// demand. The overage and underage costs of a `loss` are those at the mean yield.

#include <utility>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/single/detail/random_yield_model.hpp>
#include <newsvendor/single/evaluate.hpp>
#include <newsvendor/single/frontier.hpp>
#include <newsvendor/single/solve.hpp>

namespace newsvendor {

/// The distribution of the share of an order that can be sold. Any kind of demand within [0, 1] can state it.
class random_yield {
 public:
  explicit random_yield(any_demand share) : share_(std::move(share)) {
    const double least = detail::least_demand(stored_law(share_));
    const double greatest = detail::greatest_demand(stored_law(share_));
    detail::require(least >= 0, "the least yield", least,
                    "must be at least 0: clip its distribution to [0, 1]");
    detail::require(greatest <= 1, "the greatest yield", greatest,
                    "must be at most 1: clip its distribution to [0, 1]");
    detail::require(greatest > 0, "the greatest yield", greatest, "must lie in (0, 1]");
  }

  [[nodiscard]] const any_demand& share() const { return share_; }

 private:
  any_demand share_;
};

namespace detail {

/// Calls `work` with the model. A template, so that only those who use a random yield compile it.
template <demand_distribution Demand, class Work>
auto with_random_yield(const product& item, const Demand& demand, const random_yield& yield,
                       const Work& work) {
  return work(random_yield_model(item, stored_law(any_demand(demand)), stored_law(yield.share())));
}

}  // namespace detail

// Each is as its namesake without a `random_yield`. The product's own `yield` must be left at 1.

template <demand_distribution Demand, order_objective<double> Objective>
[[nodiscard]] solution solve(const product& item, const Demand& demand, const random_yield& yield,
                             const Objective& objective) {
  validate(objective);
  return detail::with_random_yield(item, demand, yield,
                                   [&](const auto& model) { return detail::solve_model(model, objective); });
}

template <demand_distribution Demand, order_objective<double> Objective>
[[nodiscard]] double optimal_order(const product& item, const Demand& demand, const random_yield& yield,
                                   const Objective& objective) {
  validate(objective);
  return detail::with_random_yield(
      item, demand, yield, [&](const auto& model) { return detail::optimal_order_of(model, objective); });
}

template <demand_distribution Demand, order_objective<double> Objective = max_expected_profit>
[[nodiscard]] evaluation evaluate(const product& item, const Demand& demand, const random_yield& yield,
                                  double order, const Objective& objective = {}, double target = 0) {
  detail::validate_order(item, order, objective);
  detail::require_finite("target", target);
  return detail::with_random_yield(
      item, demand, yield, [&](const auto& model) { return model.evaluation_at(order, objective, target); });
}

template <demand_distribution Demand>
[[nodiscard]] order_frontier efficient_frontier(const product& item, const Demand& demand,
                                                const random_yield& yield,
                                                const frontier_options& options = {}) {
  validate(options);
  return detail::with_random_yield(item, demand, yield,
                                   [&](const auto& model) { return detail::frontier_of(model, options); });
}

}  // namespace newsvendor
