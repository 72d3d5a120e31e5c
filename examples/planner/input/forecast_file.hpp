#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include <newsvendor/demand/quantile_forecast.hpp>

#include "planner/input/history.hpp"
#include "planner/input/spec.hpp"

// The forecasts that other tools write, such as Prophet, statsforecast, GluonTS and Chronos.

namespace planner {

struct forecast_request {
  std::optional<std::chrono::sys_days> for_date{};  ///< Needed if the file holds more days than are covered.
  int cover_days = 1;
  /// The probability between bounds whose headings do not state it, such as Prophet's. In (0, 1).
  std::optional<double> interval_width{};
  bool every_product = false;  ///< Without names, all series are read.
};

/// Either quantiles or sample paths. Demand below zero is 0 in both.
struct given_forecast {
  std::string layout{};                         ///< Such as "3 quantiles" or "200 sample paths".
  std::optional<std::chrono::sys_days> date{};  ///< The first day that is covered, if it is known.
  std::vector<demand_spec> marginals{};         ///< Empty, or a distribution for each product.
  day_matrix paths{};  ///< Empty, or a row for each path and a column for each product, summed over the days.
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
  std::vector<std::string> products{};  ///< The only one is "" if the file does not name it.
  /// The points that each of the `marginals` goes through.
  std::vector<std::vector<newsvendor::quantile_forecast::point>> quantiles{};
};

/// Whether the file's header is that of a forecast. False for a pipe, and for what cannot be read.
bool is_forecast_file(const source& file, const read_options& options = {});

/// The forecast of the named products, in their order. Without names, the file must hold a single series.
/// Throws `input_error`.
given_forecast read_forecast(const source& file, const std::vector<std::string>& products,
                             const forecast_request& request = {}, const read_options& options = {});

}  // namespace planner
