#pragma once

// The shared sales histories, and the measure by which forecasts of them are judged.

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/history/backtest.hpp>

#include "support/shared_shops.hpp"

namespace support {

/// With `features`, the restaurant has its holidays and weather, and the bakery the seven of its long file.
inline newsvendor::daily_history read_shared_history(const std::string& name, bool features = false) {
  const std::vector<csv_row> days = read_shared_csv("data/" + name + "/demand.csv");
  const std::vector<std::string> weather{"is_holiday", "rain", "sunshine", "temperature"};
  std::map<std::string, Eigen::Index> products;
  for (const auto& [heading, cell] : days.front()) {
    if (heading != "date" && heading != "weekday" && heading != "is_closed" &&
        std::ranges::count(weather, heading) == 0) {
      products.emplace(heading, std::ssize(products));
    }
  }
  Eigen::MatrixXd sales(std::ssize(days), std::ssize(products));
  std::map<std::string, Eigen::Index> rows;
  for (const csv_row& day : days) {
    for (const auto& [product, column] : products) {
      sales(std::ssize(rows), column) = std::stod(day.at(product));
    }
    rows.emplace(day.at("date"), std::ssize(rows));
  }
  newsvendor::daily_history past{.sales = newsvendor::scenarios{std::move(sales)}};
  for (const csv_row& day : days) {
    past.dates.push_back(iso_date(day.at("date")));
  }
  if (features && name == "restaurant") {
    past.features = Eigen::MatrixXd::NullaryExpr(
        std::ssize(days), std::ssize(weather), [&](Eigen::Index row, Eigen::Index column) {
          return std::stod(days[static_cast<std::size_t>(row)].at(weather[static_cast<std::size_t>(column)]));
        });
  } else if (features) {
    const std::vector<csv_row> cells = read_shared_csv("data/" + name + "/long.csv");
    for (const char* const feature : {"school_holiday", "holiday", "holiday_soon", "rain", "temperature",
                                      "promotion", "promotion_last_week"}) {
      Eigen::MatrixXd& values = past.product_features.emplace_back(
          Eigen::MatrixXd::Constant(std::ssize(days), std::ssize(products), NAN));
      for (const csv_row& cell : cells) {
        values(rows.at(cell.at("date")), products.at(cell.at("product"))) = std::stod(cell.at(feature));
      }
    }
  }
  return past;
}

/// Backtests the forecast's orders for the most profit, at a price of 1 and without limits.
inline newsvendor::backtest_result backtest_at_cost(double cost, const newsvendor::daily_history& past,
                                                    newsvendor::backtest_options test) {
  test.weighting.skip_closed_days = true;
  test.forecast = true;
  const newsvendor::assortment shop{.products = std::vector(static_cast<std::size_t>(past.sales.products()),
                                                            newsvendor::product{.price = 1, .cost = cost})};
  return newsvendor::backtest(shop, past, newsvendor::max_expected_profit{}, test);
}

/// Over the costs 0.5, 0.25 and 0.1.
struct forecast_measure {
  double cost = 0;  ///< The sum of the mean total costs.
  double classical_cost = 0;
  double least_breach_rate = 1;
  double greatest_breach_rate = 0;

  forecast_measure(const newsvendor::daily_history& past, const newsvendor::backtest_options& test) {
    for (const double unit_cost : {0.5, 0.25, 0.1}) {
      const newsvendor::backtest_result result = backtest_at_cost(unit_cost, past, test);
      cost += result.chosen.mean_total_cost;
      classical_cost += result.classical.mean_total_cost;
      least_breach_rate = std::min(least_breach_rate, result.chosen.breach_rate);
      greatest_breach_rate = std::max(greatest_breach_rate, result.chosen.breach_rate);
    }
  }
};

}  // namespace support
