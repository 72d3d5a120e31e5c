#pragma once

#include <boost/math/distributions/complement.hpp>
#include <boost/math/distributions/fwd.hpp>
#include <boost/math/special_functions/math_fwd.hpp>
#include <cmath>
#include <concepts>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law.hpp>

// `mass_below` and `mass_above` are Boost's cdf and its complement, except where those overflow or crawl.
// There a family has an `own_split`.

namespace newsvendor::detail {

namespace math = boost::math;

/// From this shape on, Boost's incomplete gamma sums thousands of terms in the tails, and at last gives up,
/// while two terms of Temme's expansion are exact for the built-in types.
template <real_number Real>
bool is_huge_shape(const Real& shape) {
  constexpr int least_huge_shape = 1'000'000;
  return std::floating_point<Real> && shape >= least_huge_shape;
}

/// The incomplete gamma ratios P and Q, by Temme's uniform expansion (1979). Its coefficients are cut off as
/// series in eta, which is under 0.04 wherever the smaller ratio does not underflow.
template <real_number Real>
probability<Real> huge_gamma_ratios(const Real& shape, const Real& x) {
  if constexpr (std::floating_point<Real>) {
    const Real offset = (x - shape) / shape;
    if (std::abs(offset) < Real(1) / 2) {
      const Real half_square = -math::log1pmx(offset);
      const Real eta = std::copysign(std::sqrt(2 * half_square), offset);
      const Real first =
          Real(-1) / 3 + eta * (Real(1) / 12 + eta * (Real(-2) / 135 + eta * (Real(1) / 864 + eta / 2835)));
      const Real second = Real(-1) / 540 + eta * (Real(-1) / 288 + eta / 378);
      const Real rest = std::exp(-shape * half_square) / std::sqrt(2 * std::numbers::pi_v<Real> * shape) *
                        (first + second / shape);
      const Real distance = eta * std::sqrt(shape / 2);
      return {positive_part(std::erfc(-distance) / 2 - rest), positive_part(std::erfc(distance) / 2 + rest)};
    }
  }
  return probability<Real>::from_below(x > shape ? 1 : 0);
}

/// The two terms of the inverse Gaussian cdf, Φ(z₁) + exp(2·scale/mean)·Φ(−z₂). The second is taken as
/// φ(z₁) times Mills' ratio at z₂, as the exponential overflows once the deviation is under 5% of the mean.
template <class Real, class Policy>
std::pair<probability<Real>, Real> cdf_terms(const math::inverse_gaussian_distribution<Real, Policy>& d,
                                             const Real& x) {
  using std::sqrt;
  const math::normal_distribution<Real, Policy> standard;
  const Real first = sqrt(d.scale() / x) * (x / d.mean() - 1);
  const Real second = sqrt(d.scale() / x) * (x / d.mean() + 1);
  if (!is_finite(second)) {
    return {probability<Real>::from_below(x > d.mean() ? 1 : 0), 0};
  }
  Real inverse_ratio = second;
  if (second < 8) {
    inverse_ratio = pdf(standard, second) / cdf(standard, Real(-second));
  } else {
    for (int term = std::numeric_limits<Real>::digits; term > 0; --term) {  // Laplace's continued fraction
      inverse_ratio = second + static_cast<Real>(term) / inverse_ratio;
    }
  }
  return {{cdf(standard, first), cdf(standard, Real(-first))}, pdf(standard, first) / inverse_ratio};
}

template <class Real, class Policy>
std::optional<probability<Real>> own_split(const math::inverse_gaussian_distribution<Real, Policy>& d,
                                           const Real& x) {
  const auto [normal, extra] = cdf_terms(d, x);
  return probability<Real>{normal.below + extra, positive_part<Real>(normal.above - extra)};
}

/// A cdf as the incomplete gamma ratio P(shape, argument), or as its complement if it `is_mirrored`.
template <real_number Real>
struct gamma_point {
  Real shape;
  Real argument;
  bool is_mirrored = false;

