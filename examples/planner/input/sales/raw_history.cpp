#include "planner/input/sales/raw_history.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace planner::reading {

void growing_matrix::resize(std::size_t rows) {
  if (columns() == 0) {
    cells_.resize(static_cast<Eigen::Index>(rows), 0);
  } else {
    cells_.conservativeResize(static_cast<Eigen::Index>(rows), Eigen::NoChange);
  }
}

void growing_matrix::set_columns(std::size_t columns, double value) {
  if (columns != this->columns()) {
    const auto rows = static_cast<Eigen::Index>(rows_);
    day_matrix cells = day_matrix::Constant(rows, static_cast<Eigen::Index>(columns), value);
    const Eigen::Index kept = std::min(cells.cols(), cells_.cols());
    cells.leftCols(kept) = cells_.topLeftCorner(rows, kept);
    cells_ = std::move(cells);
  }
}

void growing_matrix::reorder(std::vector<std::uint32_t> order) {
  const std::size_t kept = order.size();
  if (columns() == 0) {
    rows_ = kept;
    return;
  }
  // With the dropped rows at its end the order is a permutation, whose cycles are followed in place.
  std::vector<bool> is_kept(rows_);
  for (const std::uint32_t row : order) {
    is_kept[row] = true;
  }
  for (std::uint32_t row = 0; row < rows_; ++row) {
    if (!is_kept[row]) {
      order.push_back(row);
    }
  }
  for (std::uint32_t start = 0; start < rows_; ++start) {
    std::uint32_t row = start;
    while (order[row] != start) {
      std::ranges::swap_ranges((*this)[row], (*this)[order[row]]);
      row = std::exchange(order[row], row);
    }
    order[row] = row;
  }
  rows_ = kept;
}

day_matrix growing_matrix::release() {
  resize(std::exchange(rows_, 0));
  return std::move(cells_);
}

raw_history::raw_history(std::size_t products, std::size_t feature_count)
    : demand(products),
      features(feature_count),
      layers(first_feature_layer + feature_count),
      features_differ(feature_count) {}

row_order raw_history::every_row() const {
  row_order order(rows());
  std::iota(order.begin(), order.end(), 0U);
  return order;
}

bool raw_history::has_sales(std::size_t row) const {
  return (facts.empty() || facts[row].has_sales) &&
         (has_sums || std::ranges::any_of(demand[row], [](double cell) { return !std::isnan(cell); }));
}

bool raw_history::add_feature(std::size_t row, std::size_t feature, double value) {
  double& known = features[row][feature];
  const bool agrees = !std::islessgreater(known, value);
  known = std::fmax(known, value);
  features_differ[feature] = features_differ[feature] || !agrees;
  return agrees;
}

std::span<double> raw_history::add_row() {
  std::ranges::fill(features.add_row(), empty_cell);
  std::ranges::fill(weights.add_row(), empty_cell);
  for (growing_matrix& cells : layers) {
    std::ranges::fill(cells.add_row(), empty_cell);
  }
  return demand.add_row();
}

void raw_history::set_products(std::size_t count, double value) {
  demand.set_columns(count, value);
  for (growing_matrix& cells : layers) {
    cells.set_columns(cells.columns() == 0 ? 0 : count, empty_cell);
  }
}

void raw_history::move_columns(const std::vector<std::size_t>& places, std::size_t count, double value) {
  set_products(count, value);
  if (places.size() == count && std::ranges::is_sorted(places)) {
    return;
  }
  std::vector<double> before(places.size());
  const auto move = [&](growing_matrix& cells, double otherwise) {
    for (std::size_t row = 0; row < cells.rows() && cells.columns() > 0; ++row) {
      std::ranges::copy(cells[row].first(places.size()), before.begin());
      std::ranges::fill(cells[row], otherwise);
      for (std::size_t column = 0; column < places.size(); ++column) {
        cells[row][places[column]] = before[column];
      }
    }
  };
  move(demand, value);
  for (growing_matrix& cells : layers) {
    move(cells, empty_cell);
  }
}

void raw_history::add_up(std::size_t into, std::size_t from) {
  std::ranges::transform(demand[into], demand[from], demand[into].begin(), std::plus());
  facts[into].add(facts[from]);
  for (std::size_t feature = 0; feature < features.columns(); ++feature) {
    add_feature(into, feature, features[from][feature]);
  }
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    for (std::size_t product = 0; product < layers[layer].columns(); ++product) {
      add_to_layer(layer, layers[layer][into][product], layers[layer][from][product]);
    }
  }
}

void raw_history::reorder(const row_order& order) {
  if (order.size() == rows() && std::ranges::is_sorted(order)) {
    return;
  }
  for (growing_matrix* const cells : {&demand, &features, &weights}) {
    cells->reorder(order);
  }
  for (growing_matrix& cells : layers) {
    cells.reorder(order);
  }
  const auto pick = [&]<class Value>(std::vector<Value>& values) {
    std::vector<Value> picked(values.empty() ? 0 : order.size());
    for (std::size_t row = 0; row < picked.size(); ++row) {
      picked[row] = values[order[row]];
    }
    values = std::move(picked);
  };
  pick(days);
  pick(lines);
  pick(dates);
  pick(facts);
}

}  // namespace planner::reading
