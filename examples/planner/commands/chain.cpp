#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include <newsvendor/history/diagnostics.hpp>
#include <newsvendor/multi/each_shop.hpp>
#include <newsvendor/multi/service_cost.hpp>

#include "planner/commands/shop_job.hpp"

namespace planner {
namespace {

std::vector<nv::plan> solve_each_shop(const std::vector<nv::shop_problem>& shops,
                                      const any_objective& objective, const solver_choice& solver) {
  return with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
    return nv::solve_shops<Simplex>(shops, objective, solver.options);
  });
}

shop_summary summary_of(const nv::shop_problem& one, const any_objective& objective,
                        const Eigen::VectorXd& orders) {
  return {.name = one.name,
          .products = one.products.size(),
          .units = orders.sum(),
          .figures = score_plan({one.shop, one.history, objective}, orders).figures};
}

std::vector<nv::shop_problem> independent_shops(const plan_model& model,
                                                const std::vector<std::string>& shop_of) {
  if (shop_of.empty()) {
    throw input_error(
        "--each-shop needs a column \"shop\" in the products file; inspect --each-shop writes one");
  }
  nv::validate(model.shop);
  try {
    return nv::split_chain(model.shop, model.history, shop_of);
  } catch (const nv::invalid_argument& error) {
    throw input_error(fmt::format("{}; leave out --each-shop to plan the chain as one", error.what()));
  }
}

/// The chain is open on a day when only some of its shops are, and those would take it for their worst.
void treat_closed_days(std::vector<nv::shop_problem>& shops, background& about) {
  if (about.forecast || about.given) {
    return;
  }
  std::vector<std::string> with_closed_days;
  for (nv::shop_problem& one : shops) {
    Eigen::VectorXd weights = one.history.probabilities();
    const std::vector<Eigen::Index> closed = nv::closed_days(one.history);
    weights(closed).setZero();
    if (closed.empty() || weights.isZero(0)) {
      continue;
    }
    with_closed_days.push_back(one.name);
    if (about.asked.days.skip_closed_days) {
      one.history = nv::scenarios(Eigen::MatrixXd(one.history.demand()), std::move(weights));
    }
  }
  if (!with_closed_days.empty() && !about.asked.days.skip_closed_days) {
    about.warnings.push_back(fmt::format(
        "On some days nothing sold in {}, and such days pass for a shop's worst ones. If it was closed, "
        "add --skip-closed-days.",
        listed_in_quotes(with_closed_days)));
  }
}

