#pragma once

#include <concepts>
#include <optional>
#include <string_view>
#include <variant>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/real.hpp>

// In every objective, `beta` and `loss` also set the VaR and CVaR that the result reports. The CVaR is the
// mean loss over the worst 1 − beta of outcomes. Beta's default, 0.95, is a quotient so that it has the full
// precision of `Real`.

namespace newsvendor {

/// The greatest expected profit (2), under a ceiling on the CVaR if one is given.
template <real_number Real>
struct basic_max_expected_profit {
  Real beta = Real(95) / 100;
  newsvendor::loss loss = newsvendor::loss::net_loss;
  std::optional<Real> max_cvar{};
};

/// The least CVaR (7), above a floor on the expected profit (16) if one is given.
template <real_number Real>
struct basic_min_cvar {
  Real beta = Real(95) / 100;
  newsvendor::loss loss = newsvendor::loss::net_loss;
  std::optional<Real> min_expected_profit{};
};

/// The greatest E[profit] − lambda·CVaR (15).
template <real_number Real>
struct basic_mean_cvar {
  Real beta = Real(95) / 100;
  Real lambda = 1;
  newsvendor::loss loss = newsvendor::loss::net_loss;
};

/// The least below-target shortfall E[target − profit]⁺ (section 3.1). For scenarios only.
template <real_number Real>
struct basic_min_shortfall {
  Real target = 0;
  Real beta = Real(95) / 100;
  newsvendor::loss loss = newsvendor::loss::net_loss;
  std::optional<Real> min_expected_profit{};
};

/// The least maximal loss over the scenarios of positive weight (section 3.1). For scenarios only.
template <real_number Real>
struct basic_min_maximal_loss {
  Real beta = Real(95) / 100;
  newsvendor::loss loss = newsvendor::loss::net_loss;
  std::optional<Real> min_expected_profit{};
};

using max_expected_profit = basic_max_expected_profit<double>;
using min_cvar = basic_min_cvar<double>;
using mean_cvar = basic_mean_cvar<double>;
using min_shortfall = basic_min_shortfall<double>;
using min_maximal_loss = basic_min_maximal_loss<double>;

/// An objective that is chosen at run time. Every function for an assortment takes it as it takes the five.
using any_objective = std::variant<mean_cvar, max_expected_profit, min_cvar, min_shortfall, min_maximal_loss>;

/// An objective for one product with any demand.
template <class Objective, class Real>
concept order_objective =
    std::same_as<Objective, basic_max_expected_profit<Real>> ||
    std::same_as<Objective, basic_min_cvar<Real>> || std::same_as<Objective, basic_mean_cvar<Real>>;

/// An objective for an assortment over scenarios.
template <class Objective>
concept plan_objective = order_objective<Objective, double> || std::same_as<Objective, min_shortfall> ||
                         std::same_as<Objective, min_maximal_loss> || std::same_as<Objective, any_objective>;

namespace detail {

template <real_number Real>
void require_beta(const Real& beta) {
  require(beta >= 0 && beta < 1, "beta", beta, "must lie in [0, 1)");
}

template <real_number Real>
void require_finite_if_set(std::string_view argument, const std::optional<Real>& value) {
  if (value) {
    require_finite(argument, *value);
  }
}

}  // namespace detail

template <real_number Real>
void validate(const basic_max_expected_profit<Real>& objective) {
  detail::require_beta(objective.beta);
  detail::require_finite_if_set("max_cvar", objective.max_cvar);
}

template <real_number Real>
void validate(const basic_min_cvar<Real>& objective) {
  detail::require_beta(objective.beta);
  detail::require_finite_if_set("min_expected_profit", objective.min_expected_profit);
}

template <real_number Real>
void validate(const basic_mean_cvar<Real>& objective) {
  detail::require_beta(objective.beta);
  detail::require_non_negative("lambda", objective.lambda);
}

template <real_number Real>
void validate(const basic_min_shortfall<Real>& objective) {
  detail::require_finite("target", objective.target);
  detail::require_beta(objective.beta);
  detail::require_finite_if_set("min_expected_profit", objective.min_expected_profit);
}

template <real_number Real>
void validate(const basic_min_maximal_loss<Real>& objective) {
  detail::require_beta(objective.beta);
  detail::require_finite_if_set("min_expected_profit", objective.min_expected_profit);
}

template <std::same_as<any_objective> Objective>
void validate(const Objective& objective) {
  std::visit([](const auto& chosen) { validate(chosen); }, objective);
}

}  // namespace newsvendor
