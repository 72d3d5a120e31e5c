#pragma once

// What a policy's orders earned, and whether their value-at-risk came true.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <newsvendor/history/backtest_result.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/evaluate.hpp>

namespace newsvendor::detail {

/// The least count whose binomial distribution function reaches `level`.
inline double binomial_quantile(Eigen::Index trials, double chance, double level) {
  const auto all = static_cast<double>(trials);
  if (chance >= 1) {
    return all;
  }
  double count = 0;
  double log_mass = all * std::log1p(-chance);
  for (double sum = std::exp(log_mass); sum < level && count < all; sum += std::exp(log_mass)) {
    log_mass += std::log((all - count) / (count + 1) * chance / (1 - chance));
    ++count;
  }
  return count;
}

class scorecard {
 public:
  scorecard(const assortment& shop, const weighted_objective& aim) : shop_(&shop), aim_(aim) {}

  /// A product whose demand is NaN counts as neither ordered nor wanted, in the scenarios too.
  void add(const Eigen::VectorXd& orders, const scenarios& expected, const Eigen::RowVectorXd& demand) {
    const Eigen::VectorXd known = (!demand.array().isNaN()).cast<double>();
    const Eigen::VectorXd counted = orders.cwiseProduct(known);
    const scenarios foreseen =
        demand.hasNaN() ? expected.with_demand(Eigen::MatrixXd(expected.demand() * known.asDiagonal()))
                        : expected;
    const plan_figures outcome = figures_of(
        *shop_, scenarios{Eigen::MatrixXd(demand.array().isNaN().select(0, demand))}, counted, aim_);
    days_.push_back({.orders = orders,
                     .profit = outcome.expected_profit,
                     .total_cost = outcome.expected_total_cost,
                     .penalty = outcome.expected_shortage_penalty,
                     .loss = outcome.losses[0],
                     .value_at_risk = figures_of(*shop_, foreseen, counted, aim_).value_at_risk});
  }

  [[nodiscard]] policy_record record() const {
    policy_record record;
    record.orders.resize(std::ssize(days_), std::ssize(shop_->products));
    if (days_.empty()) {
      return record;
    }
    for (Eigen::Index row = 0; const scored_day& day : days_) {
      record.orders.row(row++) = day.orders;
    }
    record.profits = column(&scored_day::profit);
    record.total_costs = column(&scored_day::total_cost);
    record.losses = column(&scored_day::loss);
    record.values_at_risk = column(&scored_day::value_at_risk);
    const tail_risk risk = tail_risk_of(record.losses, aim_.beta);
    record.mean_profit = record.profits.mean();
    record.mean_total_cost = record.total_costs.mean();
    record.mean_shortage_penalty = column(&scored_day::penalty).mean();
    record.value_at_risk = risk.value_at_risk;
    record.cvar = risk.cvar;
    record.tail_profit = 0 - tail_risk_of(-record.profits, aim_.beta).cvar;  // Never −0.
    judge_breaches(record);
    return record;
  }

 private:
  struct scored_day {
    Eigen::VectorXd orders;
    double profit;
    double total_cost;
    double penalty;
    double loss;
    double value_at_risk;
  };

  [[nodiscard]] Eigen::VectorXd column(double scored_day::*figure) const {
    Eigen::VectorXd values(std::ssize(days_));
    std::ranges::transform(days_, values.begin(), figure);
    return values;
  }

  /// Kupiec's proportion-of-failures test, in its exact form.
  void judge_breaches(policy_record& record) const {
    constexpr double solver_noise = 1e-7;  // A loss often equals the VaR, but for the rounding of the orders.
    const Eigen::ArrayXd excess = record.losses - record.values_at_risk;
    const Eigen::ArrayXd noise = solver_noise * (record.losses.array().abs() + record.profits.array().abs());
    record.breached = excess > noise;
    const auto days = static_cast<double>(days_.size());
    record.breach_rate = static_cast<double>(record.breached.count()) / days;
    record.breach_rate_low = binomial_quantile(excess.size(), 1 - aim_.beta, 0.025) / days;
    record.breach_rate_high = binomial_quantile(excess.size(), 1 - aim_.beta, 0.975) / days;
    if (record.breach_rate > record.breach_rate_high) {
      record.verdict = risk_verdict::understated;
    } else if (static_cast<double>((excess >= -noise).count()) / days < record.breach_rate_low) {
      record.verdict = risk_verdict::overstated;
    }
  }

  const assortment* shop_;
  weighted_objective aim_;
  std::vector<scored_day> days_;
};

}  // namespace newsvendor::detail