/// Time may run out, so the shops whose limits have the most at stake come first.
std::vector<std::size_t> most_constrained_first(const std::vector<nv::shop_problem>& shops,
                                                const std::vector<nv::plan>& plans) {
  std::vector<double> at_stake(shops.size());
  for (std::size_t index = 0; index < shops.size(); ++index) {
    for (Eigen::Index row = 0; const nv::limit& rule : shops[index].shop.limits) {
      at_stake[index] = std::max(at_stake[index], std::abs(plans[index].shadow_prices[row++] * rule.bound));
    }
  }
  std::vector<std::size_t> ranked(shops.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::ranges::stable_sort(ranked, std::greater{}, [&](std::size_t index) { return at_stake[index]; });
  return ranked;
}

void study_each_shop(const std::vector<nv::shop_problem>& shops, const std::vector<nv::plan>& plans,
                     shop_job& job, plan_answer& answer) {
  nv::limit_study& all = answer.limits;
  all.effects.resize(answer.shop.limits.size());
  for (const std::size_t index : most_constrained_first(shops, plans)) {
    const nv::shop_problem& one = shops[index];
    if (one.limits.empty()) {
      continue;
    }
    const nv::limit_study study = solve_limit_study({one.shop, one.history, answer.about.asked.objective},
                                                    plans[index], job.for_limits());
    for (std::size_t row = 0; row < one.limits.size(); ++row) {
      all.effects[one.limits[row]] = study.effects[row];
    }
    all.tried += study.tried;
    all.left_out += study.left_out;
    all.relaxed = all.relaxed || study.relaxed;
  }
}

/// Beside each shop's own best plan without floors, with the figures of the chain as a whole.
nv::service_cost cost_of_floors(const plan_model& model, const std::vector<nv::shop_problem>& shops,
                                const std::vector<nv::plan>& plans, const outlook& chosen, shop_job& job) {
  std::vector<nv::shop_problem> freed_shops = shops;
  for (nv::shop_problem& one : freed_shops) {
    one.shop = nv::without_service_floors(std::move(one.shop));
  }
  const std::vector<nv::plan> freed = solve_each_shop(
      freed_shops, model.objective, job.for_explanation("Planning without the floors on service"));
  nv::service_cost all{.change = nv::plan_change{}};
  for (std::size_t index = 0; index < shops.size(); ++index) {
    const nv::shop_problem& one = shops[index];
    const nv::service_cost own =
        nv::cost_of_service_against(one.shop, one.history, model.objective, plans[index], freed[index]);
    if (!own.change) {
      return {};
    }
    all.change->objective += own.change->objective;
    for (const std::size_t product : own.binding) {
      all.binding.push_back(one.products[product]);
    }
  }
  if (!all.binding.empty()) {
    const outlook without = score_plan(model, nv::join_plans(shops, freed).orders).figures;
    all.change->expected_profit = chosen.expected_profit - without.expected_profit;
    all.change->tail_profit = chosen.tail_profit - without.tail_profit;
    all.change->cvar = chosen.cvar - without.cvar;
  }
  return all;
}

void explain_each_shop(const plan_model& model, const std::vector<nv::shop_problem>& shops,
                       const std::vector<nv::plan>& plans, shop_job& job, plan_answer& answer) {
  answer.chosen = score_plan(model, answer.proof.orders);
  answer.chosen->figures.objective = answer.proof.objective;
  for (std::size_t index = 0; index < shops.size(); ++index) {
    answer.shops.push_back(summary_of(shops[index], model.objective, plans[index].orders));
    answer.shops.back().status = plans[index].status;
  }
  if (nv::has_service_floors(model.shop)) {
    answer.floors = cost_of_floors(model, shops, plans, answer.chosen->figures, job);
  }
  if (!is_classical(model.objective) && job.has_time()) {
    const nv::plan classical =
        nv::join_plans(shops, solve_each_shop(shops, nv::max_expected_profit{},
                                              job.for_explanation("Planning the classical way, to compare")));
    if (is_fair_yardstick(classical)) {
      answer.classical = score_plan(model, classical.orders);
      // The chain's objective would not compare with a sum over shops.
      answer.classical->figures.objective = no_figure;
    }
  }
  study_each_shop(shops, plans, job, answer);
}

}  // namespace

std::vector<shop_summary> summarise_chain(const plan_model& model, const std::vector<std::string>& shop_of,
                                          const Eigen::VectorXd& orders) {
  if (std::ranges::adjacent_find(shop_of, std::not_equal_to{}) == shop_of.end()) {
    return {};
  }
  // Limits and suppliers may span shops, and no one shop owes a delivery fee that they share.
  const nv::assortment unbound{.products = model.shop.products};
  std::vector<shop_summary> summaries;
  for (const nv::shop_problem& one : nv::split_chain(unbound, model.history, shop_of)) {
    summaries.push_back(summary_of(one, model.objective, orders(one.products)));
  }
  return summaries;
}

void plan_each_shop(const plan_model& model, const std::vector<std::string>& shop_of, shop_job& job,
                    plan_answer& answer) {
  std::vector<nv::shop_problem> shops = independent_shops(model, shop_of);
  treat_closed_days(shops, answer.about);
  const std::vector<nv::plan> plans =
      solve_each_shop(shops, model.objective, job.for_answer("Planning each shop"));
  answer.proof = nv::join_plans(shops, plans);
  const auto failed = std::ranges::find_if(plans, [&](const nv::plan& one) {
    return one.orders.size() == 0 && one.status == answer.proof.status;
  });
  if (failed == plans.end()) {
    job.conclude(answer.proof.status, model, answer);
    if (answer.proof.orders.size() > 0) {
      explain_each_shop(model, shops, plans, job, answer);
    }
    return;
  }
  const nv::shop_problem& one = shops[static_cast<std::size_t>(failed - plans.begin())];
  answer.failed_shop = one.name;
  answer.best_attainable = failed->best_attainable;
  job.conclude(failed->status, {one.shop, one.history, model.objective}, answer);
}

}  // namespace planner