  /// P is below argument^shape. Boost 1.74 divides that by Γ(shape + 1) even where it is 0, and Γ overflows.
  [[nodiscard]] bool underflows() const {
    using std::log;
    return shape > 1 && argument < 1 && shape * log(argument) < log(std::numeric_limits<Real>::min());
  }
};

template <class Real, class Policy>
gamma_point<Real> as_gamma(const math::gamma_distribution<Real, Policy>& d, const Real& x) {
  return {d.shape(), x / d.scale()};
}

template <class Real, class Policy>
gamma_point<Real> as_gamma(const math::chi_squared_distribution<Real, Policy>& d, const Real& x) {
  return {d.degrees_of_freedom() / 2, x / 2};
}

template <class Real, class Policy>
gamma_point<Real> as_gamma(const math::inverse_gamma_distribution<Real, Policy>& d, const Real& x) {
  return {d.shape(), d.scale() / x, true};
}

template <class Real, class Policy>
gamma_point<Real> as_gamma(const math::inverse_chi_squared_distribution<Real, Policy>& d, const Real& x) {
  return {d.degrees_of_freedom() / 2, d.degrees_of_freedom() / 2 * (d.scale() / x), true};
}

template <class Real, class Policy>
gamma_point<Real> as_gamma(const math::poisson_distribution<Real, Policy>& d, const Real& count) {
  return {count + 1, d.mean(), true};
}

template <class Distribution, class Real>
concept gamma_family = requires(const Distribution& d, const Real& x) { detail::as_gamma(d, x); };

template <class Real, gamma_family<Real> Distribution>
std::optional<probability<Real>> own_split(const Distribution& d, const Real& x) {
  const gamma_point<Real> point = as_gamma(d, x);
  probability<Real> ratios{0, 1};
  if (is_huge_shape(point.shape) || !is_finite(point.argument)) {
    ratios = huge_gamma_ratios(point.shape, point.argument);
  } else if (!point.underflows()) {
    return std::nullopt;
  }
  return point.is_mirrored ? ratios.mirrored() : ratios;
}

/// It is a Poisson mixture of central ones. Boost sums that from its middle, whose term overflows as above
/// next to 0. There the first few terms are all that count.
template <class Real, class Policy>
std::optional<probability<Real>> own_split(const math::non_central_chi_squared_distribution<Real, Policy>& d,
                                           const Real& x) {
  using std::exp;
  const Real middle = d.non_centrality() / 2;
  gamma_point<Real> central{d.degrees_of_freedom() / 2, x / 2};
  if (!gamma_point<Real>{central.shape + middle, central.argument}.underflows()) {
    return std::nullopt;
  }
  Real sum = 0;
  Real weight = exp(-middle);
  for (int count = 1; !central.underflows(); ++count, central.shape += 1) {
    const Real term = weight * math::gamma_p(central.shape, central.argument, Policy());
    if (term <= epsilon<Real>() * sum) {
      break;
    }
    sum += term;
    weight *= middle / static_cast<Real>(count);
  }
  return probability<Real>::from_below(sum);
}

/// The incomplete beta ratio I_x(a, b) and its complement where both shapes are so large that Boost's
/// continued fraction crawls, by the saddlepoint formula Φ(w) + φ(w)·(1/w − 1/u) of Lugannani and Rice
/// (1980). Here u is the distance of x from a / (a + b) in standard deviations, and w² = u²·(1 + u·skew).
template <real_number Real>
std::optional<probability<Real>> huge_beta_ratios(const Real& a, const Real& b, const Real& x) {
  if constexpr (std::floating_point<Real>) {
    constexpr Real least_shape = 1e8;  // The formula misses by a small part of shape^(−3/2).
    constexpr Real farthest = 40;      // Beyond this many deviations, a `double` holds no mass.
    constexpr int last_power = 10;     // Each term of the skew is under 0.004 of the one before.
    if (a >= least_shape && b >= least_shape) {
      const Real left = std::sqrt(b / (a + b) / a);
      const Real right = std::sqrt(a / (a + b) / b);
      const Real u = (x * b - (1 - x) * a) / (a * left);
      if (std::abs(u) > farthest) {
        return probability<Real>::from_below(u > 0 ? 1 : 0);
      }
      // The series of a·ln(1 + u·left) + b·ln(1 − u·right), past its square.
      Real skew = 0;
      Real term = right - left;
      Real pure = right;
      for (int power = 3; power <= last_power; ++power) {
        skew += 2 * term / static_cast<Real>(power);
        pure *= u * right;
        term = pure - u * left * term;
      }
      const Real stretch = std::sqrt(1 + u * skew);
      const Real distance = u * stretch / std::numbers::sqrt2_v<Real>;
      const Real rest = std::exp(-distance * distance) / std::sqrt(2 * std::numbers::pi_v<Real>) * skew /
                        (stretch * (1 + stretch));
      return probability<Real>{positive_part(std::erfc(-distance) / 2 - rest),
                               positive_part(std::erfc(distance) / 2 + rest)};
    }
  }
  return std::nullopt;
}

template <class Real, class Policy>
std::optional<probability<Real>> own_split(const math::binomial_distribution<Real, Policy>& d,
                                           const Real& count) {
  const auto ratios = huge_beta_ratios<Real>(count + 1, d.trials() - count, d.success_fraction());
  return ratios ? std::optional(ratios->mirrored()) : std::nullopt;
}

template <class Real, class Policy>
std::optional<probability<Real>> own_split(const math::negative_binomial_distribution<Real, Policy>& d,
                                           const Real& count) {
  return huge_beta_ratios<Real>(d.successes(), count + 1, d.success_fraction());
}

template <class Distribution, class Real>
concept has_own_split = requires(const Distribution& d, const Real& x) { detail::own_split(d, x); };

template <class Distribution, class Real>
Real mass_below(const Distribution& d, const Real& x) {
  if constexpr (has_own_split<Distribution, Real>) {
    if (const std::optional<probability<Real>> split = own_split(d, x)) {
      return split->below;
    }
  }
  return static_cast<Real>(cdf(d, x));
}

template <class Distribution, class Real>
Real mass_above(const Distribution& d, const Real& x) {
  if constexpr (has_own_split<Distribution, Real>) {
    if (const std::optional<probability<Real>> split = own_split(d, x)) {
      return split->above;
    }
  }
  return static_cast<Real>(cdf(math::complement(d, x)));
}

template <class Distribution, class Real>
probability<Real> split_by_cdf(const Distribution& d, const Real& x) {
  return {mass_below(d, x), mass_above(d, x)};
}

/// Boost's quantile rests on its own cdf, and so crawls where that does.
template <class Real, class Distribution>
bool has_slow_quantile(const Distribution& d) {
  if constexpr (gamma_family<Distribution, Real>) {
    return is_huge_shape(as_gamma(d, Real(1)).shape);
  }
  return false;
}

}  // namespace newsvendor::detail
