#pragma once

#include <algorithm>
#include <utility>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/single/detail/roots.hpp>

// The best stock when any amount may be held, from the quantile function alone. It may be infinite.
//
// The worst 1 − beta of outcomes are the lowest demands and the highest. A `split` is the pair of their
// shares in that tail.

namespace newsvendor::detail {

/// The critical ratio u / (e + u).
template <real_number Real>
probability<Real> critical_level(const loss_slopes<Real>& slopes) {
  return {slopes.underage / slopes.kink(), slopes.overage / slopes.kink()};
}

template <real_number Real>
probability<Real> classical_level(const basic_product<Real>& item) {
  return critical_level(slopes_of(item, loss::total_cost));
}

/// Where the lowest demands of the tail end.
template <real_number Real>
probability<Real> low_edge(const probability<Real>& split, const Real& beta) {
  return {(1 - beta) * split.below, beta + (1 - beta) * split.above};
}

/// Where the highest demands of the tail begin.
template <real_number Real>
probability<Real> high_edge(const probability<Real>& split, const Real& beta) {
  return low_edge(split.mirrored(), beta).mirrored();
}

/// The stock at which both edges of the tail bring the same loss. At the critical ratio it is the stock of
/// least CVaR: equations (10), (11) and (14).
template <demand_law Law, real_number Real>
Real balanced_stock(const Law& law, const loss_slopes<Real>& slopes, const probability<Real>& split,
                    const Real& beta) {
  if (slopes.high == 0) {
    return law.value_at(low_edge(split, beta));
  }
  Real high = law.value_at(high_edge(split, beta));
  if (slopes.low == 0) {
    return high;
  }
  const Real low = law.value_at(low_edge(split, beta));
  return low == high ? low : Real((slopes.low * low + slopes.high * high) / slopes.kink());
}

/// The first-order condition of a mean-CVaR model, equations (18) to (27). As the split moves by `shift`
/// from that of least CVaR, the best stock's level moves from the classical one the other way.
template <real_number Real>
struct tradeoff {
  probability<Real> classical;
  probability<Real> safest_split;
  Real rate;  ///< lambda·(e + u) / (E + U)

  tradeoff(const basic_product<Real>& item, const loss_slopes<Real>& slopes, const Real& lambda)
      : classical(classical_level(item)),
        safest_split(critical_level(slopes)),
        rate(lambda * (slopes.kink() / slopes_of(item, loss::total_cost).kink())) {}

  [[nodiscard]] probability<Real> split(const Real& shift) const {
    return {safest_split.below + shift, safest_split.above - shift};
  }
  [[nodiscard]] probability<Real> level(const Real& shift) const {
    return {classical.below - rate * shift, classical.above + rate * shift};
  }

  /// Beyond these, one of the two would not be a probability.
  [[nodiscard]] Real least_shift() const {
    return -std::min<Real>(safest_split.below, classical.above / rate);
  }
  [[nodiscard]] Real greatest_shift() const {
    return std::min<Real>(safest_split.above, classical.below / rate);
  }
};

/// The level of the best stock when only low demand brings a loss: Proposition 4.1, with both its regimes.
template <real_number Real>
probability<Real> one_tailed_level(const probability<Real>& classical, const probability<Real>& split,
                                   const Real& rate, const Real& beta) {
  const Real tail = 1 - beta;
  const probability<Real> inside_tail{
      tail * (classical.below + rate * split.below) / (rate + tail),
      (tail * classical.above + rate * (beta + tail * split.above)) / (rate + tail)};
  const probability<Real> past_tail{classical.below - rate * split.above,
                                    classical.above + rate * split.above};
  return mass_between(inside_tail, past_tail) > 0 ? past_tail : inside_tail;
}

template <real_number Real>
probability<Real> one_tailed_level(const tradeoff<Real>& model, const loss_slopes<Real>& slopes,
                                   const Real& beta) {
  if (slopes.high == 0) {
    return one_tailed_level(model.classical, model.safest_split, model.rate, beta);
  }
  return one_tailed_level(model.classical.mirrored(), model.safest_split.mirrored(), model.rate, beta)
      .mirrored();
}

/// Where the stock that the first-order condition asks for meets the stock that balances the tail.
template <demand_law Law, real_number Real>
crossing<Real> tradeoff_crossing(const Law& law, const tradeoff<Real>& model, const loss_slopes<Real>& slopes,
                                 const Real& beta) {
  const auto curves = [&](const Real& shift) {
    return curve_pair<Real>{shift, law.value_at(model.level(shift)),
                            balanced_stock(law, slopes, model.split(shift), beta)};
  };
  return find_crossing(curves_view<Real>(&curves), model.least_shift(), model.greatest_shift(),
                       law.is_continuous());
}

/// Equation (3).
template <demand_law Law, real_number Real>
Real ideal_stock(const basic_product<Real>& item, const Law& law,
                 const basic_max_expected_profit<Real>& /*goal*/) {
  return law.value_at(classical_level(item));
}

template <demand_law Law, real_number Real>
Real ideal_stock(const basic_product<Real>& item, const Law& law, const basic_min_cvar<Real>& goal) {
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  return balanced_stock(law, slopes, critical_level(slopes), goal.beta);
}

template <demand_law Law, real_number Real>
Real ideal_stock(const basic_product<Real>& item, const Law& law, const basic_mean_cvar<Real>& goal) {
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  const tradeoff<Real> model(item, slopes, goal.lambda);
  if (model.rate == 0) {
    return law.value_at(model.classical);
  }
  if (slopes.low == 0 || slopes.high == 0) {
    return law.value_at(one_tailed_level(model, slopes, goal.beta));
  }
  // Where the curves do not cross, the first-order condition holds at the end: the corners (21) and (26).
  const crossing<Real> found = tradeoff_crossing(law, model, slopes, goal.beta);
  return found.exists() ? found.height(law.is_continuous()) : found.after.falling;
}

/// The stocks of least CVaR and of greatest profit. With discrete demand each may be any point of an
/// interval, and then it is the point nearest to the other.
template <demand_law Law, real_number Real>
std::pair<Real, Real> frontier_stocks(const basic_product<Real>& item, const Law& law,
                                      const basic_min_cvar<Real>& goal) {
  const Real safest = ideal_stock(item, law, goal);
  const Real richest = law.value_at(classical_level(item));
  if (law.is_continuous()) {
    return {safest, richest};
  }
  if (richest < safest) {
    return {safest, std::min(safest, law.value_at(past_step(classical_level(item))))};
  }
  const loss_slopes<Real> slopes = slopes_of(item, goal.loss);
  const probability<Real> split = critical_level(slopes);
  const Real nudge = std::min<Real>(mass_rounding<Real>() / (1 - goal.beta), split.above / 2);
  const Real last_safest =
      balanced_stock<Law, Real>(law, slopes, {split.below + nudge, split.above - nudge}, goal.beta);
  return {std::min(richest, last_safest), richest};
}

}  // namespace newsvendor::detail
