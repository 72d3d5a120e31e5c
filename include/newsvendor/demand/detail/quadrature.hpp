#pragma once

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <cstddef>
#include <exception>
#include <limits>
#include <vector>

#include <newsvendor/demand/detail/boost_errors.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/demand/detail/tails.hpp>

// Partial expectations that have no closed form.

namespace newsvendor::detail {

/// Integrates a monotone function with steps or kinks, on which tanh-sinh does not converge. It splits a
/// panel until a chord fits it, and does so unevenly, so that even steps cannot pass for a straight line.
template <real_number Real, class Function>
Real integrate_by_panels(const Function& function, const Real& from, const Real& to, Real tolerance) {
  struct sample {
    Real at;
    Real value;
  };
  constexpr int calls_per_doubling = 4096;    // The tolerance gives way, so that noise cannot keep it going.
  const Real share = Real(381966) / 1000000;  // the golden section
  sample left{from, function(from)};
  std::vector<sample> pending{{to, function(to)}};
  Real area = 0;
  for (int calls = 1; !pending.empty(); ++calls) {
    if (calls % calls_per_doubling == 0) {
      tolerance *= 2;
    }
    const sample right = pending.back();
    const Real width = right.at - left.at;
    const Real split = left.at + share * width;
    const sample inner{split, function(split)};
    const Real bulge = width * (inner.value - left.value - share * (right.value - left.value));
    if (magnitude(bulge) > tolerance && left.at < split && split < right.at) {
      pending.push_back(inner);
    } else {
      area += width * (left.value + right.value) / 2 + bulge / (6 * share * (1 - share));  // a parabola's
      left = right;
      pending.pop_back();
    }
  }
  return area;
}

template <real_number Real>
struct estimate {
  Real value = 0;
  Real error = 0;
  Real size = 0;  ///< The integral of the magnitude.
};

/// The error is the change since the last level, and each level doubles the digits.
template <real_number Real>
Real quadrature_tolerance() {
  using std::pow;
  return pow(epsilon<Real>(), Real(2) / 3);
}

/// The integral from `from` > 0 to `to`, taken over the logarithm, in which the usual tails are smooth.
template <real_number Real, class Function>
estimate<Real> integrate_in_logarithm(const Function& function, const Real& from, const Real& to) try {
  using std::exp, std::log;
  constexpr std::size_t most_levels = std::numeric_limits<Real>::digits10 < 20 ? 7 : 11;
  const Real half_width = log(to / from) / 2;
  const auto integrand = [&](const Real& position) -> Real {
    const Real point = to * exp(half_width * (position - 1));
    return half_width * point * function(point);
  };
  estimate<Real> area;
  area.value = boost::math::quadrature::tanh_sinh<Real>(most_levels)
                   .integrate(integrand, quadrature_tolerance<Real>(), &area.error, &area.size);
  return area;
} catch (const std::exception& error) {
  rethrow_in_own_words(error);
}

/// As `area_between`, but by parts, as a quantile may cost a search of twenty calls of the cdf.
template <real_number Real, class Tail>
estimate<Real> area_from_cdf(const Tail& tail, const Real& level, const Real& from, const Real& to,
                             const Real& spread) {
  const Real inner = tail(to);
  const Real outer = tail(from);
  estimate<Real> area;
  if (spread > 0 && outer > inner) {
    const auto mass = [&](const Real& distance) { return tail.mass_beyond(inner + (distance - spread)); };
    area = integrate_in_logarithm<Real>(mass, spread, spread + (outer - inner));
  }
  area.value += to * (inner - level) - from * (outer - level);
  return area;
}

/// The integral of tail − level between two masses.
template <real_number Real, class Tail>
Real area_between(const Tail& tail, const Real& level, const Real& from, const Real& to) {
  using std::pow;
  if (!(from < to)) {
    return 0;
  }
  const auto height = [&](const Real& mass) -> Real { return tail(mass) - level; };
  const Real spread = tail(Real(to / 2)) - tail(to);
  estimate<Real> area;
  if constexpr (requires { requires Tail::law_type::has_smooth_cdf; }) {
    area = area_from_cdf(tail, level, from, to, spread);
  } else {
    area = integrate_in_logarithm(height, from, to);
  }
  // Many distributions are exact only for a probability that is off by a rounding of 1.
  const Real noise = rounding_of<Real>(magnitude(level) * to + spread);
  if (area.error <= quadrature_tolerance<Real>() * area.size + noise) {
    return area.value;
  }
  // Panels grow in number as the cube root of the precision, so wide types stop at thirteen digits a panel.
  const Real precision = std::max<Real>(4 * epsilon<Real>(), pow(Real(10), Real(-13)));
  return integrate_by_panels<Real>(height, from, to, precision * area.size + noise);
}

/// E[Y − level]⁺ for a variable Y with these two tails, of which `beyond` splits the mass at the level.
template <real_number Real, class Tail, class OtherTail>
Real expected_excess(const Tail& tail, const OtherTail& other_tail, const Real& level,
                     const probability<Real>& beyond) {
  using std::sqrt;
  const Real half = Real(1) / 2;
  const Real mass = std::min(beyond.above, half);
  const tail_fit<Real> thinnest(tail, thinnest_tail<Real>());
  if (!has_finite_mean(tail, thinnest)) {
    return infinity<Real>();
  }
  if (mass < negligible_mass<Real>()) {
    return 0;
  }
  // The fit covers so small a part of the mass that half the digits of it are enough.
  const Real cut = std::min<Real>(thinnest_tail<Real>(), mass * sqrt(epsilon<Real>()));
  Real far_part = (cut < thinnest_tail<Real>() ? tail_fit<Real>(tail, cut) : thinnest).area_over(level);
  if (!is_finite(far_part)) {
    return far_part;
  }
  const Real other_mass = std::max(beyond.below, epsilon<Real>());
  return positive_part<Real>(far_part + area_between(tail, level, cut, mass) -
                             area_between<Real>(other_tail, -level, other_mass, half));
}

template <class Law, real_number Real>
Real shortage_by_quadrature(const Law& law, const Real& stock) {
  return expected_excess(upper_tail<Law>{&law}, lower_tail<Law>{&law}, stock, law.at_most(stock));
}

template <class Law, real_number Real>
Real leftovers_by_quadrature(const Law& law, const Real& stock) {
  return expected_excess<Real>(lower_tail<Law>{&law}, upper_tail<Law>{&law}, -stock,
                               law.at_most(stock).mirrored());
}

}  // namespace newsvendor::detail
