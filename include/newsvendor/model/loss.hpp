#pragma once

#include <newsvendor/model/product.hpp>
#include <newsvendor/model/real.hpp>

namespace newsvendor {

/// What the CVaR is taken of. With c = cost / yield, the cost of a unit that can be sold, a leftover costs
/// c − salvage (the overage cost) and a unit of unmet demand price + shortage_penalty − c (the underage
/// cost). A fixed cost counts in the profit and so in the net loss, and in none of the other three.
///
/// An assortment may hold a loss leader, whose underage cost is below 0. Its unmet demand then costs nothing,
/// and the total cost counts what each of its sales loses, since hindsight would have ordered none.
enum class loss {
  net_loss,          ///< The profit, negated.
  total_cost,        ///< The cost of leftovers plus the cost of unmet demand: equation (4).
  excess_cost,       ///< The cost of leftovers alone (section 5).
  opportunity_cost,  ///< The cost of unmet demand alone (section 5).
};

namespace detail {

/// Every loss is  overage·[stock − demand]⁺ + underage·[demand − stock]⁺ − margin·demand − credit.
/// For the net loss the first three are the paper's E = c − r, U = q + s − c and V = q − c.
template <real_number Real>
struct loss_slopes {
  Real overage = 0;
  Real underage = 0;
  Real margin = 0;
  Real low = 0;     ///< overage + margin: how fast the loss falls as demand rises towards the stock.
  Real high = 0;    ///< underage − margin: how fast it rises beyond. Stored, as that difference cancels.
  Real credit = 0;  ///< The cost of the stock on hand, which is not paid again.
  bool is_net = false;  ///< Fixed costs and fees count only in the net loss.

  /// The change of slope where demand meets the stock.
  [[nodiscard]] Real kink() const { return overage + underage; }
  [[nodiscard]] Real critical_ratio() const { return underage / kink(); }

  /// The loss of one day, without any fixed cost. The stock is that of `stock_of`.
  [[nodiscard]] Real at(const Real& stock, const Real& demand) const {
    const Real mismatch = demand < stock ? Real(low * (stock - demand)) : Real(high * (demand - stock));
    return mismatch - margin * stock - credit;
  }
};

/// These are linear in the prices, so rates of change of the prices give those of the slopes.
template <real_number Real>
loss_slopes<Real> linear_slopes_of(const basic_product<Real>& item, loss kind) {
  const Real cost = sellable_cost(item);
  const Real overage = cost - item.salvage;
  const Real margin = item.price - cost;
  const Real underage = margin + item.shortage_penalty;
  switch (kind) {
    case loss::total_cost:
      return {.overage = overage, .underage = underage, .low = overage, .high = underage};
    case loss::excess_cost:
      return {.overage = overage, .low = overage};
    case loss::opportunity_cost:
      return {.underage = underage, .high = underage};
    case loss::net_loss:
      break;
  }
  return {.overage = overage,
          .underage = underage,
          .margin = margin,
          .low = item.price - item.salvage,
          .high = item.shortage_penalty,
          .credit = cost * item.on_hand,
          .is_net = true};
}

/// The same, and also for a loss leader, whose unmet demand costs nothing.
template <real_number Real>
loss_slopes<Real> slopes_of(const basic_product<Real>& item, loss kind) {
  loss_slopes<Real> slopes = linear_slopes_of(item, kind);
  if (slopes.is_net || !(slopes.underage < 0)) {
    return slopes;
  }
  if (kind == loss::opportunity_cost) {
    return {};
  }
  slopes.margin = slopes.underage;
  slopes.low = slopes.kink();
  slopes.high = 0;
  return slopes;
}

}  // namespace detail
}  // namespace newsvendor
