#pragma once

#include <algorithm>
#include <boost/math/distributions/complement.hpp>
#include <cmath>
#include <exception>
#include <limits>
#include <stdexcept>
#include <type_traits>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/boost_continuous.hpp>
#include <newsvendor/demand/detail/boost_errors.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/demand/detail/quadrature.hpp>
#include <newsvendor/demand/detail/stand_ins.hpp>
#include <newsvendor/demand/detail/tails.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor::detail {

/// The law of anything with a quantile function. It uses each optional function that the type has, and works
/// the others out. `Stored` is the type or a reference to it.
template <class Stored, real_number Real>
class generic_law {
  using demand_type = std::remove_cvref_t<Stored>;

 public:
  using value_type = Real;

  static constexpr bool has_smooth_cdf =
      optional_functions::has_upper_cdf<demand_type, Real> && optional_functions::has_pdf<demand_type, Real>;

  explicit generic_law(const demand_type& demand) : demand_(demand) {}

  [[nodiscard]] Real value_at(const probability<Real>& p) const {
    if (p.below <= 0 || p.above <= 0) [[unlikely]] {
      return end_of_support(p.above <= 0);
    }
    Real value = inner_quantile(p);
    require(magnitude(value) >= 0, "a quantile of demand", value, "must be a number");
    return value;
  }

  [[nodiscard]] Real slope_at(const probability<Real>& p) const {
    if constexpr (optional_functions::has_pdf<demand_type, Real>) {
      const Real value = value_at(p);
      return is_finite(value) ? Real(1 / density_at(value)) : infinity<Real>();
    } else {
      using std::cbrt;
      // The step at which a central difference loses as much to rounding as to curvature.
      const Real step = cbrt(epsilon<Real>()) * std::min(p.below, p.above);
      return (value_at({p.below + step, p.above - step}) - value_at({p.below - step, p.above + step})) /
             (2 * step);
    }
  }

  [[nodiscard]] probability<Real> at_most(const Real& x) const {
    if (!is_finite(x)) {
      return probability<Real>::from_below(x > 0 ? 1 : 0);
    }
    if constexpr (optional_functions::has_support<demand_type>) {
      if (x >= end_of_support(true)) {
        return {1, 0};
      }
      if (is_continuous() ? x <= end_of_support(false) : x < end_of_support(false)) {
        return {0, 1};
      }
    }
    probability<Real> split = split_at(x);
    require(split.below + split.above > 0, "the cdf of demand", split.below, "must be a probability");
    // A tail that was taken as a difference may round to under 0.
    return {positive_part(split.below), positive_part(split.above)};
  }

  [[nodiscard]] probability<Real> less_than(const Real& x) const {
    if (is_continuous() || !is_finite(x)) {
      return at_most(x);
    }
    return at_most(x - std::max<Real>(epsilon<Real>() * magnitude(x), std::numeric_limits<Real>::min()));
  }

  [[nodiscard]] Real leftovers(const Real& x) const {
    if constexpr (optional_functions::has_leftovers<demand_type, Real>) {
      return checked("expected_leftovers", static_cast<Real>(expected_leftovers(demand_, x)));
    } else if constexpr (has_closed_mismatch<demand_type, Real>) {
      return checked("expected_leftovers", closed_form(x).leftovers);
    } else {
      return leftovers_by_quadrature(*this, x);
    }
  }

  [[nodiscard]] Real shortage(const Real& x) const {
    if constexpr (optional_functions::has_shortage<demand_type, Real>) {
      return checked("expected_shortage", static_cast<Real>(expected_shortage(demand_, x)));
    } else if constexpr (has_closed_mismatch<demand_type, Real>) {
      return checked("expected_shortage", closed_form(x).shortage);
    } else {
      return shortage_by_quadrature(*this, x);
    }
  }

  [[nodiscard]] bool is_continuous() const { return optional_functions::has_pdf<demand_type, Real>; }
  [[nodiscard]] bool has_closed_forms() const {
    return has_closed_mismatch<demand_type, Real> || (optional_functions::has_cdf<demand_type, Real> &&
                                                      optional_functions::has_leftovers<demand_type, Real> &&
                                                      optional_functions::has_shortage<demand_type, Real>);
  }

 private:
  static Real checked(const char* name, const Real& expectation) {
    require(expectation > -infinity<Real>(), name, expectation, "must be a number");
    return positive_part(expectation);
  }

  [[nodiscard]] Real given_quantile(const Real& p) const { return static_cast<Real>(quantile(demand_, p)); }

