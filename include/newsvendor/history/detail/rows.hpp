#pragma once

// Copies of some rows of a history.

#include <Eigen/Core>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>

#include <newsvendor/forecast/daily_history.hpp>
#include <newsvendor/history/weights.hpp>

namespace newsvendor::detail {

inline day_list rows_from(Eigen::Index first, Eigen::Index count) {
  day_list rows(static_cast<std::size_t>(count));
  std::iota(rows.begin(), rows.end(), first);
  return rows;
}

/// An empty matrix stays empty.
template <dense_matrix Matrix>
typename Matrix::PlainObject rows_of(const Matrix& matrix, const day_list& rows) {
  using plain = typename Matrix::PlainObject;
  return matrix.size() > 0 ? plain(matrix(std::span(rows), Eigen::indexing::all)) : plain();
}

/// These sales, under the weights, dates and shop-wide features of those rows.
inline daily_history history_with(Eigen::MatrixXd sales, const daily_history& past, const day_list& rows) {
  daily_history part{.sales = past.sales.weighted()
                                  ? scenarios{std::move(sales), past.sales.probabilities()(std::span(rows))}
                                  : scenarios{std::move(sales)},
                     .features = rows_of(past.features, rows)};
  for (std::size_t row = 0; row < rows.size() && !past.dates.empty(); ++row) {
    part.dates.push_back(date_of(past, rows[row]));
  }
  return part;
}

inline daily_history history_of(const daily_history& past, const day_list& rows) {
  daily_history part = history_with(rows_of(past.sales.demand(), rows), past, rows);
  for (const Eigen::MatrixXd& feature : past.product_features) {
    part.product_features.push_back(rows_of(feature, rows));
  }
  part.sold_out = rows_of(past.sold_out, rows);
  part.delivered = rows_of(past.delivered, rows);
  return part;
}

}  // namespace newsvendor::detail
