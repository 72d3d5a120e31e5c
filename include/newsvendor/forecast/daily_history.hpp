#pragma once

#include <Eigen/Core>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor {

/// What a shop sold, a row for each day, oldest first.
///
///     const nv::daily_history past{.sales = nv::scenarios{matrix}, .dates = dates};
///
/// To a forecaster, a NaN in any of the matrices is a cell that is not known.
struct daily_history {
  scenarios sales;                             ///< Its weights, if any, multiply those of a `day_weighting`.
  std::vector<std::chrono::sys_days> dates{};  ///< Empty, or one for each day, rising.
  Eigen::MatrixXd features{};  ///< Empty, or a row for each day and a column for each fact known in advance.
  /// Facts that differ by product, such as promotions: a matrix for each, shaped as `sales`.
  std::vector<Eigen::MatrixXd> product_features{};
  /// Empty, or shaped as `sales`: true where stock ran out, so that demand was at least the sales.
  Eigen::ArrayXX<bool> sold_out{};
  /// Empty, or shaped as `sales`: what the shop had to sell. Sales that reach it are sold out.
  Eigen::MatrixXd delivered{};
};

/// One row of a `daily_history`.
struct observed_day {
  std::chrono::sys_days date{};
  Eigen::VectorXd sales{};             ///< NaN where not known.
  Eigen::ArrayX<bool> sold_out{};      ///< Empty, or one for each product.
  Eigen::VectorXd features{};          ///< NaN where not known.
  Eigen::MatrixXd product_features{};  ///< A row for each product, and a column for each feature.
};

namespace detail {

template <dense_matrix Matrix>
void require_shape(std::string_view name, const Matrix& matrix, Eigen::Index rows, Eigen::Index columns) {
  if (matrix.rows() != rows || matrix.cols() != columns) {
    throw invalid_argument("the shape of " + std::string(name),
                           number_text(matrix.rows()) + " by " + number_text(matrix.cols()),
                           "must be " + number_text(rows) + " by " + number_text(columns));
  }
}

/// A cell that is not known is no sale.
inline bool nothing_sold(const scenarios& sales, Eigen::Index row) {
  const scenarios::matrix_view units = sales.demand();
  return (units.row(row).array() == 0 || units.row(row).array().isNaN()).all();
}

/// Undated rows are consecutive days.
inline Eigen::Index day_number(const daily_history& past, Eigen::Index row) {
  return past.dates.empty() ? row : past.dates[static_cast<std::size_t>(row)].time_since_epoch().count();
}

inline observed_day day_at(const daily_history& past, Eigen::Index row) {
  observed_day day{.date = past.dates[static_cast<std::size_t>(row)], .sales = past.sales.demand().row(row)};
  day.sold_out.setConstant(day.sales.size(), false);
  if (past.sold_out.size() > 0) {
    day.sold_out = past.sold_out.row(row);
  }
  if (past.delivered.size() > 0) {
    day.sold_out = day.sold_out || day.sales.array() >= past.delivered.row(row).transpose().array();
  }
  if (past.features.size() > 0) {
    day.features = past.features.row(row);
  }
  day.product_features.resize(day.sales.size(), std::ssize(past.product_features));
  for (Eigen::Index column = 0; const Eigen::MatrixXd& feature : past.product_features) {
    day.product_features.col(column++) = feature.row(row);
  }
  return day;
}

inline void validate_shapes(const daily_history& past) {
  const Eigen::Index days = past.sales.count();
  const std::string one_a_day = "must be 0 or the number of days, " + number_text(days);
  require(past.dates.empty() || std::ssize(past.dates) == days, "the number of dates", past.dates.size(),
          one_a_day);
  require(past.features.size() == 0 || past.features.rows() == days, "the number of rows of features",
          past.features.rows(), one_a_day);
  for (std::size_t day = 1; day < past.dates.size(); ++day) {
    if (past.dates[day] <= past.dates[day - 1]) {
      reject("the number of days from row " + number_text(day - 1) + " to the next",
             (past.dates[day] - past.dates[day - 1]).count(), "must be at least 1");
    }
  }
  for (const Eigen::MatrixXd& feature : past.product_features) {
    require_shape("a product feature", feature, days, past.sales.products());
  }
  if (past.sold_out.size() > 0) {
    require_shape("sold_out", past.sold_out, days, past.sales.products());
  }
  if (past.delivered.size() > 0) {
    require_shape("delivered", past.delivered, days, past.sales.products());
    for (const double units : past.delivered.reshaped()) {
      require_non_negative("a delivery", std::isnan(units) ? 0 : units);
    }
  }
}

}  // namespace detail

/// The days that a row stands for: 7 if there are several rows and all lie whole weeks apart, and else 1.
inline int days_per_row(const daily_history& past) {
  bool weekly = past.sales.count() > 1;
  for (Eigen::Index row = 1; weekly && row < past.sales.count(); ++row) {
    weekly = (detail::day_number(past, row) - detail::day_number(past, 0)) % 7 == 0;
  }
  return weekly ? 7 : 1;
}

/// Throws `invalid_argument` unless the other members fit the days, and the shop's features are finite. It
/// does not read the sales.
inline void validate(const daily_history& past) {
  detail::validate_shapes(past);
  for (const double value : past.features.reshaped()) {
    detail::require_finite("a feature", value);
  }
}

}  // namespace newsvendor
