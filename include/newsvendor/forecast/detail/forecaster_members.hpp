#pragma once

// The entry points of the forecaster, and the checks of their input.

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <newsvendor/forecast/detail/shop_model.hpp>
#include <newsvendor/forecast/detail/simulation.hpp>
#include <newsvendor/forecast/forecaster.hpp>
#include <newsvendor/model/errors.hpp>

namespace newsvendor {
namespace detail {

/// The model computes in `float`, which must hold the squares.
inline constexpr double largest_forecast_input = 1e15;

inline void validate_features(const observed_day& day) {
  const auto check = [](double value) {
    require(!(std::abs(value) > largest_forecast_input), "a feature", value,
            "must be at most 1e15 in size, or NaN");
  };
  std::for_each_n(day.features.data(), day.features.size(), check);
  std::for_each_n(day.product_features.data(), day.product_features.size(), check);
}

inline void validate_day(const observed_day& day, const shop_model* model) {
  const Eigen::Index products = model != nullptr ? model->products : day.sales.size();
  require(products > 0, "the number of products", products, "must be at least 1");
  require_shape("a day's sales", day.sales, products, 1);
  if (day.sold_out.size() > 0) {
    require_shape("a day's sold_out", day.sold_out, products, 1);
  }
  const Eigen::Index own_features = model != nullptr ? model->own_features : day.product_features.cols();
  if (own_features > 0 || day.product_features.size() > 0) {
    require_shape("a day's product_features", day.product_features, products, own_features);
  }
  if (model != nullptr) {
    require_shape("a day's features", day.features, std::ssize(model->scalers), 1);
    require(day.date > model->last_date, "the number of days since the last one learnt",
            (day.date - model->last_date).count(), "must be at least 1");
  }
  for (Eigen::Index product = 0; product < products; ++product) {
    if (const double units = day.sales[product]; units < 0 || units > largest_forecast_input) {
      reject("the demand for product " + number_text(product), units, "must lie in [0, 1e15], or be NaN");
    }
  }
  validate_features(day);
}

/// The target's features on the row-th day that it covers. Those that it does not give are NaN.
inline observed_day facts_of(const shop_model& model, const forecast_target& target, Eigen::Index row,
                             Eigen::Index rows) {
  const auto row_of = [&](std::string_view name, const Eigen::MatrixXd& given,
                          Eigen::Index columns) -> Eigen::VectorXd {
    if (given.size() == 0) {
      return Eigen::VectorXd::Constant(columns, std::numeric_limits<double>::quiet_NaN());
    }
    require_shape(name, given, given.rows() == 1 ? 1 : rows, columns);
    return given.row(given.rows() == 1 ? 0 : row);
  };
  const std::vector<Eigen::MatrixXd>& own = target.product_features;
  require(own.empty() || std::ssize(own) == model.own_features, "the number of the target's product features",
          own.size(), "must be 0 or that of the history, " + number_text(model.own_features));
  observed_day facts{.features = row_of("the target's features", target.features, std::ssize(model.scalers))};
  facts.product_features.setConstant(model.products, model.own_features,
                                     std::numeric_limits<double>::quiet_NaN());
  for (Eigen::Index column = 0; const Eigen::MatrixXd& feature : own) {
    facts.product_features.col(column++) = row_of("a product feature of the target", feature, model.products);
  }
  validate_features(facts);
  return facts;
}

inline std::chrono::sys_days next_open_day(const shop_model& model) {
  for (int ahead = 1; ahead < 7 && !model.weekly(); ++ahead) {
    if (const auto date = model.last_date + std::chrono::days{ahead}; model.usually_open(date)) {
      return date;
    }
  }
  return model.last_date + std::chrono::days{7};
}

/// The days of the target on which the shop is usually open; or if there are none, its first.
inline std::vector<covered_day> covered_days(const shop_model& model, const forecast_target& target,
                                             std::chrono::sys_days date) {
  const int step = model.weekly() ? 7 : 1;
  const auto ahead = (date - model.last_date).count();
  require(ahead >= 1 && ahead <= forecast_horizon * step,
          "the number of days from the last of the history to the forecast", ahead,
          "must lie in [1, " + number_text(forecast_horizon * step) + "]");
  require(target.cover_days >= 1 && target.cover_days <= 366, "cover_days", target.cover_days,
          "must lie in [1, 366]");
  require(target.cover_days == 1 || target.cover_days % step == 0, "cover_days", target.cover_days,
          "must be a multiple of 7, as the rows are weekly");
  const int rows = std::max(1, target.cover_days / step);
  const auto is_open = [&](std::chrono::sys_days day) { return model.weekly() || model.usually_open(day); };
  std::size_t between = 0;
  for (auto day = model.last_date + std::chrono::days{step}; day < date; day += std::chrono::days{step}) {
    between += is_open(day) ? 1U : 0U;
  }
  std::vector<covered_day> covered;
  const auto cover = [&](int row) {
    covered.push_back({facts_of(model, target, row, rows), between++});
    covered.back().facts.date = date + std::chrono::days{row * step};
  };
  for (int row = 0; row < rows; ++row) {
    if (is_open(date + std::chrono::days{row * step})) {
      cover(row);
    }
  }
  if (covered.empty()) {
    cover(0);
  }
  return covered;
}

}  // namespace detail

NEWSVENDOR_ENTRY void forecaster::learn(const observed_day& day) {
  detail::validate_day(day, model_.get());
  if (!model_) {
    model_ = std::make_shared<detail::shop_model>(day, options_.recent_days, options_.threads);
  } else if (model_.use_count() > 1) {
    model_ = std::make_shared<detail::shop_model>(*model_);
  }
  model_->learn(day);
}

NEWSVENDOR_ENTRY std::optional<std::chrono::sys_days> forecaster::last_date() const {
  return model_ ? std::optional(model_->last_date) : std::nullopt;
}

NEWSVENDOR_ENTRY demand_forecast forecaster::forecast(const forecast_target& target) const {
  constexpr Eigen::Index enough_days = 28;
  detail::require(model_ != nullptr, "the number of days before the forecast", 0, "must be at least 1");
  const std::chrono::sys_days date = target.date.value_or(detail::next_open_day(*model_));
  const std::vector<detail::covered_day> covered = detail::covered_days(*model_, target, date);
  demand_forecast result = detail::simulation(*model_, covered).run();
  result.date = date;
  result.days_ahead = static_cast<int>((date - model_->last_date).count());
  result.cover_days = target.cover_days;
  result.days_learnt = model_->days_learnt;
  result.too_little_history = result.days_learnt < enough_days;
  return result;
}

}  // namespace newsvendor
