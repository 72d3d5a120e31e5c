#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/parallel.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>

namespace newsvendor::detail {

/// Whether all the values are finite and at least 0. A sum keeps the NaN that a minimum may drop.
[[gnu::flatten]] inline bool is_valid_demand(const Eigen::Map<const Eigen::ArrayXd>& values) {
  return (values.abs() - values).sum() == 0;
}

/// Throws what `validate` throws, but passes a valid matrix at the speed of memory.
inline void check_demand(const scenarios& history, const workers& team) {
  const scenarios::matrix_view demand = history.demand();
  const bool by_column = demand.innerStride() == 1;
  if (!by_column && demand.outerStride() != 1) {
    validate(history);
    return;
  }
  const Eigen::Index lines = by_column ? demand.cols() : demand.rows();
  const Eigen::Index length = by_column ? demand.rows() : demand.cols();
  const Eigen::Index stride = by_column ? demand.outerStride() : demand.innerStride();
  team.for_blocks(lines, length, [&](const block& part) {
    for (Eigen::Index line = part.first; line < part.end(); ++line) {
      if (!is_valid_demand(Eigen::Map<const Eigen::ArrayXd>(demand.data() + line * stride, length))) {
        validate(history);
      }
    }
  });
}

/// Refuses rules that would force orders too large to compute with.
inline void require_computable_orders(const assortment& shop) {
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    const product& item = shop.products[index];
    for (const auto& [name, value] : {std::pair{"min_order", item.min_order},
                                      {"min_if_ordered", item.min_if_ordered},
                                      {"fixed_cost", item.fixed_cost}}) {
      if (value > largest_sum) {
        reject(name + (" of " + product_label(shop, index)), value, "must be at most 1e150");
      }
    }
  }
  for (const supplier& source : shop.suppliers) {
    for (const auto& [name, value] : {std::pair{"delivery_fee", source.delivery_fee},
                                      {"min_value", source.min_value},
                                      {"free_from", is_finite(source.free_from) ? source.free_from : 0}}) {
      if (value > largest_sum) {
        reject(name + (" of supplier \"" + source.name + '"'), value, "must be at most 1e150");
      }
    }
  }
  for (const limit& rule : shop.limits) {
    const bool forces =
        rule.relation == relation::equal || (rule.relation == relation::at_least) == (rule.bound > 0);
    if (forces && std::abs(rule.bound) > largest_sum) {
      reject("bound of limit \"" + rule.name + '"', rule.bound, "must be at most 1e150 in size");
    }
  }
}

/// `most_lost` is the most that the products' mismatches can add to an objective.
inline void require_computable_money(double most_lost) {
  require(most_lost <= largest_sum, "the money at stake (prices times demand, times lambda)", most_lost,
          "must be at most 1e150");
}

/// The same from the data, for a route that does not go over them anyway.
inline void require_computable_money(const assortment& shop, const scenarios& history, const goal& aim) {
  double most_lost = 0;
  for (Eigen::Index index = 0; const product& item : shop.products) {
    double largest = item.on_hand;
    for (Eigen::Index scenario = 0; scenario < history.count(); ++scenario) {
      largest = std::max(largest, history.probability(scenario) > 0 ? history.demand()(scenario, index) : 0);
    }
    most_lost += slopes_of(item, loss::net_loss).kink() * largest;
    ++index;
  }
  require_computable_money((aim.profit_weight + aim.risk_weight) * most_lost);
}

/// The rules for any use of a model.
inline void validate_data(const assortment& shop, const scenarios& history, const workers& team) {
  validate(shop);
  require_column_for_each_product(history, shop.products.size());
  check_demand(history, team);
}

template <plan_objective Objective>
void validate_model(const assortment& shop, const scenarios& history, const Objective& objective) {
  validate(objective);
  validate_data(shop, history, workers{1});
}

/// The rules for solving one, by either route.
inline void validate_request(const assortment& shop, const scenarios& history, const solve_options& options) {
  validate(options);
  validate_data(shop, history, workers{options.threads});
  require_computable_orders(shop);
}

}  // namespace newsvendor::detail
