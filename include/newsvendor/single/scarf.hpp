#pragma once

//     const nv::scarf_solution safe = nv::solve_scarf(cake, {.mean = 100, .standard_deviation = 20});
//     // safe.order, safe.guaranteed_profit
//
// H. Scarf, "A min-max solution of an inventory problem" (1958).

#include <algorithm>
#include <cmath>
#include <type_traits>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/single/detail/order_rules.hpp>
#include <newsvendor/single/detail/pricing.hpp>
#include <newsvendor/single/detail/service_floors.hpp>
#include <newsvendor/single/solution.hpp>

namespace newsvendor {

/// All that is known of a demand, besides that it is never negative.
template <real_number Real>
struct basic_demand_moments {
  Real mean = 0;
  Real standard_deviation = 0;
};

template <real_number Real>
struct basic_scarf_solution {
  newsvendor::status status = newsvendor::status::infeasible;
  Real order = 0;
  Real guaranteed_profit = 0;  ///< The expected profit under the least favourable demand with those moments.
  basic_order_conflict<Real> conflict{};
};

using demand_moments = basic_demand_moments<double>;
using scarf_solution = basic_scarf_solution<double>;

template <real_number Real>
void validate(const basic_demand_moments<Real>& demand) {
  detail::require_positive("mean", demand.mean);
  detail::require_non_negative("standard_deviation", demand.standard_deviation);
}

namespace detail {

/// The least favourable demand takes two values: either side of the stock, or 0 and one above the stock.
template <real_number Real>
mismatch<Real> worst_mismatch(const basic_demand_moments<Real>& demand, const Real& stock) {
  using std::sqrt;
  const Real variance = demand.standard_deviation * demand.standard_deviation;
  const Real second_moment = demand.mean * demand.mean + variance;
  if (2 * demand.mean * stock < second_moment) {
    return {stock * variance / second_moment, demand.mean * (1 - stock * demand.mean / second_moment)};
  }
  const Real surplus = stock - demand.mean;
  const Real reach = sqrt(variance + surplus * surplus) + magnitude(surplus);
  return from_outer_part<Real>(stock, demand.mean, variance == 0 ? Real(0) : Real(variance / (2 * reach)));
}

template <real_number Real>
Real worst_expected_profit(const basic_product<Real>& item, const basic_demand_moments<Real>& demand,
                           const Real& order) {
  const loss_slopes<Real> slopes = slopes_of(item, loss::net_loss);
  const mismatch<Real> worst = worst_mismatch<Real>(demand, stock_of(item, order));
  return 0 - least_loss(item, loss::net_loss, order) - slopes.low * worst.leftovers -
         slopes.high * worst.shortage;
}

template <real_number Real>
Real scarf_stock(const basic_product<Real>& item, const basic_demand_moments<Real>& demand) {
  using std::sqrt;
  const loss_slopes<Real> slopes = slopes_of(item, loss::total_cost);
  const Real odds = sqrt(slopes.underage / slopes.overage);
  if (odds * demand.mean < demand.standard_deviation) {
    return 0;
  }
  return demand.mean + demand.standard_deviation * (odds - 1 / odds) / 2;
}

/// The `service_model` of the service that is sure under every demand with the moments.
template <real_number Real>
class guaranteed_service {
 public:
  using real = Real;

  guaranteed_service(const basic_product<Real>& item, const basic_demand_moments<Real>& demand)
      : item_(&item), demand_(demand), variance_(demand.standard_deviation * demand.standard_deviation) {}

  [[nodiscard]] const basic_product<Real>& item() const { return *item_; }

  /// By Markov's inequality or Cantelli's, whichever is tighter. Some demand comes as near to it as one
  /// likes.
  [[nodiscard]] probability<Real> service_level(const Real& order) const {
    const Real stock = stock_of(*item_, order);
    const Real surplus = stock - demand_.mean;
    if (variance_ == 0 || surplus <= 0) {
      return probability<Real>::from_below(variance_ == 0 && surplus >= -rounding_of(stock) ? 1 : 0);
    }
    return probability<Real>::from_above(
        std::min<Real>(demand_.mean / stock, variance_ / (variance_ + surplus * surplus)));
  }

  [[nodiscard]] probability<Real> fill_rate(const Real& order) const {
    return probability<Real>::from_above(worst_mismatch(demand_, stock_of(*item_, order)).shortage /
                                         demand_.mean);
  }

  [[nodiscard]] Real order_for_service_level(const Real& floor) const {
    using std::sqrt;
    if (variance_ == 0 || floor == 1) {
      return variance_ == 0 ? order_for(*item_, demand_.mean) : infinity<Real>();
    }
    return order_for(*item_, std::min<Real>(demand_.mean / (1 - floor),
                                            demand_.mean + sqrt(variance_ * floor / (1 - floor))));
  }

  [[nodiscard]] Real order_for_fill_rate(const Real& floor) const {
    return search_for_fill_rate(*this, probability<Real>::from_below(floor), demand_.mean);
  }

 private:
  const basic_product<Real>* item_;
  basic_demand_moments<Real> demand_;
  Real variance_;
};

}  // namespace detail

/// The expected profit of an order under the least favourable demand with these moments.
template <real_number Real>
[[nodiscard]] Real guaranteed_profit(const basic_product<Real>& item,
                                     const basic_demand_moments<Real>& demand,
                                     const std::type_identity_t<Real>& order) {
  validate(item);
  validate(demand);
  detail::require_non_negative("order", order);
  return detail::worst_expected_profit(item, demand, order);
}

/// The allowed order with the greatest guaranteed profit. It meets a floor on service under every demand with
/// these moments.
template <real_number Real>
[[nodiscard]] basic_scarf_solution<Real> solve_scarf(const basic_product<Real>& item,
                                                     const basic_demand_moments<Real>& demand) {
  validate(item);
  validate(demand);
  const auto cost = [&](const Real& order) -> Real {
    return -detail::worst_expected_profit(item, demand, order);
  };
  const detail::order_choice<Real> choice =
      detail::best_allowed<Real>(detail::rules_of(detail::guaranteed_service(item, demand)),
                                 detail::order_for(item, detail::scarf_stock(item, demand)), cost);
  if (choice.status != status::optimal) {
    return {.status = choice.status, .conflict = choice.conflict};
  }
  return {.status = status::optimal, .order = choice.order, .guaranteed_profit = -cost(choice.order)};
}

}  // namespace newsvendor
