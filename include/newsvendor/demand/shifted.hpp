#pragma once

//     const nv::shifted demand(boost::math::exponential(1.0 / 50), 1000);  // 1000, and 50 more on average

#include <utility>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {
namespace detail {

template <class Demand>
class shifted_law {
 public:
  using value_type = demand_value_t<Demand>;
  using real = value_type;

  shifted_law(Demand demand, const real& shift) : demand_(std::move(demand)), shift_(shift) {
    require_finite("shift", shift);
  }

  [[nodiscard]] real value_at(const probability<real>& p) const { return inner().value_at(p) + shift_; }
  [[nodiscard]] real slope_at(const probability<real>& p) const { return inner().slope_at(p); }
  [[nodiscard]] probability<real> at_most(const real& x) const {
    return inner().at_most(x - shift_ + slack(x));
  }
  [[nodiscard]] probability<real> less_than(const real& x) const {
    return inner().less_than(x - shift_ - slack(x));
  }
  [[nodiscard]] real leftovers(const real& x) const { return inner().leftovers(x - shift_); }
  [[nodiscard]] real shortage(const real& x) const { return inner().shortage(x - shift_); }
  [[nodiscard]] bool is_continuous() const { return inner().is_continuous(); }
  [[nodiscard]] bool has_closed_forms() const { return is_closed_form(inner()); }

 private:
  [[nodiscard]] decltype(auto) inner() const { return law_of<real>(demand_); }

  /// Shifting there and back may miss an atom by a rounding: 3 + 0.1 − 0.1 need not be 3.
  [[nodiscard]] real slack(const real& x) const {
    return is_continuous() || !is_finite(x) ? real(0)
                                            : real(epsilon<real>() * (magnitude(x) + magnitude(shift_)));
  }

  Demand demand_;
  real shift_;
};

}  // namespace detail

/// Any demand plus a constant, which may be negative.
template <detail::demand_distribution_of_any_real Demand>
class shifted : public detail::demand_with_law<shifted<Demand>, detail::shifted_law<Demand>> {
  using law = detail::shifted_law<Demand>;

 public:
  shifted(Demand demand, const detail::demand_value_t<Demand>& shift)
      : detail::demand_with_law<shifted, law>(law(std::move(demand), shift)) {}
};

}  // namespace newsvendor
