#pragma once

#include <algorithm>
#include <optional>
#include <variant>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>

namespace newsvendor::detail {

/// Every risk is  α + Σ capacityₖ·[lossₖ − α]⁺  at its best α, or that sum alone at a given α. The capacity
/// of a scenario is the most weight that it can have among the worst outcomes.
struct risk_measure {
  newsvendor::loss loss = newsvendor::loss::net_loss;
  double tail = 1;                    ///< 1 − beta. At 0 the risk is the maximal loss.
  std::optional<double> threshold{};  ///< The given α, for the shortfall.

  [[nodiscard]] double capacity(double probability) const {
    return probability < tail ? probability / tail : 1;
  }
};

/// Minimise  risk_weight·risk − profit_weight·E[profit],  under at most one of the two conditions.
struct goal {
  double profit_weight = 0;
  double risk_weight = 0;
  std::optional<double> profit_floor{};
  std::optional<double> risk_ceiling{};

  bool operator==(const goal&) const = default;

  /// Whether the two differ at most in the level of their condition, so that one's multipliers suit the
  /// other.
  [[nodiscard]] bool is_like(const goal& other) const {
    return profit_weight == other.profit_weight && risk_weight == other.risk_weight &&
           profit_floor.has_value() == other.profit_floor.has_value() &&
           risk_ceiling.has_value() == other.risk_ceiling.has_value();
  }

  [[nodiscard]] bool has_condition() const { return profit_floor || risk_ceiling; }
  [[nodiscard]] bool involves_risk() const { return risk_weight > 0 || risk_ceiling; }
  [[nodiscard]] double value(double profit, double risk) const {
    return risk_weight * risk - profit_weight * profit;
  }
  /// What turns a value into the objective in the model's own sense.
  [[nodiscard]] double sense() const { return profit_weight > 0 ? -1 : 1; }

  /// The condition reads: the value of this goal is at most `condition_bound()`.
  [[nodiscard]] goal condition() const {
    return profit_floor ? goal{.profit_weight = 1} : goal{.risk_weight = 1};
  }
  [[nodiscard]] double condition_bound() const {
    return profit_floor ? -*profit_floor : risk_ceiling.value_or(0);
  }
  /// By how much the condition is missed, or 0.
  [[nodiscard]] double miss(double profit, double risk) const {
    return has_condition() ? std::max(0.0, condition().value(profit, risk) - condition_bound()) : 0;
  }
};

/// The five objectives in one form: a goal, and what its risk is.
struct weighted_objective : goal {
  enum class measure { cvar, shortfall, maximal_loss };

  measure risk = measure::cvar;
  double beta = 0;
  newsvendor::loss loss = newsvendor::loss::net_loss;
  double target = 0;

  /// The shortfall is always of profit; `loss` then sets only the VaR and CVaR that are reported.
  [[nodiscard]] newsvendor::loss loss_at_risk() const {
    return risk == measure::shortfall ? newsvendor::loss::net_loss : loss;
  }

  [[nodiscard]] risk_measure measure_of_risk() const {
    if (risk == measure::shortfall) {
      return {.loss = loss_at_risk(), .threshold = -target};
    }
    return {.loss = loss, .tail = risk == measure::cvar ? 1 - beta : 0};
  }
};

inline weighted_objective weighted_form(const max_expected_profit& aim) {
  return {{.profit_weight = 1, .risk_ceiling = aim.max_cvar},
          weighted_objective::measure::cvar,
          aim.beta,
          aim.loss};
}

inline weighted_objective weighted_form(const min_cvar& aim) {
  return {{.risk_weight = 1, .profit_floor = aim.min_expected_profit},
          weighted_objective::measure::cvar,
          aim.beta,
          aim.loss};
}

inline weighted_objective weighted_form(const mean_cvar& aim) {
  return {
      {.profit_weight = 1, .risk_weight = aim.lambda}, weighted_objective::measure::cvar, aim.beta, aim.loss};
}

inline weighted_objective weighted_form(const min_shortfall& aim) {
  return {{.risk_weight = 1, .profit_floor = aim.min_expected_profit},
          weighted_objective::measure::shortfall,
          aim.beta,
          aim.loss,
          aim.target};
}

inline weighted_objective weighted_form(const min_maximal_loss& aim) {
  return {{.risk_weight = 1, .profit_floor = aim.min_expected_profit},
          weighted_objective::measure::maximal_loss,
          aim.beta,
          aim.loss};
}

template <plan_objective... Objectives>
weighted_objective weighted_form(const std::variant<Objectives...>& aim) {
  return std::visit([](const auto& chosen) { return weighted_form(chosen); }, aim);
}

}  // namespace newsvendor::detail
