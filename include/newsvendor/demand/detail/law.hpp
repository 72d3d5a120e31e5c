#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>

#include <newsvendor/model/real.hpp>

// The solvers see every kind of demand through one interface, its law.

namespace newsvendor::detail {

template <real_number Real>
constexpr Real epsilon() {
  return std::numeric_limits<Real>::epsilon();
}

template <real_number Real>
Real magnitude(const Real& value) {
  return value < 0 ? Real(-value) : value;
}

template <real_number Real>
Real positive_part(const Real& value) {
  return value > 0 ? value : Real(0);
}

/// How far a few operations on numbers of this size may stray from the exact result.
template <real_number Real>
Real rounding_of(const Real& size) {
  return 4 * epsilon<Real>() * magnitude(size);
}

/// TOMS 748 halves a bracket at least once in four calls, and a root may be as small as epsilon.
template <real_number Real>
inline constexpr int most_root_calls = 8 * std::numeric_limits<Real>::digits;

/// A probability with its complement. Each is worked out on its own, as 1 − p loses the digits of a small
/// complement.
template <real_number Real>
struct probability {
  Real below = 0;
  Real above = 1;

  static probability from_below(const Real& mass) { return {mass, 1 - mass}; }
  static probability from_above(const Real& mass) { return {1 - mass, mass}; }

  [[nodiscard]] bool in_lower_half() const { return below <= above; }
  [[nodiscard]] probability mirrored() const { return {above, below}; }
};

template <real_number Real>
Real mass_between(const probability<Real>& from, const probability<Real>& to) {
  return from.in_lower_half() ? Real(to.below - from.below) : Real(from.above - to.above);
}

/// How near a step of a discrete distribution must be to `p` to count as at it: the rounding of both, but
/// never more than a millionth of a thin upper tail.
template <real_number Real>
Real step_slack(const probability<Real>& p) {
  constexpr int parts_of_tail = 1 << 20;
  return std::min<Real>(rounding_of(p.below), p.above / parts_of_tail);
}

/// The probability that a step must reach to count as reaching `p`.
template <real_number Real>
probability<Real> less_rounding(const probability<Real>& p) {
  return {p.below - step_slack(p), p.above + step_slack(p)};
}

/// Twice what parts a step from the probability that reaches it, with room for the rounding of the move.
inline constexpr int slacks_to_clear_step = 4;

/// A probability clear of the rounding of `p`, at which a quantile that jumps at `p` has done so.
template <real_number Real>
probability<Real> past_step(const probability<Real>& p) {
  return {p.below + slacks_to_clear_step * step_slack(p), p.above - slacks_to_clear_step * step_slack(p)};
}

/// The same distance short of `p`.
template <real_number Real>
probability<Real> before_step(const probability<Real>& p) {
  return {p.below - slacks_to_clear_step * step_slack(p), p.above + slacks_to_clear_step * step_slack(p)};
}

/// How far a sum of a few probabilities, such as 1 − beta, may stray from the step that it should equal.
template <real_number Real>
Real mass_rounding() {
  return 4 * rounding_of(Real(1));
}

/// In all of these, a probability of 0 or 1 stands for an end of the support, which may be infinite, and an
/// expectation that does not exist is infinite.
template <class Law>
concept demand_law = requires(const Law& law, const typename Law::value_type& x,
                              const probability<typename Law::value_type>& p) {
  law.value_at(p);       // The least x with P(demand ≤ x) ≥ p.
  law.slope_at(p);       // Its derivative in p.
  law.at_most(x).below;  // P(demand ≤ x).
  law.less_than(x).below;
  law.leftovers(x);                               // E[x − demand]⁺.
  law.shortage(x);                                // E[demand − x]⁺.
  { law.is_continuous() } -> std::same_as<bool>;  // False if there may be atoms or gaps.
};

template <demand_law Law>
using real_of = typename Law::value_type;

/// False if the law works out its cdf or its expectations from many quantiles.
template <demand_law Law>
bool is_closed_form(const Law& law) {
  if constexpr (requires { law.has_closed_forms(); }) {
    return law.has_closed_forms();
  } else {
    return true;
  }
}

template <demand_law Law>
real_of<Law> least_demand(const Law& law) {
  return law.value_at({0, 1});
}

template <demand_law Law>
real_of<Law> greatest_demand(const Law& law) {
  return law.value_at({1, 0});
}

template <demand_law Law>
real_of<Law> median_demand(const Law& law) {
  return law.value_at(probability<real_of<Law>>::from_below(real_of<Law>(1) / 2));
}

/// Not finite if demand has no mean.
template <demand_law Law>
real_of<Law> mean_demand(const Law& law) {
  const real_of<Law> median = median_demand(law);
  return median + law.shortage(median) - law.leftovers(median);
}

/// Both partial expectations at one stock.
template <real_number Real>
struct mismatch {
  Real leftovers = 0;
  Real shortage = 0;
};

/// From E[|demand − x|; demand on the far side of x from the mean].
template <real_number Real>
mismatch<Real> from_outer_part(const Real& x, const Real& mean, const Real& outer) {
  return {outer + positive_part<Real>(x - mean), outer + positive_part<Real>(mean - x)};
}

}  // namespace newsvendor::detail
