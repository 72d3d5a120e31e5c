#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/detail/relaxation/lagrangian_bound.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// What a change in each multiplier does to the slope of one product's term, times the square root of how far
/// its order gives way to that slope. The entries are for the limits, the floor if any, and the groups.
inline void write_sensitivities(const search_state& state, const product_lagrangian::response_range& range,
                                Eigen::Index index, Eigen::Ref<Eigen::VectorXd> column) {
  const product_model& item = (*state.model)[index];
  const double root = std::sqrt(range.flexibility);
  column.setZero();
  for (Eigen::SparseMatrix<double>::InnerIterator use(state.space->uses, index); use; ++use) {
    column[use.row()] = root * use.value();
  }
  Eigen::Index row = state.space->limits();
  if (state.aim.profit_floor) {
    column[row++] =
        root * item.demand.loss_slope(item.net, item.demand.at(range.from), item.demand.at(range.to));
  }
  const demand_column demand = state.model->column(index);
  const double steepness = 1 / (range.to - range.from);
  for (const scenario_group& group : state.groups.all()) {
    double share = 0;
    for (const group_member& member : state.groups.members(group)) {
      share += member.share * std::min(std::max((range.to - demand[member.scenario]) * steepness, 0.0), 1.0);
    }
    column[row++] = root * (item.risk.kink() * share - item.risk.underage);
  }
}

/// The curvature of the least value of the Lagrangian in its multipliers. For one product that is a
/// staircase's, but over many the steps average out. `window` is the share of each slope's range that it is
/// taken over.
inline Eigen::MatrixXd dual_curvature(const search_state& state, Eigen::Index size, double window) {
  constexpr Eigen::Index partial_sums = 16;
  constexpr Eigen::Index batch = 128;  // Products in one rank update.
  const scenario_model& model = *state.model;
  const Eigen::Index share = block_count(model.size(), partial_sums);
  std::vector<Eigen::MatrixXd> sums(static_cast<std::size_t>(block_count(model.size(), share)));
  model.team.for_blocks(model.size(), share, size * size + model.capacity.size(), [&](const block& part) {
    Eigen::MatrixXd& sum = sums[static_cast<std::size_t>(part.number)];
    sum.setZero(size, size);
    Eigen::MatrixXd columns(size, batch);
    product_lagrangian term(model, *state.space, state.duals);
    for (Eigen::Index index = part.first; index < part.end();) {
      Eigen::Index filled = 0;
      for (; filled < batch && index < part.end(); ++index) {
        term.select(index);
        if (const auto range = term.responses_within(state.point.orders[index], window);
            range.to > range.from) {
          write_sensitivities(state, range, index, columns.col(filled++));
        }
      }
      if (filled > 0) {
        sum.selfadjointView<Eigen::Lower>().rankUpdate(columns.leftCols(filled));
      }
    }
  });
  Eigen::MatrixXd total = Eigen::MatrixXd::Zero(size, size);
  for (const Eigen::MatrixXd& sum : sums) {
    total += sum;
  }
  return total.selfadjointView<Eigen::Lower>();
}

}  // namespace newsvendor::detail
