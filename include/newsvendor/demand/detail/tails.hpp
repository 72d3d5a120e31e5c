#pragma once

#include <algorithm>
#include <cmath>

#include <newsvendor/demand/detail/law.hpp>

// Each half of a distribution, seen from its own end as a "tail": a function from the mass beyond a point to
// that point, signed so that it grows as the mass shrinks.

namespace newsvendor::detail {

template <class Law>
struct upper_tail {
  using law_type = Law;
  using real = typename Law::value_type;
  const Law* law;

  real operator()(const real& mass) const { return law->value_at(probability<real>::from_above(mass)); }
  [[nodiscard]] real mass_beyond(const real& point) const { return law->at_most(point).above; }
};

template <class Law>
struct lower_tail {
  using law_type = Law;
  using real = typename Law::value_type;
  const Law* law;

  real operator()(const real& mass) const { return -law->value_at(probability<real>::from_below(mass)); }
  [[nodiscard]] real mass_beyond(const real& point) const { return law->at_most(-point).below; }
};

/// A mass that `Real` still resolves to a few digits next to 1. Thinner tails are extrapolated.
template <real_number Real>
Real thinnest_tail() {
  return 256 * epsilon<Real>();
}

/// Less mass than this moves no figure.
template <real_number Real>
Real negligible_mass() {
  return epsilon<Real>() * epsilon<Real>();
}

/// The generalised Pareto curve through a tail's values at masses m, 2m and 4m. It is exact for uniform,
/// exponential and Pareto tails, and the usual ones all approach it (Pickands, 1975).
template <real_number Real>
class tail_fit {
 public:
  template <class Tail>
  tail_fit(const Tail& tail, const Real& mass) : mass_(mass), edge_(tail(mass)) {
    using std::log;
    const Real middle = tail(Real(2 * mass));
    const Real inner_rise = middle - tail(Real(4 * mass));
    rise_ = positive_part<Real>(edge_ - middle);
    if (rise_ > 0 && inner_rise > 0) {
      index_ = log(rise_ / inner_rise) / log(Real(2));
    }
    // In a heavy tail the last doubling is a good part of the whole way from the median. Where it is not,
    // a high index is rounding noise or a step.
    constexpr int most_doublings_from_median = 8;
    if (most_doublings_from_median * rise_ < edge_ - tail(Real(1) / 2)) {
      index_ = std::min<Real>(index_, Real(1) / 2);
    }
  }

  [[nodiscard]] Real value_at(const Real& mass) const {
    using std::log;
    return edge_ + scale() * growth(log(mass_ / mass));
  }

  [[nodiscard]] Real index() const { return index_; }

  /// An index of 1 or more means no finite mean, and a fitted index is good to about half the digits.
  [[nodiscard]] bool diverges() const {
    using std::sqrt;
    return !is_finite(edge_) || index_ > 1 - sqrt(epsilon<Real>());
  }

  /// The integral of tail − level over the fitted mass.
  [[nodiscard]] Real area_over(const Real& level) const {
    if (diverges()) {
      return infinity<Real>();
    }
    return positive_part<Real>(mass_ * (edge_ - level + scale() / (1 - index_)));
  }

 private:
  [[nodiscard]] Real growth(const Real& depth) const {
    using std::expm1;
    return index_ == 0 ? depth : Real(expm1(index_ * depth) / index_);
  }

  [[nodiscard]] Real scale() const {
    using std::log;
    return -rise_ / growth(-log(Real(2)));
  }

  Real mass_;
  Real edge_;
  Real rise_ = 0;
  Real index_ = 0;
};

/// A quantile such as tan(π(p − ½)) is exact only for a probability that is off by a rounding of 1. That
/// blurs the index of the thinnest tail, so where it is near 1 a thicker tail must agree.
template <real_number Real, class Tail>
bool has_finite_mean(const Tail& tail, const tail_fit<Real>& thinnest) {
  using std::sqrt;
  const bool is_near_one = 10 * thinnest.index() > 9;
  return !thinnest.diverges() &&
         !(is_near_one && tail_fit<Real>(tail, 16 * sqrt(epsilon<Real>())).diverges());
}

}  // namespace newsvendor::detail
