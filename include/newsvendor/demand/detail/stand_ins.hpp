#pragma once

#include <algorithm>
#include <boost/math/distributions/complement.hpp>
#include <boost/math/distributions/fwd.hpp>
#include <boost/math/policies/policy.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <concepts>
#include <cstdint>
#include <utility>

#include <newsvendor/demand/detail/boost_cdf.hpp>
#include <newsvendor/demand/detail/boost_continuous.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/errors.hpp>

// Where a Boost.Math distribution is slower than it need be, or fails in its far tails, the solvers use an
// equal one in its place.

namespace newsvendor::detail {

/// Boost computes in `long double` by default. For the normal, lognormal and gamma families `double` is right
/// to a few units in the last place, and several times as fast.
using unpromoted = math::policies::policy<math::policies::promote_double<false>>;

template <class Real, class Policy>
math::normal_distribution<Real, unpromoted> stand_in(const math::normal_distribution<Real, Policy>& d) {
  return math::normal_distribution<Real, unpromoted>(d.mean(), d.standard_deviation());
}

template <class Real, class Policy>
math::lognormal_distribution<Real, unpromoted> stand_in(const math::lognormal_distribution<Real, Policy>& d) {
  return math::lognormal_distribution<Real, unpromoted>(d.location(), d.scale());
}

/// A distribution with Boost's density, but whose quantiles come from a bracketed search on its cdf.
/// Boost's own stray or give up in the tails of these families.
template <class Distribution>
struct by_search {
  using value_type = typename Distribution::value_type;
  using real = value_type;
  Distribution given;
  real centre;  ///< Where the search starts.
  real spread;  ///< Its first step.

  friend real pdf(const by_search& d, const real& x) { return pdf(d.given, x); }
  friend std::pair<real, real> support(const by_search& d) { return support(d.given); }
  friend real cdf(const by_search& d, const real& x) { return mass_below(d.given, x); }
  friend real cdf(const math::complemented2_type<by_search, real>& upper) {
    return mass_above(upper.dist.given, upper.param);
  }
  friend real quantile(const by_search& d, const real& p) {
    return d.search(probability<real>::from_below(p));
  }
  friend real quantile(const math::complemented2_type<by_search, real>& upper) {
    return upper.dist.search(probability<real>::from_above(upper.param));
  }

  [[nodiscard]] real search(const probability<real>& p) const {
    if constexpr (std::same_as<Distribution, math::gamma_distribution<real, unpromoted>>) {
      if (!has_slow_quantile<real>(given)) {  // Up to there Boost's own is sound, and faster.
        return p.in_lower_half() ? quantile(given, p.below) : quantile(math::complement(given, p.above));
      }
    }
    const auto excess = [&](const real& x) -> real {
      return p.in_lower_half() ? real(cdf(*this, x) - p.below)
                               : real(p.above - cdf(math::complement(*this, x)));
    };
    const real least = support(given).first;
    real step = spread;
    real high = centre;
    real low = high;
    for (; excess(high) < 0; step *= 2) {
      low = std::exchange(high, high + step);
    }
    for (; excess(low) >= 0; step *= 2) {
      high = std::exchange(low, std::max<real>(low - step, (low + least) / 2));
    }
    std::uintmax_t most_calls = most_root_calls<real>;
    return math::tools::toms748_solve(excess, low, high, math::tools::eps_tolerance<real>(), most_calls)
        .second;
  }
};

template <class Real, class Policy>
by_search<math::gamma_distribution<Real, unpromoted>> stand_in(
    const math::gamma_distribution<Real, Policy>& d) {
  return {math::gamma_distribution<Real, unpromoted>(d.shape(), d.scale()), mean(d), standard_deviation(d)};
}

template <class Real>
mismatch<Real> closed_mismatch(const by_search<math::gamma_distribution<Real, unpromoted>>& d,
                               const Real& x) {
  const math::gamma_distribution<Real, unpromoted>& given = d.given;
  if (2 * x > d.centre) {
    return from_deficit<Real>(x, split_by_cdf(d, x), d.centre, given.scale() * (x * pdf(given, x)));
  }
  const math::gamma_distribution<Real, unpromoted> by_size(given.shape() + 1, given.scale());
  return from_shares(x, split_by_cdf(d, x), d.centre, split_by_cdf(by_size, x));
}

template <class Real, class Policy>
by_search<math::skew_normal_distribution<Real, Policy>> stand_in(
    const math::skew_normal_distribution<Real, Policy>& d) {
  return {d, mean(d), standard_deviation(d)};
}

template <class Real, class Policy>
by_search<math::non_central_t_distribution<Real, Policy>> stand_in(
    const math::non_central_t_distribution<Real, Policy>& d) {
  return {d, d.non_centrality(), 1};
}

template <class Real, class Policy>
by_search<math::non_central_f_distribution<Real, Policy>> stand_in(
    const math::non_central_f_distribution<Real, Policy>& d) {
  return {d, 1 + d.non_centrality() / d.degrees_of_freedom1(), 1};
}

template <class Real, class Policy>
by_search<math::inverse_gaussian_distribution<Real, Policy>> stand_in(
    const math::inverse_gaussian_distribution<Real, Policy>& d) {
  require_positive("the mean of demand", d.mean());
  require_positive("the scale of demand", d.scale());
  return {d, mean(d), standard_deviation(d)};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const by_search<math::inverse_gaussian_distribution<Real, Policy>>& d,
                               const Real& x) {
  const auto [normal, extra] = cdf_terms(d.given, x);
  return from_deficit<Real>(x, normal, d.given.mean(), (x + d.given.mean()) * extra);
}

/// Boost takes one tail of these as a difference from 1, or from another tail, so it has no digits where
/// that tail is thin.
template <class Demand>
inline constexpr bool has_coarse_tails = false;
template <class Real, class Policy>
inline constexpr bool has_coarse_tails<by_search<math::skew_normal_distribution<Real, Policy>>> = true;
template <class Real, class Policy>
inline constexpr bool has_coarse_tails<by_search<math::non_central_t_distribution<Real, Policy>>> = true;

template <class Demand, class Real>
concept has_closed_mismatch = requires(const Demand& d, const Real& x) { detail::closed_mismatch(d, x); };

}  // namespace newsvendor::detail
