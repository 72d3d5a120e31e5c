#pragma once

#include <algorithm>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/demand/detail/quadrature.hpp>
#include <newsvendor/model/errors.hpp>

// What truncation and clipping share: a law that is kept to a range, inside which its cdf is that of an
// inner law, moved and scaled.

namespace newsvendor::detail {

template <real_number Real>
basic_demand_range<Real> checked_range(const basic_demand_range<Real>& kept) {
  require(kept.min < infinity<Real>(), "min", kept.min, "must be a number below infinity");
  require(kept.max > -infinity<Real>(), "max", kept.max, "must be a number above minus infinity");
  if (kept.max < kept.min) {
    reject("max", kept.max, "must be at least min", kept.min);
  }
  return kept;
}

/// The integral of F − level between two finite points, or infinity if the law cannot give it. It is a
/// difference of leftovers or of shortages, whichever are smaller and so cancel less.
template <demand_law Law, real_number Real>
Real area_past(const Law& law, const probability<Real>& level, const Real& from, const Real& to) {
  const Real most_leftovers = law.leftovers(to);
  const Real most_shortage = law.shortage(from);
  if (most_shortage < most_leftovers) {
    return (to - from) * level.above - (most_shortage - law.shortage(to));
  }
  if (!is_finite(most_leftovers)) {
    return infinity<Real>();
  }
  return (most_leftovers - law.leftovers(from)) - (to - from) * level.below;
}

/// The leftovers of `outer`, whose cdf inside the range is (F − start) / mass for the F of `inner`.
template <real_number Real, class Outer, demand_law Inner>
Real leftovers_within(const Outer& outer, const Inner& inner, const basic_demand_range<Real>& kept,
                      const probability<Real>& start, const Real& mass, const Real& x) {
  if (x <= kept.min) {
    return 0;
  }
  const Real inside = std::min(x, kept.max);
  const Real area = is_finite(kept.min) ? area_past(inner, start, kept.min, inside) : inner.leftovers(inside);
  return is_finite(area) || !is_finite(kept.min) ? Real(positive_part(area) / mass + (x - inside))
                                                 : leftovers_by_quadrature(outer, x);
}

/// The shortage of `outer`, whose mass above a point of the range is (end − F) / mass.
template <real_number Real, class Outer, demand_law Inner>
Real shortage_within(const Outer& outer, const Inner& inner, const basic_demand_range<Real>& kept,
                     const probability<Real>& end, const Real& mass, const Real& x) {
  if (x >= kept.max) {
    return 0;
  }
  const Real inside = std::max(x, kept.min);
  const Real area =
      is_finite(kept.max) ? Real(-area_past(inner, end, inside, kept.max)) : inner.shortage(inside);
  return is_finite(area) || !is_finite(kept.max) ? Real(positive_part(area) / mass + (inside - x))
                                                 : shortage_by_quadrature(outer, x);
}

}  // namespace newsvendor::detail
