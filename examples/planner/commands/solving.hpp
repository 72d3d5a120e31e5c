#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/full_lp.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>
#ifdef NEWSVENDOR_WITH_CLP
#include <newsvendor/simplex/clp_simplex.hpp>
#endif
#ifdef NEWSVENDOR_WITH_GLPK
#include <newsvendor/simplex/glpk_simplex.hpp>
#endif

#include "planner/commands/outlook.hpp"

// The library's solvers for many products, with the simplex chosen at run time.

namespace planner {

struct plan_model {
  const nv::assortment& shop;
  const nv::scenarios& history;
  any_objective objective;
};

/// Whether they are so many that nobody reads what each one is worth.
inline bool has_many_limits(const nv::assortment& shop) {
  constexpr std::size_t most_limits_all_studied = 1000;
  return shop.limits.size() > most_limits_all_studied;
}

/// Calls `work` with the chosen simplex's type. The command line has refused one that is not built in.
template <std::invocable<std::type_identity<nv::builtin_simplex>> Work>
auto with_simplex([[maybe_unused]] simplex_choice choice, const Work& work) {
#ifdef NEWSVENDOR_WITH_CLP
  if (choice == simplex_choice::clp) {
    return work(std::type_identity<nv::clp_simplex>{});
  }
#endif
#ifdef NEWSVENDOR_WITH_GLPK
  if (choice == simplex_choice::glpk) {
    return work(std::type_identity<nv::glpk_simplex>{});
  }
#endif
  return work(std::type_identity<nv::builtin_simplex>{});
}

inline scored_plan scored(const Eigen::VectorXd& orders, nv::plan_figures figures) {
  scored_plan plan{.orders = orders, .figures = outlook_of(figures)};
  plan.details = std::move(figures);
  plan.figures.fees = plan.details.fixed_costs + plan.details.delivery_fees;
  return plan;
}

inline nv::plan solve_plan(const plan_model& model, const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return solver.full_lp
               ? nv::solve_full_lp<Simplex>(model.shop, model.history, model.objective, solver.options)
               : nv::solve<Simplex>(model.shop, model.history, model.objective, solver.options);
  });
}

inline scored_plan score_plan(const plan_model& model, const Eigen::VectorXd& orders) {
  return scored(orders, nv::evaluate(model.shop, model.history, orders, model.objective));
}

inline nv::frontier solve_frontier(const plan_model& model, std::size_t points, const solver_choice& solver) {
  const nv::frontier_options wanted{
      .beta = beta_of(model.objective), .loss = loss_of(model.objective), .points = static_cast<int>(points)};
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::efficient_frontier<Simplex>(model.shop, model.history, wanted, solver.options);
  });
}

inline nv::limit_study solve_limit_study(const plan_model& model, const nv::plan& best,
                                         const solver_choice& solver) {
  nv::limit_study_options wanted;
  if (!has_many_limits(model.shop)) {
    wanted.most_limits = model.shop.limits.size();
  }
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::study_limits<Simplex>(model.shop, model.history, model.objective, best, wanted,
                                     solver.options);
  });
}

}  // namespace planner
