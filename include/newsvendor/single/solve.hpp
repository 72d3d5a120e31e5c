#pragma once

//     const nv::product cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 10};
//     const boost::math::normal demand{100, 20};
//     const nv::solution best = nv::solve(cake, demand, nv::mean_cvar{.beta = 0.95, .lambda = 1});
//     const double order = nv::optimal_order(cake, demand, nv::min_cvar{.beta = 0.9});

#include <concepts>
#include <string>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/choose_order.hpp>
#include <newsvendor/single/detail/order_model.hpp>
#include <newsvendor/single/solution.hpp>

namespace newsvendor {

/// What stands in the way of a solution that is not optimal, as `no_optimal_order` says it. Otherwise empty.
template <real_number Real, order_objective<Real> Objective>
[[nodiscard]] std::string why_no_order(const basic_solution<Real>& result, const Objective& /*objective*/) {
  using detail::number_text;
  if (result.status == status::optimal) {
    return {};
  }
  if (result.status == status::unbounded) {
    return "the model is unbounded: a larger order is always better, so set max_order";
  }
  const std::string opening = "the model is infeasible: ";
  if (const basic_order_conflict<Real>& conflict = result.conflict; !conflict.empty()) {
    const auto unmet = [](const std::string& floor, const std::string& figure, const Real& best) {
      return floor + " cannot be met, as " +
             (best < 1 ? "the highest " + figure + " is " + number_text(best)
                       : "demand can exceed any stock");
    };
    return opening +
           (conflict.service_level ? unmet("min_service_level", "service level", conflict.best_service_level)
                                   : "") +
           (conflict.service_level && conflict.fill_rate ? "; " : "") +
           (conflict.fill_rate ? unmet("min_fill_rate", "fill rate", conflict.best_fill_rate) : "");
  }
  if (!result.best_attainable) {
    return opening + "no multiple of pack_size lies from min_order to max_order and keeps any min_if_ordered";
  }
  return opening +
         (std::same_as<Objective, basic_min_cvar<Real>>
              ? "min_expected_profit cannot be met, as the highest expected profit is "
              : "max_cvar cannot be met, as the lowest CVaR is ") +
         number_text(*result.best_attainable);
}

namespace detail {

template <real_number Real>
basic_solution<Real> without_order(const order_choice<Real>& choice) {
  return {.status = choice.status, .best_attainable = choice.best_attainable, .conflict = choice.conflict};
}

template <real_number Real, order_objective<Real> Objective>
[[noreturn, gnu::cold, gnu::noinline]] void report_no_order(const order_choice<Real>& choice,
                                                            const Objective& goal) {
  throw no_optimal_order(choice.status, why_no_order(without_order(choice), goal));
}

template <order_model Model, class Objective, real_number Real = typename Model::real>
basic_solution<Real> solve_model(const Model& model, const Objective& goal) {
  const order_choice<Real> choice = choose_order(model, goal);
  return choice.status == status::optimal ? solution_at(model, choice.order, goal) : without_order(choice);
}

template <order_model Model, class Objective, real_number Real = typename Model::real>
Real optimal_order_of(const Model& model, const Objective& goal) {
  const order_choice<Real> choice = choose_order(model, goal);
  if (choice.status != status::optimal) [[unlikely]] {
    report_no_order(choice, goal);
  }
  return choice.order;
}

}  // namespace detail

/// The best order with its figures. A model without one is a `status`. Throws `undefined_figure` if demand
/// has no finite mean and the expected profit or the CVaR depends on it; `optimal_order` then still answers.
template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] basic_solution<Real> solve(const basic_product<Real>& item, const Demand& demand,
                                         const Objective& objective) {
  validate(item);
  validate(objective);
  return detail::solve_model(detail::fixed_yield_model(item, detail::law_of<Real>(demand)), objective);
}

/// The best order alone. Throws `no_optimal_order` if the model is infeasible or unbounded.
template <real_number Real, demand_distribution<Real> Demand, order_objective<Real> Objective>
[[nodiscard]] Real optimal_order(const basic_product<Real>& item, const Demand& demand,
                                 const Objective& objective) {
  validate(item);
  validate(objective);
  return detail::optimal_order_of(detail::fixed_yield_model(item, detail::law_of<Real>(demand)), objective);
}

}  // namespace newsvendor
