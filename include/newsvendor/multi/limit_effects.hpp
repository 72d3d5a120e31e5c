#pragma once

// Which limits hold a plan back, and what a little more of each is worth in money.
//
//     const nv::plan best = nv::solve(shop, history, objective);
//     for (const nv::limit_effect& effect : nv::limit_effects(shop, history, objective, best)) {
//       if (effect.change) {
//         std::cout << effect.step << " more adds " << effect.change->expected_profit << '\n';
//       }
//     }

#include <cstddef>
#include <vector>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor {

struct limit_study_options {
  /// At most this many limits get a solve: those whose shadow prices foretell the most.
  std::size_t most_limits = 20;
  /// Plans that are only near the best differ more by chance than by a small step in a limit. So unless the
  /// given plan is `optimal`, the steps are tried on the optimum of `continuous_relaxation`.
  bool needs_proven_plan = true;
};

struct limit_study {
  std::vector<limit_effect> effects{};  ///< One for each limit. `used` is always that of the given plan.
  std::size_t tried = 0;                ///< The limits that got a solve.
  std::size_t left_out = 0;             ///< Those worth one that got none, for `most_limits` or for time.
  bool relaxed = false;                 ///< Whether the effects ignore packs, minimums and fees.
};

namespace detail {

NEWSVENDOR_ENTRY limit_study studied_limits(const assortment& shop, const scenarios& history,
                                            const weighted_objective& aim, const plan& best,
                                            plan_figures figures, const limit_study_options& wanted,
                                            const solve_options& options, simplex_factory make);

}  // namespace detail

/// What a little more of each limit is worth, given the plan that `solve` found for the same model. It solves
/// again for the limits that matter most, as a shadow price is in the objective's units, which need not be
/// profit, and may hold for less than a unit. The time limit and a stop cover all of those solves.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
limit_study study_limits(const assortment& shop, const scenarios& history, const Objective& objective,
                         const plan& best, const limit_study_options& wanted = {},
                         const solve_options& options = {}) {
  return detail::studied_limits(shop, history, detail::weighted_form(objective), best,
                                evaluate(shop, history, best.orders, objective), wanted, options,
                                detail::make_simplex<Simplex>);
}

/// The effects alone, on the given plan whether it is proven or not. Every limit that binds gets a solve; but
/// of more than 1,000 limits only the 20 that matter most do, and the others have no `change`.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
std::vector<limit_effect> limit_effects(const assortment& shop, const scenarios& history,
                                        const Objective& objective, const plan& best,
                                        const solve_options& options = {}) {
  constexpr std::size_t few = 1000;
  const std::size_t most = shop.limits.size() <= few ? few : limit_study_options{}.most_limits;
  return study_limits<Simplex>(shop, history, objective, best,
                               {.most_limits = most, .needs_proven_plan = false}, options)
      .effects;
}

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/multi/detail/driver/limit_sensitivity.hpp>
#endif
