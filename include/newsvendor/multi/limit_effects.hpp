#pragma once

// Which limits hold a plan back, and what a little more of each is worth in money.
//
//     const nv::plan best = nv::solve(shop, history, objective);
//     for (const nv::limit_effect& effect : nv::limit_effects(shop, history, objective, best)) {
//       if (effect.change) {
//         std::cout << effect.step << " more adds " << effect.change->expected_profit << '\n';
//       }
//     }

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/driver/repeated_solves.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>

namespace newsvendor {

namespace detail {

class limit_study {
 public:
  limit_study(const assortment& shop, const scenarios& history, const weighted_objective& aim,
              const plan& best, plan_figures figures)
      : shop_(&shop), history_(&history), aim_(aim), best_(&best), figures_(std::move(figures)) {}

  [[nodiscard]] std::vector<limit_effect> run(const plan_solver& solver, const shared_budget& budget) const {
    std::vector<limit_effect> effects;
    std::vector<std::size_t> worth_solving;
    for (std::size_t index = 0; index < shop_->limits.size(); ++index) {
      effects.push_back(before_solving(index));
      const limit& rule = shop_->limits[index];
      if (effects.back().binds || std::abs(rule.bound - effects.back().used) < largest_pack(rule)) {
        worth_solving.push_back(index);
      }
    }
    // The most promising come first, in case the time runs out.
    std::ranges::stable_sort(worth_solving, std::greater{},
                             [&](std::size_t index) { return std::abs(price(index) * effects[index].step); });
    for (const std::size_t index : worth_solving) {
      limit_effect& effect = effects[index];
      const std::optional<plan_change> change =
          budget.spent() ? std::nullopt : solve_again(index, effect.step, solver, budget);
      effect.binds = effect.binds || (change && change->objective != 0);
      effect.change = effect.binds ? change : std::nullopt;
    }
    return effects;
  }

 private:
  /// Well above the solver's tolerance for a limit, and far below a slack that anyone could use.
  static constexpr double tight = 1e-7;
  static constexpr double share_of_bound = 0.01;
  /// Plans this close are equally good, and their other figures differ by chance.
  static constexpr double same_objective = 1e-8;

  [[nodiscard]] double price(std::size_t index) const {
    return best_->shadow_prices[static_cast<Eigen::Index>(index)];
  }

  [[nodiscard]] double largest_pack(const limit& rule) const {
    double largest = 0;
    for (const usage& use : rule.uses) {
      largest = std::max(largest, std::abs(use.amount) * shop_->products[use.product].pack_size);
    }
    return largest;
  }

  static double size_at(const limit& rule, const Eigen::VectorXd& amounts) {
    return std::accumulate(rule.uses.begin(), rule.uses.end(), 0.0, [&](double sum, const usage& use) {
      return sum + std::abs(use.amount) * amounts[static_cast<Eigen::Index>(use.product)];
    });
  }

  /// Rounded up to one significant digit.
  static double round_number(double value) {
    constexpr double rounding = 1e-12;  // So that 1% of 500 is 5, not 6.
    const double exponent = std::floor(std::log10(value));
    const double power = std::pow(10.0, std::abs(exponent));
    return exponent < 0 ? std::ceil(value * power - rounding) / power
                        : std::ceil(value / power - rounding) * power;
  }

  [[nodiscard]] double step_for(const limit& rule, double shadow_price) const {
    const double size = rule.bound != 0 ? std::abs(rule.bound)
                                        : size_at(rule, figures_.expected_sales + figures_.expected_shortage);
    const double least = std::max(share_of_bound * size, largest_pack(rule));
    const double step = least > 0 ? round_number(least) : 1;
    const bool lower_is_better = rule.relation == relation::equal ? aim_.sense() * shadow_price > 0
                                                                  : rule.relation == relation::at_least;
    return lower_is_better ? -step : step;
  }

  [[nodiscard]] limit_effect before_solving(std::size_t index) const {
    const limit& rule = shop_->limits[index];
    const double used = figures_.limit_use[static_cast<Eigen::Index>(index)];
    const double step = step_for(rule, price(index));
    const bool at_bound = std::abs(rule.bound - used) <= tight * size_at(rule, best_->orders);
    const bool priced = largest_pack(rule) > 0 &&
                        std::abs(price(index) * step) > same_objective * std::abs(figures_.objective);
    return {.used = used, .binds = at_bound || priced, .step = step};
  }

  [[nodiscard]] std::optional<plan_change> solve_again(std::size_t index, double step,
                                                       const plan_solver& solver,
                                                       const shared_budget& budget) const {
    assortment moved = *shop_;
    moved.limits[index].bound += step;
    solve_options options = budget.remaining();
    options.on_progress = nullptr;
    const plan next = solver(moved, *history_, options);
    if (next.orders.size() == 0 || was_interrupted(next.status)) {
      return std::nullopt;
    }
    const plan_figures after = figures_of(moved, *history_, next.orders, aim_);
    const double gain = aim_.sense() * (figures_.objective - after.objective);
    const bool old_plan_still_fits = moved.limits[index].relation != relation::equal;
    if (old_plan_still_fits && gain <= same_objective * std::abs(figures_.objective)) {
      return plan_change{};
    }
    return plan_change{.objective = after.objective - figures_.objective,
                       .expected_profit = after.expected_profit - figures_.expected_profit,
                       .tail_profit = after.tail_profit - figures_.tail_profit,
                       .cvar = after.cvar - figures_.cvar};
  }

  const assortment* shop_;
  const scenarios* history_;
  weighted_objective aim_;
  const plan* best_;
  plan_figures figures_;
};

}  // namespace detail

/// An entry for each limit, given the plan that `solve` found for the same model. It solves again for each
/// limit that binds, as a shadow price is not money and may hold for less than a unit. The time limit and the
/// stop token cover all of those solves.
template <simplex_solver Simplex = builtin_simplex, plan_objective Objective>
std::vector<limit_effect> limit_effects(const assortment& shop, const scenarios& history,
                                        const Objective& objective, const plan& best,
                                        const solve_options& options = {}) {
  const detail::shared_budget budget(options);
  plan_figures figures = evaluate(shop, history, best.orders, objective);
  detail::require(best.shadow_prices.size() == std::ssize(shop.limits), "the number of shadow prices",
                  best.shadow_prices.size(), "must equal the number of limits");
  return detail::limit_study(shop, history, detail::weighted_form(objective), best, std::move(figures))
      .run(detail::solver_for<Simplex>(objective), budget);
}

}  // namespace newsvendor
