#pragma once

//     const nv::truncated never_negative(boost::math::normal(20, 20), {.min = 0});
//     const nv::truncated both_ends(boost::math::normal(90, 30), {.min = 0, .max = 180});

#include <algorithm>
#include <limits>
#include <utility>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/demand/detail/ranges.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {
namespace detail {

template <class Demand>
class truncated_law {
 public:
  using value_type = demand_value_t<Demand>;
  using real = value_type;

  truncated_law(Demand demand, const basic_demand_range<real>& kept)
      : demand_(std::move(demand)),
        kept_(checked_range(kept)),
        start_(inner().less_than(kept.min)),
        end_(inner().at_most(kept.max)),
        mass_(mass_between(start_, end_)) {
    if (!(mass_ > std::numeric_limits<real>::min())) {
      reject("the probability of demand from " + number_text(kept.min) + " to " + number_text(kept.max),
             positive_part(mass_), "must be above 0");
    }
    kept_ = {first_value(), last_value()};
  }

  [[nodiscard]] real value_at(const probability<real>& p) const {
    if (p.below <= 0 || p.above <= 0) {
      return p.below <= 0 ? kept_.min : kept_.max;
    }
    return std::clamp(inner().value_at(inner_level(p)), kept_.min, kept_.max);
  }

  [[nodiscard]] real slope_at(const probability<real>& p) const {
    return mass_ * inner().slope_at(inner_level(p));
  }
  [[nodiscard]] probability<real> at_most(const real& x) const { return outer_level(inner().at_most(x)); }
  [[nodiscard]] probability<real> less_than(const real& x) const { return outer_level(inner().less_than(x)); }

  [[nodiscard]] real leftovers(const real& x) const {
    return leftovers_within(*this, inner(), kept_, start_, mass_, x);
  }
  [[nodiscard]] real shortage(const real& x) const {
    return shortage_within(*this, inner(), kept_, end_, mass_, x);
  }
  [[nodiscard]] bool is_continuous() const { return inner().is_continuous(); }
  [[nodiscard]] bool has_closed_forms() const { return is_closed_form(inner()); }

 private:
  [[nodiscard]] decltype(auto) inner() const { return law_of<real>(demand_); }

  [[nodiscard]] probability<real> inner_level(const probability<real>& p) const {
    return {start_.below + mass_ * p.below, end_.above + mass_ * p.above};
  }

  [[nodiscard]] probability<real> outer_level(const probability<real>& level) const {
    return {std::clamp<real>(mass_between(start_, level) / mass_, 0, 1),
            std::clamp<real>(mass_between(level, end_) / mass_, 0, 1)};
  }

  /// Discrete demand starts at its first value in the range, which may lie past the bound.
  [[nodiscard]] real first_value() const {
    if (start_.below <= 0 || is_continuous()) {
      return std::max(kept_.min, least_demand(inner()));
    }
    return std::clamp(inner().value_at(past_step(start_)), kept_.min, kept_.max);
  }

  [[nodiscard]] real last_value() const {
    if (end_.above <= 0 || is_continuous()) {
      return std::min(kept_.max, greatest_demand(inner()));
    }
    return std::clamp(inner().value_at(end_), kept_.min, kept_.max);
  }

  Demand demand_;
  basic_demand_range<real> kept_;
  probability<real> start_;
  probability<real> end_;
  real mass_;
};

}  // namespace detail

/// Any demand, given that it lies in a range, ends included. The probability outside is spread over the
/// inside in proportion, not piled on the ends as by `clipped`.
template <detail::demand_distribution_of_any_real Demand>
class truncated : public detail::demand_with_law<truncated<Demand>, detail::truncated_law<Demand>> {
  using law = detail::truncated_law<Demand>;

 public:
  truncated(Demand demand, const basic_demand_range<detail::demand_value_t<Demand>>& kept)
      : detail::demand_with_law<truncated, law>(law(std::move(demand), kept)) {}
};

}  // namespace newsvendor
