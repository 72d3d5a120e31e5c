#pragma once

#include <Eigen/Core>
#include <algorithm>

#include <newsvendor/multi/detail/problem/feasible_set.hpp>
#include <newsvendor/multi/detail/problem/scenario_model.hpp>

namespace newsvendor::detail {

/// The classical orders (3), drawn towards the least orders as far as the limits need. For the usual limits
/// that is a plan already, which an early stop can return.
inline Eigen::VectorXd starting_orders(const scenario_model& model, const feasible_set& space) {
  constexpr double ratio_noise =
      1e-12;  // A ratio that meets a step of the distribution takes the lower order.
  Eigen::VectorXd classical(model.size());
  for (Eigen::Index index = 0; index < model.size(); ++index) {
    const product_model& item = model[index];
    classical[index] =
        item.net.underage > 0
            ? std::min(item.demand.quantile(item.net.critical_ratio() * (1 - ratio_noise)), item.largest)
            : 0;
  }
  classical = space.clamp(classical);
  const Eigen::VectorXd least_use = space.uses * space.lower;
  const Eigen::VectorXd classical_use = space.uses * classical;
  Eigen::VectorXd orders = classical;
  for (Eigen::Index index = 0; index < model.size(); ++index) {
    double share = 1;
    for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index); use; ++use) {
      const double room = space.most_use[use.row()] - least_use[use.row()];
      const double wanted = classical_use[use.row()] - least_use[use.row()];
      share = use.value() > 0 && room >= 0 && wanted > room ? std::min(share, room / wanted) : share;
    }
    if (share < 1) {
      orders[index] = space.lower[index] + share * (classical[index] - space.lower[index]);
    }
  }
  return orders;
}

/// The nearest orders that are within their bounds, and not so large as to be of no use.
inline Eigen::VectorXd useful_orders(const scenario_model& model, const feasible_set& space,
                                     Eigen::VectorXd orders) {
  for (Eigen::Index index = 0; index < model.size(); ++index) {
    orders[index] = space.snap(index, std::clamp(orders[index], space.lower[index],
                                                 space.useful_upper(index, model[index].largest)));
  }
  return orders;
}

}  // namespace newsvendor::detail
