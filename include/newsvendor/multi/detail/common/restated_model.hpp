#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/tail_risk.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor::detail {

/// The least stock with which the expected shortage is at most `allowed`. That shortage is convex and
/// piecewise linear, so Newton's method reaches it from below, and exactly.
inline double stock_for_shortage(const Eigen::VectorXd& demand, const Eigen::VectorXd& chances,
                                 double allowed) {
  for (double stock = 0;;) {
    double shortage = 0;
    double short_chance = 0;
    for (Eigen::Index scenario = 0; scenario < demand.size(); ++scenario) {
      if (demand[scenario] > stock) {
        shortage += chances[scenario] * (demand[scenario] - stock);
        short_chance += chances[scenario];
      }
    }
    const double next = shortage > allowed ? stock + (shortage - allowed) / short_chance : stock;
    if (next == stock) {
      return stock;
    }
    stock = next;
  }
}

/// The least orders that meet a product's two floors on service.
struct service_orders {
  double for_service_level = 0;
  double for_fill_rate = 0;
};

inline service_orders orders_for_service(const product& item, const scenarios& history, Eigen::Index index) {
  if (!has_service_floor(item)) {
    return {};
  }
  const Eigen::VectorXd chances = history.probabilities();
  Eigen::VectorXd demand(history.count());
  double largest = 0;
  double mean = 0;
  for (Eigen::Index scenario = 0; scenario < demand.size(); ++scenario) {
    demand[scenario] = chances[scenario] > 0 ? history.demand()(scenario, index) : 0;
    largest = std::max(largest, demand[scenario]);
    mean += chances[scenario] * demand[scenario];
  }
  // Rounding must not force a trace of an order, which would bring a fee or a whole pack with it.
  const auto order_reaching = [&](double stock) {
    return reaches(item.on_hand, stock) ? 0 : order_for(item, stock);
  };
  service_orders least;
  if (const double floor = item.min_service_level; floor > 0) {
    least.for_service_level =
        order_reaching(floor < 1 ? tail_risk_of(demand, chances, floor).value_at_risk : largest);
  }
  if (const double floor = item.min_fill_rate; floor > 0) {
    least.for_fill_rate =
        order_reaching(floor < 1 ? stock_for_shortage(demand, chances, (1 - floor) * mean) : largest);
  }
  return least;
}

/// Makes an order that was computed for a floor a product's `min_order`. It may then exceed `max_order`, but
/// not by rounding alone.
inline void raise_min_order(product& item, double order) {
  item.min_order =
      std::max(item.min_order, reaches(item.max_order, order) ? std::min(order, item.max_order) : order);
}

/// The same model without floors on service or yields, and with the same orders and figures. A floor is a
/// least order. A yield is a change of unit: demand and stock are counted in the ordered units that they
/// take. A model that has neither is not copied.
class restated_model {
 public:
  restated_model(const assortment& shop, const scenarios& history) : given_(&shop), history_(history) {
    bool spoils = false;
    for (std::size_t index = 0; index < shop.products.size(); ++index) {
      if (const product& item = shop.products[index]; has_service_floor(item) || item.yield != 1) {
        spoils = spoils || item.yield != 1;
        restate(index, orders_for_service(item, history, static_cast<Eigen::Index>(index)));
      }
    }
    if (spoils) {
      Eigen::MatrixXd demand(history.count(), history.products());
      const scenarios::matrix_view sellable = history.demand();
      for (Eigen::Index index = 0; const product& item : shop.products) {
        for (Eigen::Index scenario = 0; scenario < history.count(); ++scenario) {
          demand(scenario, index) = sellable(scenario, index) / item.yield;
        }
        ++index;
      }
      history_ = history.with_demand(std::move(demand));
    }
  }

  [[nodiscard]] const assortment& shop() const { return restated_ ? *restated_ : *given_; }
  [[nodiscard]] const scenarios& history() const { return history_; }

 private:
  void restate(std::size_t index, const service_orders& least) {
    if (!restated_) {
      restated_.emplace(*given_);
    }
    product& item = restated_->products[index];
    raise_min_order(item, std::max(least.for_service_level, least.for_fill_rate));
    item.price *= item.yield;
    item.salvage *= item.yield;
    item.shortage_penalty *= item.yield;
    item.on_hand /= item.yield;
    item.min_service_level = item.min_fill_rate = 0;
    item.yield = 1;
  }

  const assortment* given_;
  std::optional<assortment> restated_;
  scenarios history_;
};

}  // namespace newsvendor::detail
