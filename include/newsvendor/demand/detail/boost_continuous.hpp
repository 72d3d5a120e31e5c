#pragma once

#include <algorithm>
#include <boost/math/distributions/complement.hpp>
#include <boost/math/distributions/fwd.hpp>
#include <boost/math/special_functions/math_fwd.hpp>
#include <cmath>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/boost_cdf.hpp>
#include <newsvendor/demand/detail/law.hpp>

// Closed-form partial expectations of Boost.Math's continuous distributions, for a stock inside the support.
// Only declarations are included: whoever has a distribution has included its header, and that brings the
// special functions used for it here.

namespace newsvendor::detail {

/// From the mean and the deficit E[mean − demand; demand ≤ x], which for the Pearson and Ord families is a
/// quadratic times the density. Nothing cancels, however large the mean.
template <real_number Real>
mismatch<Real> from_deficit(const Real& x, const probability<Real>& split, const Real& mean,
                            const Real& deficit) {
  return {deficit + (x - mean) * split.below, deficit + (mean - x) * split.above};
}

/// From the mean and the shares of it that demand below and above x contributes. It keeps its digits next
/// to zero, where skewed demand has much of its mass.
template <real_number Real>
mismatch<Real> from_shares(const Real& x, const probability<Real>& split, const Real& mean,
                           const probability<Real>& shares) {
  return {x * split.below - mean * shares.below, mean * shares.above - x * split.above};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::normal_distribution<Real, Policy>& d, const Real& x) {
  return from_deficit<Real>(x, split_by_cdf(d, x), d.mean(), d.scale() * (d.scale() * pdf(d, x)));
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::students_t_distribution<Real, Policy>& d, const Real& x) {
  const Real freedom = d.degrees_of_freedom();
  if (freedom <= 1) {
    return {infinity<Real>(), infinity<Real>()};
  }
  return from_deficit<Real>(x, split_by_cdf(d, x), 0, (1 + x * x / freedom) / (1 - 1 / freedom) * pdf(d, x));
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::cauchy_distribution<Real, Policy>& /*d*/, const Real& /*x*/) {
  return {infinity<Real>(), infinity<Real>()};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::lognormal_distribution<Real, Policy>& d, const Real& x) {
  const math::lognormal_distribution<Real, Policy> by_size(d.location() + d.scale() * d.scale(), d.scale());
  return from_shares(x, split_by_cdf(d, x), mean(d), split_by_cdf(by_size, x));
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::chi_squared_distribution<Real, Policy>& d, const Real& x) {
  const math::chi_squared_distribution<Real, Policy> by_size(d.degrees_of_freedom() + 2);
  return from_shares(x, split_by_cdf(d, x), mean(d), split_by_cdf(by_size, x));
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::beta_distribution<Real, Policy>& d, const Real& x) {
  const math::beta_distribution<Real, Policy> by_size(d.alpha() + 1, d.beta());
  return from_shares(x, split_by_cdf(d, x), mean(d), split_by_cdf(by_size, x));
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::weibull_distribution<Real, Policy>& d, const Real& x) {
  using std::pow;
  const Real shape = 1 + 1 / d.shape();
  // The power may overflow, long after the last mass has gone.
  const Real hazard = std::min<Real>(pow(x / d.scale(), d.shape()), 1 / epsilon<Real>());
  return from_shares(x, split_by_cdf(d, x), mean(d),
                     {math::gamma_p(shape, hazard, Policy()), math::gamma_q(shape, hazard, Policy())});
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::exponential_distribution<Real, Policy>& d, const Real& x) {
  const probability<Real> split = split_by_cdf(d, x);
  const Real leftovers = split.in_lower_half() ? Real(-math::log1pmx(Real(-split.below), Policy()))
                                               : Real(d.lambda() * x - split.below);
  return {leftovers / d.lambda(), split.above / d.lambda()};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::pareto_distribution<Real, Policy>& d, const Real& x) {
  using std::exp, std::expm1, std::log;
  const Real power = 1 - d.shape();
  const Real depth = log(x / d.scale());
  const Real sales_past_scale = d.scale() * (power == 0 ? depth : Real(expm1(power * depth) / power));
  return {x - d.scale() - sales_past_scale,
          power < 0 ? Real(-d.scale() * exp(power * depth) / power) : infinity<Real>()};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::uniform_distribution<Real, Policy>& d, const Real& x) {
  const probability<Real> split = split_by_cdf(d, x);
  return {(x - d.lower()) * split.below / 2, (d.upper() - x) * split.above / 2};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::triangular_distribution<Real, Policy>& d, const Real& x) {
  const Real surplus = x - mean(d);
  if (x < d.mode()) {
    const Real leftovers = (x - d.lower()) * cdf(d, x) / 3;
    return {leftovers, leftovers - surplus};
  }
  const Real shortage = (d.upper() - x) * cdf(math::complement(d, x)) / 3;
  return {shortage + surplus, shortage};
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::laplace_distribution<Real, Policy>& d, const Real& x) {
  using std::exp;
  const Real distance = magnitude<Real>(x - d.location()) / d.scale();
  return from_outer_part<Real>(x, d.location(), d.scale() * exp(-distance) / 2);
}

template <class Real, class Policy>
mismatch<Real> closed_mismatch(const math::logistic_distribution<Real, Policy>& d, const Real& x) {
  using std::exp, std::log1p;
  const Real distance = magnitude<Real>(x - d.location()) / d.scale();
  return from_outer_part<Real>(x, d.location(), d.scale() * log1p(exp(-distance)));
}

}  // namespace newsvendor::detail
