#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/columns.hpp"

// What the headings of another tool's forecast mean.

namespace planner::reading {

namespace forecast_roles {

constexpr role date{"date", "ds date timestamp datetime time day forecastdate period"};
constexpr role series{
    "product",
    "product productname item itemname uniqueid itemid productid sku seriesid series tsid id name"};
constexpr role point{"point", "yhat predictions prediction pred pointforecast forecast mean"};
/// Chronos names the series here if it forecasts several for one id.
constexpr role target{"product", "targetname"};
/// skforecast's word for a series. Other tools give a number under it.
constexpr role series_level{"product", "level"};
// With a row for each sample or each quantile.
constexpr role sample{"sample", "sample sampleid sampleidx sampleindex samplepath path pathid draw"};
constexpr role level{"quantile", "quantile quantilelevel percentile"};
constexpr role value{"value", "value yhat forecast prediction predictions pred predicted"};
/// The value, under a heading that sales have too.
constexpr role amount{"value", "quantity qty units demand sales y target"};
/// For --map, where a file holds several models.
constexpr role model{"forecast", ""};

}  // namespace forecast_roles

/// A column of quantiles, or of one sample path.
struct outcome_column {
  std::size_t column = 0;
  double key = 0;  ///< The quantile's probability, or the path's number.
};

/// The columns of one model, or of one product, by their keys.
struct outcome_group {
  std::string name{};  ///< "AutoETS" for AutoETS-lo-80; empty for 0.1.
  bool has_paths = false;
  bool has_intervals = false;
  bool lacks_width = false;      ///< Its bounds do not state their probabilities, and have the keys 0 and 1.
  bool is_unmistakable = false;  ///< No product is called as its columns are, such as "q_0.05".
  std::vector<outcome_column> columns{};
};

/// An interval's point forecast is among its columns, as the median.
std::vector<outcome_group> outcome_groups(const std::vector<std::string>& headings);

/// Whether a forecast can have this heading.
bool is_forecast_heading(std::string_view heading);

/// Whether the headings are those of long sales, but for one that makes each row a sample or a quantile.
bool is_long_forecast_header(const std::vector<std::string>& headings);

/// Whether these are the headings of a forecast, and not those of sales of products such as P10 and P11.
bool is_forecast_header(const std::vector<std::string>& headings);

}  // namespace planner::reading
