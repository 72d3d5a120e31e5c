#pragma once

// The entry point of `limit_effects` and `study_limits`.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/many_scenarios/solver.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/solve.hpp>

namespace newsvendor::detail {

/// Solves a continuous model again and again with one bound moved, each time from its own optimum.
class warm_solver {
 public:
  /// Whether that saves much. A small model is solved as quickly from nothing.
  static bool suits(const assortment& shop, const scenarios& history) {
    constexpr std::size_t least_products = 400;
    return shop.products.size() >= least_products && is_continuous(shop) && !has_very_many_scenarios(history);
  }

  warm_solver(const assortment& shop, const scenarios& history, const weighted_objective& aim,
              solve_options options, simplex_factory make)
      : options_(std::move(options)),
        control_(options_),
        simplex_(make(control_)),
        aim_(aim),
        plain_(shop, history),
        model_(exact_model(plain_.shop(), plain_.history(), aim.measure_of_risk(), {options_.threads})),
        space_(continuous_space(plain_.shop())),
        solver_(model_, simplex_, control_) {}

  // The members point to each other.
  warm_solver(const warm_solver&) = delete;
  warm_solver(warm_solver&&) = delete;
  warm_solver& operator=(const warm_solver&) = delete;
  warm_solver& operator=(warm_solver&&) = delete;
  ~warm_solver() = default;

  /// Only the status and the orders are set.
  plan solve(const plan& from, Eigen::Index limit, double step) {
    const std::pair bounds{space_.least_use[limit], space_.most_use[limit]};
    space_.least_use[limit] += step;
    space_.most_use[limit] += step;
    solver_.start_from(from.orders, -aim_.sense() * from.shadow_prices);
    proven_orders best = solver_.minimise(space_, aim_, {.gap = options_.gap.value_or(optimal_gap / 10)});
    std::tie(space_.least_use[limit], space_.most_use[limit]) = bounds;
    return {.status = best.status, .orders = std::move(best.orders)};
  }

 private:
  solve_options options_;
  search_control control_;
  any_simplex simplex_;
  goal aim_;
  restated_model plain_;
  scenario_model model_;
  feasible_set space_;
  relaxation_solver solver_;
};

/// Solves again with one limit eased at a time.
class limit_sensitivity {
 public:
  limit_sensitivity(const assortment& shop, const scenarios& history, const weighted_objective& aim,
                    const plan& best, plan_figures figures)
      : shop_(&shop), history_(&history), aim_(aim), best_(&best), figures_(std::move(figures)) {}

  /// The entries as far as they are known without solving.
  [[nodiscard]] std::vector<limit_effect> at_plan() const {
    std::vector<limit_effect> effects;
    for (std::size_t index = 0; index < shop_->limits.size(); ++index) {
      effects.push_back(before_solving(index));
    }
    return effects;
  }

  [[nodiscard]] limit_study run(std::size_t most_limits, simplex_factory make,
                                const shared_budget& budget) const {
    limit_study study{.effects = at_plan()};
    std::vector<std::size_t> candidates = most_promising_first(study.effects);
    study.left_out = candidates.size() - std::min(candidates.size(), most_limits);
    candidates.resize(candidates.size() - study.left_out);
    std::optional<warm_solver> warm;
    const auto solve_again = [&](std::size_t index, double step) {
      solve_options options = budget.remaining();
      options.on_progress = nullptr;
      if (!warm_solver::suits(*shop_, *history_)) {
        assortment moved = *shop_;
        moved.limits[index].bound += step;
        return best_plan(moved, *history_, aim_, options, make);
      }
      if (!warm) {
        warm.emplace(*shop_, *history_, aim_, std::move(options), make);
      }
      return warm->solve(*best_, static_cast<Eigen::Index>(index), step);
    };
    for (const std::size_t index : candidates) {
      limit_effect& effect = study.effects[index];
      const std::optional<plan_change> change =
          budget.spent() ? std::nullopt : change_to(solve_again(index, effect.step), index);
      effect.binds = effect.binds || (change && change->objective != 0);
      effect.change = effect.binds ? change : std::nullopt;
      ++(change || !budget.spent() ? study.tried : study.left_out);
    }
    return study;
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

  /// The limits that are worth a solve, by what their shadow prices foretell of their steps.
  [[nodiscard]] std::vector<std::size_t> most_promising_first(
      const std::vector<limit_effect>& effects) const {
    std::vector<std::size_t> candidates;
    for (std::size_t index = 0; index < effects.size(); ++index) {
      const limit& rule = shop_->limits[index];
      if (effects[index].binds || std::abs(rule.bound - effects[index].used) < largest_pack(rule)) {
        candidates.push_back(index);
      }
    }
    std::ranges::sort(candidates, {}, [&](std::size_t index) {
      return std::pair(-std::abs(price(index) * effects[index].step), index);
    });
    return candidates;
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
    constexpr double decimal_noise = 1e-12;  // So that 1% of 500 is 5, not 6.
    const double exponent = std::floor(std::log10(value));
    const double power = std::pow(10.0, std::abs(exponent));
    return exponent < 0 ? std::ceil(value * power - decimal_noise) / power
                        : std::ceil(value / power - decimal_noise) * power;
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

  /// `next` is the plan with a limit moved.
  [[nodiscard]] std::optional<plan_change> change_to(const plan& next, std::size_t index) const {
    if (next.orders.size() == 0 || was_interrupted(next.status)) {
      return std::nullopt;
    }
    const plan_figures after = figures_of(*shop_, *history_, next.orders, aim_);
    const double gain = aim_.sense() * (figures_.objective - after.objective);
    const bool old_plan_still_fits = shop_->limits[index].relation != relation::equal;
    if (old_plan_still_fits && gain <= same_objective * std::abs(figures_.objective)) {
      return plan_change{};
    }
    return change_between(figures_, after);
  }

  const assortment* shop_;
  const scenarios* history_;
  weighted_objective aim_;
  const plan* best_;
  plan_figures figures_;
};

NEWSVENDOR_ENTRY limit_study studied_limits(const assortment& shop, const scenarios& history,
                                            const weighted_objective& aim, const plan& best,
                                            plan_figures figures, const limit_study_options& wanted,
                                            const solve_options& options, simplex_factory make) {
  require(best.shadow_prices.size() == std::ssize(shop.limits), "the number of shadow prices",
          best.shadow_prices.size(), "must equal the number of limits");
  const limit_sensitivity given(shop, history, aim, best, std::move(figures));
  if (best.status == status::optimal || !wanted.needs_proven_plan) {
    return given.run(wanted.most_limits, make, shared_budget(options));
  }
  solve_options exact = options;
  exact.gap.reset();
  exact.on_progress = nullptr;
  const shared_budget budget(exact);
  const assortment relaxed = continuous_relaxation(shop);
  const plan proven = budget.spent() ? plan{} : best_plan(relaxed, history, aim, budget.remaining(), make);
  if (proven.status != status::optimal) {
    return given.run(0, make, budget);
  }
  limit_study study =
      limit_sensitivity(relaxed, history, aim, proven, figures_of(relaxed, history, proven.orders, aim))
          .run(wanted.most_limits, make, budget);
  study.relaxed = !is_continuous(shop);
  for (std::size_t index = 0; const limit_effect& own : given.at_plan()) {
    study.effects[index++].used = own.used;
  }
  return study;
}

}  // namespace newsvendor::detail
