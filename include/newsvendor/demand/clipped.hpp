#pragma once

//     const nv::clipped sales(boost::math::normal(2, 3));  // demand below zero means no sales
//     const nv::clipped share(boost::math::normal(0.95, 0.04), {.min = 0, .max = 1});

#include <algorithm>
#include <utility>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>
#include <newsvendor/demand/detail/ranges.hpp>

namespace newsvendor {
namespace detail {

template <class Demand>
class clipped_law {
 public:
  using value_type = demand_value_t<Demand>;
  using real = value_type;

  clipped_law(Demand demand, const basic_demand_range<real>& kept)
      : demand_(std::move(demand)),
        kept_(checked_range(kept)),
        is_continuous_(inner().is_continuous() && least_demand(inner()) >= kept.min &&
                       greatest_demand(inner()) <= kept.max) {}

  [[nodiscard]] real value_at(const probability<real>& p) const {
    return std::clamp<real>(inner().value_at(p), kept_.min, kept_.max);
  }

  [[nodiscard]] real slope_at(const probability<real>& p) const {
    const real value = inner().value_at(p);
    return value < kept_.min || value > kept_.max ? real(0) : inner().slope_at(p);
  }

  [[nodiscard]] probability<real> at_most(const real& x) const {
    return x < kept_.min || x >= kept_.max ? probability<real>::from_below(x < kept_.min ? 0 : 1)
                                           : inner().at_most(x);
  }

  [[nodiscard]] probability<real> less_than(const real& x) const {
    return x <= kept_.min || x > kept_.max ? probability<real>::from_below(x <= kept_.min ? 0 : 1)
                                           : inner().less_than(x);
  }

  [[nodiscard]] real leftovers(const real& x) const {
    return leftovers_within<real>(*this, inner(), kept_, {0, 1}, 1, x);
  }
  [[nodiscard]] real shortage(const real& x) const {
    return shortage_within<real>(*this, inner(), kept_, {1, 0}, 1, x);
  }
  [[nodiscard]] bool is_continuous() const { return is_continuous_; }
  [[nodiscard]] bool has_closed_forms() const { return is_closed_form(inner()); }

 private:
  [[nodiscard]] decltype(auto) inner() const { return law_of<real>(demand_); }

  Demand demand_;
  basic_demand_range<real> kept_;
  bool is_continuous_;
};

}  // namespace detail

/// Any demand, with what lies outside a range moved to the nearer end of it. Unlike `truncated`, it leaves
/// every quantile inside the range where it was.
template <detail::demand_distribution_of_any_real Demand>
class clipped : public detail::demand_with_law<clipped<Demand>, detail::clipped_law<Demand>> {
  using law = detail::clipped_law<Demand>;

 public:
  explicit clipped(Demand demand, const basic_demand_range<detail::demand_value_t<Demand>>& kept = {.min = 0})
      : detail::demand_with_law<clipped, law>(law(std::move(demand), kept)) {}
};

}  // namespace newsvendor
