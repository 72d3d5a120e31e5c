#include "planner/commands/solving.hpp"

#include <sstream>
#include <type_traits>
#include <utility>

#include <newsvendor/history/backtest.hpp>
#include <newsvendor/multi/conflicts.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/full_lp.hpp>
#include <newsvendor/multi/review.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/service_cost.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>
#include <newsvendor/simplex/mps.hpp>
#ifdef NEWSVENDOR_WITH_CLP
#include <newsvendor/simplex/clp_simplex.hpp>
#endif
#ifdef NEWSVENDOR_WITH_GLPK
#include <newsvendor/simplex/glpk_simplex.hpp>
#endif

#include "planner/commands/outlook.hpp"

namespace planner {
namespace {

/// Calls `work` with the chosen simplex's type. The command line has refused one that is not built in.
template <class Work>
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

scored_plan scored(const Eigen::VectorXd& orders, nv::plan_figures figures) {
  scored_plan plan{.orders = orders, .figures = outlook_of(figures)};
  plan.details = std::move(figures);
  plan.figures.fees = plan.details.fixed_costs + plan.details.delivery_fees;
  return plan;
}

}  // namespace

nv::plan solve_plan(const plan_model& model, const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return solver.full_lp
               ? nv::solve_full_lp<Simplex>(model.shop, model.history, model.objective, solver.options)
               : nv::solve<Simplex>(model.shop, model.history, model.objective, solver.options);
  });
}

scored_plan score_plan(const plan_model& model, const Eigen::VectorXd& orders) {
  return scored(orders, nv::evaluate(model.shop, model.history, orders, model.objective));
}

nv::frontier solve_frontier(const plan_model& model, std::size_t points, const solver_choice& solver) {
  const nv::frontier_options wanted{
      .beta = beta_of(model.objective), .loss = loss_of(model.objective), .points = static_cast<int>(points)};
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::efficient_frontier<Simplex>(model.shop, model.history, wanted, solver.options);
  });
}

nv::limit_study solve_limit_study(const plan_model& model, const nv::plan& best,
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

nv::service_cost solve_service_cost(const plan_model& model, const nv::plan& best,
                                    const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::cost_of_service<Simplex>(model.shop, model.history, model.objective, best, solver.options);
  });
}

own_plan review_orders(const plan_model& model, const Eigen::VectorXd& orders, const nv::plan& best) {
  nv::plan_review review = nv::review_plan(model.shop, model.history, model.objective, orders, best);
  return {.scored = scored(orders, std::move(review.own)),
          .breaches = std::move(review.breaches),
          .changes = std::move(review.changes)};
}

std::vector<nv::plan> solve_each_shop(const std::vector<nv::shop_problem>& shops,
                                      const any_objective& objective, const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::solve_shops<Simplex>(shops, objective, solver.options);
  });
}

nv::conflict study_conflict(const plan_model& model, const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::find_conflict<Simplex>(model.shop, model.history, solver.options);
  });
}

nv::backtest_result solve_backtest(const nv::assortment& shop, const nv::daily_history& past,
                                   const request& asked, const nv::day_weighting& weighting,
                                   const std::function<void(std::size_t)>& on_day,
                                   const solver_choice& solver) {
  const nv::backtest_options test{.days = asked.backtest_days,
                                  .weighting = weighting,
                                  .on_day = on_day,
                                  .forecast = asked.days.forecast,
                                  .closed_loop = asked.closed_loop,
                                  .days_ahead = asked.days_ahead,
                                  .cover_days = asked.days.cover_days};
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::backtest<Simplex>(shop, past, asked.objective, test, solver.options);
  });
}

std::string whole_program_text(const plan_model& model) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);  // Or a lack of memory would cut the text short in silence.
  nv::write_mps(text, nv::scenario_lp(model.shop, model.history, model.objective));
  return std::move(text).str();
}

}  // namespace planner
