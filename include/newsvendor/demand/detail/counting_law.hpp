#pragma once

#include <algorithm>
#include <boost/math/distributions/fwd.hpp>
#include <cmath>
#include <exception>

#include <newsvendor/demand/detail/boost_cdf.hpp>
#include <newsvendor/demand/detail/boost_continuous.hpp>
#include <newsvendor/demand/detail/boost_errors.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/errors.hpp>

// Boost.Math's discrete distributions. Their `quantile` rounds as the type's policy says, by default
// outwards, so it is never called: the least k with F(k) ≥ p comes from the `cdf`.

namespace newsvendor::detail {

/// A member of Ord's family: E[mean − demand; demand ≤ k] = P(k)·(constant + linear·k + square·k²).
template <real_number Real>
struct count_shape {
  Real mean = 0;
  Real least = 0;
  Real greatest = infinity<Real>();
  Real constant = 0;
  Real linear = 0;
  Real square = 0;

  /// The quadratic's expectation is the variance.
  [[nodiscard]] Real variance() const { return (constant + (linear + square * mean) * mean) / (1 - square); }
};

template <real_number Real>
count_shape<Real> successes_in(const Real& trials, const Real& chance) {
  return {.mean = trials * chance,
          .least = chance == 1 ? trials : Real(0),
          .greatest = chance == 0 ? Real(0) : trials,
          .constant = trials * chance,
          .linear = -chance};
}

template <real_number Real>
count_shape<Real> failures_before(const Real& successes, const Real& chance) {
  require(chance > 0, "success_fraction", chance, "must be above 0");
  const Real odds = (1 - chance) / chance;
  return {.mean = successes * odds,
          .greatest = chance == 1 ? Real(0) : infinity<Real>(),
          .constant = successes * odds,
          .linear = odds};
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::poisson_distribution<Real, Policy>& d) {
  return {.mean = d.mean(), .constant = d.mean()};
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::binomial_distribution<Real, Policy>& d) {
  return successes_in(d.trials(), d.success_fraction());
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::bernoulli_distribution<Real, Policy>& d) {
  return successes_in<Real>(1, d.success_fraction());
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::negative_binomial_distribution<Real, Policy>& d) {
  return failures_before(d.successes(), d.success_fraction());
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::geometric_distribution<Real, Policy>& d) {
  return failures_before<Real>(1, d.success_fraction());
}

template <class Real, class Policy>
count_shape<Real> shape_of(const math::hypergeometric_distribution<Real, Policy>& d) {
  const auto marked = static_cast<Real>(d.defective());
  const auto drawn = static_cast<Real>(d.sample_count());
  const Real total = std::max<Real>(static_cast<Real>(d.total()), 1);
  return {.mean = marked * drawn / total,
          .least = positive_part<Real>(marked + drawn - total),
          .greatest = std::min(marked, drawn),
          .constant = marked * drawn / total,
          .linear = -(marked + drawn) / total,
          .square = 1 / total};
}

template <class Demand>
concept boost_discrete = requires(const Demand& d) { detail::shape_of(d); };

template <boost_discrete Demand>
class counting_law {
 public:
  using value_type = typename Demand::value_type;
  using real = value_type;

  explicit counting_law(const Demand& demand) : demand_(demand), shape_(shape_of(demand)) {
    require_non_negative("the mean of demand", shape_.mean);
  }

  [[nodiscard]] real value_at(const probability<real>& p) const {
    if (p.below <= 0 || shape_.least == shape_.greatest) {
      return shape_.least;
    }
    return p.above <= 0 ? shape_.greatest : least_count_reaching(less_rounding(p));
  }

  [[nodiscard]] real slope_at(const probability<real>& /*p*/) const { return 0; }

  [[nodiscard]] probability<real> at_most(const real& x) const try {
    using std::floor;
    if (x < shape_.least) {
      return {0, 1};
    }
    if (x >= shape_.greatest) {
      return {1, 0};
    }
    return split_by_cdf<Demand, real>(demand_, floor(x));
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  [[nodiscard]] probability<real> less_than(const real& x) const {
    using std::ceil;
    return at_most(ceil(x) - 1);
  }

  [[nodiscard]] real leftovers(const real& x) const {
    return x <= shape_.least ? real(0) : positive_part(mismatch_at(x).leftovers);
  }
  [[nodiscard]] real shortage(const real& x) const { return positive_part(mismatch_at(x).shortage); }
  [[nodiscard]] bool is_continuous() const { return false; }

 private:
  [[nodiscard]] mismatch<real> mismatch_at(const real& x) const try {
    using std::floor;
    real deficit = 0;
    if (x >= shape_.least && x < shape_.greatest) {
      const real count = floor(x);
      deficit = pdf(demand_, count) * (shape_.constant + (shape_.linear + shape_.square * count) * count);
    }
    return from_deficit(x, at_most(x), shape_.mean, deficit);
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  [[nodiscard]] bool reaches(const real& count, const probability<real>& p) const try {
    if (count < shape_.least || count >= shape_.greatest) {
      return count >= shape_.greatest;
    }
    return p.in_lower_half() ? mass_below(demand_, count) >= p.below : mass_above(demand_, count) <= p.above;
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  /// From the normal quantile to within 0.003: Abramowitz and Stegun, 26.2.22.
  [[nodiscard]] real first_guess(const probability<real>& p) const {
    using std::floor, std::log, std::sqrt;
    const real depth = sqrt(-2 * log(std::min(p.below, p.above)));
    const real distance = depth - (230753 + 27061 * depth) / (100000 + (99229 + 4481 * depth) * depth);
    const real deviations = p.in_lower_half() ? real(-distance) : distance;
    const real guess = floor(shape_.mean + deviations * sqrt(positive_part(shape_.variance())));
    return std::clamp(guess, shape_.least, shape_.greatest);
  }

  /// Gallops away from the first guess until the answer is bracketed, then bisects.
  [[nodiscard]] real least_count_reaching(const probability<real>& p) const {
    using std::floor;
    real tried = first_guess(p);
    const bool guess_reaches = reaches(tried, p);
    real step = guess_reaches ? -1 : 1;
    while (reaches(tried + step, p) == guess_reaches) {
      tried += step;
      step *= 2;
    }
    real short_of = std::min<real>(tried, tried + step);
    real enough = std::max<real>(tried, tried + step);
    for (real middle = floor((short_of + enough) / 2); short_of < middle && middle < enough;
         middle = floor((short_of + enough) / 2)) {
      (reaches(middle, p) ? enough : short_of) = middle;
    }
    return enough;
  }

  Demand demand_;
  count_shape<real> shape_;
};

}  // namespace newsvendor::detail