  [[nodiscard]] Real density_at(const Real& x) const try {
    return static_cast<Real>(pdf(demand_, x));
  } catch (const std::overflow_error&) {  // as Boost's densities do at a pole
    return infinity<Real>();
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  [[nodiscard]] Real inner_quantile(const probability<Real>& p) const {
    try {
      if (!has_slow_quantile<Real>(demand_)) {
        return p.in_lower_half() ? lower_quantile(p.below) : upper_quantile(p.above);
      }
    } catch (const std::exception& error) {
      if (!has_smooth_cdf || !is_from_boost(error)) {
        rethrow_in_own_words(error);
      }
    }
    return has_smooth_cdf ? quantile_by_bisection(p) : Real(0);
  }

  /// For the tails in which Boost's own search overflows or gives up.
  [[nodiscard, gnu::cold]] Real quantile_by_bisection(const probability<Real>& p) const {
    const auto reaches = [&](const Real& x) { return mass_between(p, at_most(x)) >= 0; };
    Real short_of = -1;
    Real enough = 1;
    while (!reaches(enough)) {
      short_of = enough;
      enough *= 2;
    }
    while (reaches(short_of)) {
      enough = short_of;
      short_of *= 2;
    }
    for (Real middle = short_of / 2 + enough / 2; short_of < middle && middle < enough;
         middle = short_of / 2 + enough / 2) {
      (reaches(middle) ? enough : short_of) = middle;
    }
    return enough;
  }

  [[nodiscard]] Real lower_quantile(const Real& mass) const {
    if constexpr (has_coarse_tails<demand_type>) {
      if (mass < thinnest_tail<Real>()) {
        return -tail_fit<Real>(lower_tail<generic_law>{this}, thinnest_tail<Real>()).value_at(mass);
      }
    }
    return given_quantile(mass);
  }

  [[nodiscard]] Real upper_quantile(const Real& mass) const {
    constexpr bool has_complement = optional_functions::has_upper_quantile<demand_type, Real>;
    if constexpr (has_coarse_tails<demand_type> || !has_complement) {
      if (mass < thinnest_tail<Real>()) {
        return tail_fit<Real>(upper_tail<generic_law>{this}, thinnest_tail<Real>()).value_at(mass);
      }
    }
    if constexpr (has_complement) {
      return static_cast<Real>(quantile(boost::math::complement(demand_, mass)));
    } else {
      return interpolated_quantile(mass);
    }
  }

  /// 1 − mass falls between two numbers of the type, which in a thin tail have visibly different quantiles.
  [[nodiscard]] Real interpolated_quantile(const Real& mass) const {
    const Real rounded = 1 - mass;
    const Real missed = (1 - rounded) - mass;
    Real value = given_quantile(rounded);
    // A miss of a few roundings of the mass is not worth a second call.
    const Real harmless_miss = 16 * rounding_of(mass);
    if (magnitude(missed) <= harmless_miss || !is_finite(value)) {
      return value;
    }
    const Real step = (missed > 0 ? 1 : -1) * epsilon<Real>() / 2;
    return value + (given_quantile(rounded + step) - value) * (missed / step);
  }

  [[nodiscard]] Real end_of_support(bool upper) const {
    const Real unbounded = upper ? infinity<Real>() : Real(-infinity<Real>());
    Real end = unbounded;
    if constexpr (optional_functions::has_support<demand_type>) {
      end = static_cast<Real>(upper ? support(demand_).second : support(demand_).first);
    } else {
      try {
        end = given_quantile(upper ? 1 : 0);
      } catch (const std::overflow_error&) {  // as Boost's quantiles do on an unbounded side
        return unbounded;
      } catch (const std::logic_error&) {
        return unbounded;
      }
    }
    // Boost writes an infinite end as the greatest number, and an open end at 0 as the least.
    if (magnitude(end) <= std::numeric_limits<Real>::min()) {
      return 0;
    }
    return magnitude(end) < std::numeric_limits<Real>::max() ? end : unbounded;
  }

  [[nodiscard]] probability<Real> split_at(const Real& x) const try {
    if constexpr (!optional_functions::has_cdf<demand_type, Real>) {
      if (x < median_demand(*this)) {
        return probability<Real>::from_below(invert(lower_tail<generic_law>{this}, Real(-x), true));
      }
      return probability<Real>::from_above(invert(upper_tail<generic_law>{this}, x, false));
    } else if constexpr (optional_functions::has_upper_cdf<demand_type, Real>) {
      return split_by_cdf(demand_, x);
    } else {
      return probability<Real>::from_below(static_cast<Real>(cdf(demand_, x)));
    }
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  /// Inverts a tail by bisecting the logarithm of the mass.
  template <class Tail>
  static Real invert(const Tail& tail, const Real& level, bool or_at) {
    using std::sqrt;
    const auto is_beyond = [&](const Real& mass) { return or_at ? tail(mass) >= level : tail(mass) > level; };
    Real inside = negligible_mass<Real>();
    Real outside = Real(1) / 2;
    if (!is_beyond(inside)) {
      return 0;
    }
    for (Real middle = sqrt(inside * outside); inside < middle && middle < outside;
         middle = sqrt(inside * outside)) {
      (is_beyond(middle) ? inside : outside) = middle;
    }
    return inside;
  }

  [[nodiscard]] mismatch<Real> closed_form(const Real& x) const try {
    const Real inside = std::clamp(x, end_of_support(false), end_of_support(true));
    const mismatch<Real> found = closed_mismatch(demand_, inside);
    return {found.leftovers + positive_part<Real>(x - inside),
            found.shortage + positive_part<Real>(inside - x)};
  } catch (const std::exception& error) {
    rethrow_in_own_words(error);
  }

  Stored demand_;
};

}  // namespace newsvendor::detail
