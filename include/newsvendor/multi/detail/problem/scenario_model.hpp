#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/matrix_passes.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/problem/curve_builder.hpp>
#include <newsvendor/multi/detail/problem/demand_curve.hpp>
#include <newsvendor/multi/scenarios.hpp>

// Inside the solver, demand is counted net of the stock on hand, so that a product's stock is its order.

namespace newsvendor::detail {

inline loss_slopes<double> slopes_in_order(const product& item, loss kind) {
  loss_slopes<double> slopes = slopes_of(item, kind);
  slopes.credit += slopes.margin * item.on_hand;
  return slopes;
}

inline Eigen::ArrayXd stock_on_hand(const assortment& shop) {
  Eigen::ArrayXd stock(shop.products.size());
  std::ranges::transform(shop.products, stock.begin(), &product::on_hand);
  return stock;
}

struct product_model {
  loss_slopes<double> net;   ///< Of the net loss, whose mean is the expected profit negated.
  loss_slopes<double> risk;  ///< Of the loss that the risk is taken of.
  demand_curve demand;       ///< Over all scenarios, by probability.
  demand_curve settled;      ///< Over the settled scenarios, by capacity.
  double largest = 0;        ///< No demand is above this.
  double scale = 0;          ///< The mean gross demand, or the stock on hand: the product's own unit.
  double spread = 0;         ///< How fast the quantiles of demand rise, around the median.

  /// Sets the figures that follow from the curves.
  void summarise(double on_hand) {
    largest = std::max(demand.largest(), settled.largest());
    scale = std::max(demand.moment() + on_hand, on_hand);
    spread = 2 * (demand.quantile(0.75) - demand.quantile(0.25));
  }
};

/// All that the solver knows of demand. The risk depends on the open scenarios, which are listed one by one,
/// and on any that are settled: taken to lie in the tail, and known only by their curves.
struct scenario_model {
  std::vector<product_model> products;
  const double* open = nullptr;  ///< Stored by column.
  Eigen::Index open_stride = 0;
  Eigen::VectorXd capacity;  ///< Of each open scenario.
  double settled_capacity = 0;
  std::optional<double> threshold;  ///< As in `risk_measure`.
  /// Whether every open demand is a corner of its product's curve, and none is settled.
  bool exact = true;
  /// Of an exact model's scenarios; empty if they are equally likely. Thinned curves point into them.
  std::shared_ptr<const Eigen::VectorXd> probabilities = std::make_shared<const Eigen::VectorXd>();
  std::shared_ptr<const Eigen::MatrixXd> storage;  ///< Set unless `open` points into the caller's matrix.
  workers team;

  [[nodiscard]] Eigen::Index size() const { return static_cast<Eigen::Index>(products.size()); }
  [[nodiscard]] const product_model& operator[](Eigen::Index index) const {
    return products[static_cast<std::size_t>(index)];
  }
  [[nodiscard]] demand_matrix matrix() const { return {open, capacity.size(), size(), {open_stride, 1}}; }
  [[nodiscard]] demand_column column(Eigen::Index index) const {
    return {open + index * open_stride, capacity.size()};
  }
  /// The weight that the open scenarios share.
  [[nodiscard]] double open_weight() const { return 1 - settled_capacity; }

  void keep(Eigen::MatrixXd demand) {
    storage = std::make_shared<const Eigen::MatrixXd>(std::move(demand));
    open = storage->data();
    open_stride = storage->rows();
  }
};

/// A model with its prices, and no demand yet.
inline scenario_model priced_model(const assortment& shop, const risk_measure& risk, const workers& team) {
  scenario_model model;
  model.threshold = risk.threshold;
  model.team = team;
  model.products.resize(shop.products.size());
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    model.products[index].net = slopes_in_order(shop.products[index], loss::net_loss);
    model.products[index].risk = slopes_in_order(shop.products[index], risk.loss);
  }
  return model;
}

inline std::vector<Eigen::Index> possible_scenarios(const scenarios& history) {
  std::vector<Eigen::Index> rows;
  rows.reserve(static_cast<std::size_t>(history.count()));
  for (Eigen::Index row = 0; row < history.count(); ++row) {
    if (!history.weighted() || history.probability(row) > 0) {
      rows.push_back(row);
    }
  }
  return rows;
}

/// The model in which every scenario of positive weight is open. It may point into the history's matrix.
inline scenario_model exact_model(const assortment& shop, const scenarios& history, const risk_measure& risk,
                                  const workers& team, bool may_thin = true) {
  scenario_model model = priced_model(shop, risk, team);
  const demand_matrix demand = history.demand();
  const Eigen::ArrayXd on_hand = stock_on_hand(shop);
  const std::vector<Eigen::Index> rows = possible_scenarios(history);
  if (has_contiguous_columns(demand) && std::ssize(rows) == history.count() && (on_hand == 0).all()) {
    model.open = demand.data();
    model.open_stride = demand.outerStride();
  } else {
    model.keep(gather_rows(demand, rows, on_hand, team));
  }
  if (history.weighted()) {
    model.probabilities = std::make_shared<const Eigen::VectorXd>(history.probabilities()(rows));
    model.capacity = model.probabilities->unaryExpr([&](double chance) { return risk.capacity(chance); });
  } else {
    model.capacity.setConstant(history.count(), risk.capacity(history.probability(0)));
  }

  constexpr Eigen::Index least_cells_to_thin = 1 << 18;  // Whole curves are quicker, and here take 6 MB.
  constexpr Eigen::Index sorting_cost = 16;
  constexpr Eigen::Index most_in_block = 64;  // They share a builder's buffers.
  const Eigen::Index cost = sorting_cost * std::ssize(rows);
  const Eigen::Index block_size = std::clamp<Eigen::Index>(model.size() / 8, 1, most_in_block);
  team.for_blocks(model.size(), block_size, cost, [&](const block& part) {
    curve_builder builder;
    for (Eigen::Index index = part.first; index < part.end(); ++index) {
      product_model& item = model.products[static_cast<std::size_t>(index)];
      item.demand = builder.build(model.column(index), *model.probabilities,
                                  may_thin && model.matrix().size() >= least_cells_to_thin);
      item.summarise(on_hand[index]);
    }
  });
  return model;
}

}  // namespace newsvendor::detail
