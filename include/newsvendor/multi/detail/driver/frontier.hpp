#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/validation.hpp>
#include <newsvendor/multi/detail/driver/default_solver.hpp>
#include <newsvendor/multi/frontier.hpp>

namespace newsvendor::detail {

/// Traces the frontier as the least CVaR under each of a row of floors on the expected profit.
class frontier_tracer {
 public:
  explicit frontier_tracer(default_solver& solver)
      : solver_(&solver),
        exact_(&solver.exact()),
        profit_scale_(exact_->model(), most_profit),
        risk_scale_(exact_->model(), least_risk) {}

  /// The least CVaR first. The status is the worst of all the solves.
  frontier trace(int points) {
    const proven_orders safest = solve(least_risk, nullptr);
    if (!safest.found()) {
      return {safest.status, {}};
    }
    found_.push_back(most_profitable_like(safest));
    if (const proven_orders richest = goes_on() ? solve(most_profit, &safest) : proven_orders{};
        richest.found() && goes_on()) {
      descend(richest, found_.front().profit, points);
    }
    return {status_, undominated()};
  }

 private:
  static constexpr goal most_profit{.profit_weight = 1};
  static constexpr goal least_risk{.risk_weight = 1};

  [[nodiscard]] bool goes_on() const { return !was_interrupted(status_); }

  proven_orders solve(const goal& aim, const proven_orders* known) {
    proven_orders best = exact_->minimise(aim, known);
    const money_scale& scale = aim.profit_weight > 0 ? profit_scale_ : risk_scale_;
    if (best.status != status::optimal) {
      status_ = best.status == status::infeasible && known != nullptr ? status::stalled : best.status;
    } else if (status_ == status::optimal && !scale.closes(best.value, best.bound, optimal_gap)) {
      status_ = status::within_gap;
    }
    return best;
  }

  /// Of the plans with no more risk than this one, the most profitable. The proof stays that of the risk.
  proven_orders most_profitable_like(proven_orders safe) {
    if (goes_on()) {
      const proven_orders richer = solve({.profit_weight = 1, .risk_ceiling = safe.risk}, &safe);
      if (richer.found() && richer.profit > safe.profit) {
        safe.orders = richer.orders;
        safe.profit = richer.profit;
        safe.value = safe.risk = richer.risk;
      }
    }
    return safe;
  }

  /// The floors fall, so each point is a plan for the next; and the last two points say where it will lie.
  void descend(const proven_orders& richest, double least_profit, int points) {
    const double span = richest.profit - least_profit;
    if (span <= profit_scale_.allowance(richest.profit, optimal_gap)) {
      return;
    }
    proven_orders last = richest;
    last.risk = solver_->finish(most_profit, {.best = richest, .scale = profit_scale_, .losses = {}}).cvar;
    for (int point = 0; point + 1 < points && goes_on(); ++point) {
      const double floor = richest.profit - span * point / (points - 1);
      proven_orders next = solve({.risk_weight = 1, .profit_floor = floor}, &last);
      if (!next.found()) {
        continue;
      }
      if (exact_->in_packs()) {  // In whole packs the CVaR can stand still while the profit rises.
        next = most_profitable_like(std::move(next));
      } else if (point > 1) {
        exact_->start_from(2 * next.orders - last.orders);
      }
      last = found_.emplace_back(std::move(next));
    }
  }

  std::vector<plan> undominated() {
    std::ranges::sort(found_, {}, &proven_orders::risk);
    std::vector<const proven_orders*> kept;
    for (const proven_orders& next : found_) {
      if (!kept.empty() && next.profit <= kept.back()->profit + profit_scale_.noise(next.profit)) {
        continue;
      }
      if (!kept.empty() && next.risk <= kept.back()->risk + risk_scale_.noise(next.risk)) {
        kept.pop_back();
      }
      kept.push_back(&next);
    }
    std::vector<plan> plans;
    plans.reserve(kept.size());
    for (const proven_orders* point : kept) {
      plans.push_back(solver_->finish(least_risk, {.best = *point, .scale = risk_scale_, .losses = {}}));
    }
    return plans;
  }

  default_solver* solver_;
  shop_solver* exact_;
  money_scale profit_scale_;
  money_scale risk_scale_;
  status status_ = status::optimal;
  std::vector<proven_orders> found_;
};

NEWSVENDOR_ENTRY frontier traced_frontier(const assortment& shop, const scenarios& history,
                                          const frontier_options& wanted, const solve_options& options,
                                          simplex_factory make) {
  validate(wanted);
  const search_control control(options);
  validate_request(shop, history, options);
  default_solver solver(shop, history, weighted_form(min_cvar{.beta = wanted.beta, .loss = wanted.loss}),
                        control, make);
  return frontier_tracer(solver).trace(wanted.points);
}

}  // namespace newsvendor::detail
