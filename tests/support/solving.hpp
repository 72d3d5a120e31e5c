#pragma once

// Sets the default solver against the whole LP.

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>

#include <newsvendor/multi/full_lp.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/simplex/clp_simplex.hpp>
#include <newsvendor/simplex/glpk_simplex.hpp>

#include "support/model.hpp"
#include "support/referee.hpp"

namespace support {

/// Makes a search over packs go on to the optimum.
inline const nv::solve_options to_the_optimum{.gap = 1e-8};

template <nv::simplex_solver Simplex = nv::builtin_simplex>
nv::plan solve_model(const model& given, const nv::solve_options& options = {}) {
  return std::visit(
      [&](const auto& aim) { return nv::solve<Simplex>(given.shop, given.history(), aim, options); },
      given.objective);
}

template <nv::simplex_solver Simplex>
nv::plan solve_whole_lp(const model& given, const nv::solve_options& options = to_the_optimum) {
  return std::visit(
      [&](const auto& aim) { return nv::solve_full_lp<Simplex>(given.shop, given.history(), aim, options); },
      given.objective);
}

/// What is known of a well-scaled model, and so of its rescaled twins.
struct verdict {
  bool feasible = false;
  wide objective = 0;
  std::optional<wide> best_attainable{};
  wide uncertainty = 0;  ///< Of either figure.
};

/// Clp's verdict on the whole LP, or GLPK's where Clp's does not stand up to the referee. Where
/// neither is proven, Clp's orders and bound must nearly meet, and their distance adds to the uncertainty.
inline verdict verdict_on(const model& given) {
  const auto stands = [&](const nv::plan& found) {
    return (found.status == nv::status::optimal || found.status == nv::status::infeasible) &&
           faults_within(given, found).empty();
  };
  nv::plan found = solve_whole_lp<nv::clp_simplex>(given);
  wide unproven = 0;
  if (!stands(found)) {
    constexpr double widest_gap = 1e-6;
    if (const nv::plan second = solve_whole_lp<nv::glpk_simplex>(given); stands(second)) {
      found = second;
    } else if (found.orders.size() > 0 && found.gap <= widest_gap && faults_within(given, found).empty()) {
      unproven = std::abs(found.bound - found.objective);
    } else {
      throw std::runtime_error("neither Clp nor GLPK solved the whole LP");
    }
  }
  const bool feasible = found.orders.size() > 0;
  const true_figures truth =
      figures_by_definition(given, feasible ? found.orders : Eigen::VectorXd::Zero(given.demand.cols()));
  const wide figure = feasible ? truth.objective : found.best_attainable.value_or(0);
  // Each side may stop a gap short of the optimum, and may use the tolerance of a floor or a limit.
  return {.feasible = feasible,
          .objective = truth.objective,
          .best_attainable = found.best_attainable,
          .uncertainty =
              unproven + 3 * proven_gap * std::abs(figure) + 1e-9L * (1 + truth.turnover) * leverage(given)};
}

/// The faults of a plan for a model whose sums of money are `money` times those of the one that was judged.
inline std::string faults_against(const verdict& known, const model& given, const nv::plan& found,
                                  wide money = 1) {
  fault_list faults;
  faults.add(faults_within(given, found));
  const nv::status expected = known.feasible ? nv::status::optimal : nv::status::infeasible;
  faults.expect(found.status == expected, "the status is " + std::string(to_string(found.status)) + ", not " +
                                              std::string(to_string(expected)));
  if (known.feasible && found.orders.size() > 0) {
    faults.expect_near("the objective, in the original units,", found.objective / money, known.objective,
                       known.uncertainty);
    faults.expect_between("the bound's lead over the optimum",
                          given.sense() * (found.bound / money - known.objective), -known.uncertainty,
                          unlimited);
  }
  if (known.best_attainable && found.best_attainable) {
    faults.expect_near("best_attainable", *found.best_attainable / money, *known.best_attainable,
                       known.uncertainty);
  } else if (found.status == expected) {
    faults.expect(!known.best_attainable && !found.best_attainable, "only one side has a best_attainable");
  }
  return faults.text();
}

/// A rival must keep the rules to within rounding, so that it gains nothing by bending them.
inline constexpr wide rival_slack = 1e-14L;

/// The faults of a plan for the `steep_model` of another. No simplex can be trusted on its LP, so the rival
/// is Clp's plan for the same model with a lambda or penalty of at most 10,000: often the very optimum.
inline std::string steep_faults(const model& original, const model& steep, const nv::plan& found) {
  constexpr double moderate = 1e4;
  model tame = steep;
  for (nv::product& item : tame.shop.products) {
    item.shortage_penalty = std::min(item.shortage_penalty, moderate);
  }
  if (auto* blend = std::get_if<nv::mean_cvar>(&tame.objective)) {
    blend->lambda = std::min(blend->lambda, moderate);
  }
  fault_list faults;
  faults.add(faults_within(steep, found));
  faults.expect(found.status == nv::status::optimal || found.status == nv::status::infeasible,
                "the status is " + std::string(to_string(found.status)));
  const Eigen::VectorXd rival = solve_whole_lp<nv::clp_simplex>(tame).orders;
  if (rival.size() == 0 || broken_rule(steep, rival, rival_slack)) {
    return faults.text();
  }
  const true_figures truth = figures_by_definition(steep, rival);
  const wide turnover = figures_by_definition(original, rival).turnover;
  const std::optional<double> condition = steep.condition();
  if (!condition || (steep.has_ceiling() ? truth.cvar <= *condition : truth.expected_profit >= *condition)) {
    // What the rival could gain by bending a limit within its slack.
    const wide last_bits = steep.shop.limits.empty() ? 0 : rival_slack * truth.turnover * leverage(steep);
    const wide noise = 1e-9L * (turnover + std::abs(truth.objective)) + last_bits;
    faults.expect(found.orders.size() > 0, "there is no plan, though Clp's orders keep every rule");
    faults.expect_between("the bound's lead over Clp's orders",
                          found.orders.size() > 0 ? steep.sense() * (found.bound - truth.objective) : 0,
                          -noise, unlimited);
  }
  return faults.text();
}

}  // namespace support
