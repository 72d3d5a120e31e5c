#pragma once

// How a shop's own orders compare with the best plan.
//
//     const nv::plan best = nv::solve(shop, history, objective);
//     const nv::plan_review review = nv::review_plan(shop, history, objective, usual, best);
//     // review.own.expected_profit, review.best->expected_profit, review.breaches, review.changes

#include <Eigen/Core>
#include <cstddef>
#include <optional>
#include <vector>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/plan.hpp>

namespace newsvendor {

struct plan_review {
  plan_figures own{};
  std::optional<plan_figures> best{};  ///< Unset if the best plan has no orders.
  std::vector<rule_breach> breaches{};
  /// Steps towards the best plan, each the one that gains most after those before it. None breaks a rule, or
  /// makes a breach worse, and no product is in two of them.
  std::vector<order_change> changes{};
};

namespace detail {

NEWSVENDOR_ENTRY plan_review reviewed_plan(const assortment& shop, const scenarios& history,
                                           const weighted_objective& aim, const Eigen::VectorXd& own,
                                           const plan& best, std::size_t most_changes);

}  // namespace detail

/// Scores any orders beside the plan that `solve` found for the same model. It solves nothing, and with an
/// empty `best` it gives just the figures and the rules that are broken.
template <plan_objective Objective>
plan_review review_plan(const assortment& shop, const scenarios& history, const Objective& objective,
                        const Eigen::VectorXd& own, const plan& best = {}, std::size_t most_changes = 5) {
  validate(objective);
  return detail::reviewed_plan(shop, history, detail::weighted_form(objective), own, best, most_changes);
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/review.hpp>
#endif
