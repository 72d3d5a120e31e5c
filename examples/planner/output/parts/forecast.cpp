#include "planner/output/parts/forecast.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planner/core/numbers.hpp"

namespace planner {
namespace {

/// A factor that is nearer to 1 prints as no change.
constexpr double least_visible_effect = 0.005;

std::string effect_text(double factor) {
  return std::abs(factor - 1) < least_visible_effect ? "" : fmt::format("{:+.0f}%", 100 * (factor - 1));
}

}  // namespace

std::vector<std::size_t> most_in_doubt(const forecast_used& forecast,
                                       const std::vector<nv::product>& products, std::size_t count) {
  std::vector<std::size_t> ranked(products.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::ranges::stable_sort(ranked, std::greater{}, [&](std::size_t index) {
    return forecast.demand.spread[static_cast<Eigen::Index>(index)] * products[index].price;
  });
  ranked.resize(std::min(count, ranked.size()));
  return ranked;
}

table doubt_table(const plan_answer& answer, const std::vector<std::size_t>& products) {
  const nv::demand_forecast& demand = answer.about.forecast->demand;
  const number_format figure;
  table figures{.header = {"Product", "Sales in doubt", "Forecast", "Give or take", "Order"}};
  for (const std::size_t index : products) {
    const auto product = static_cast<Eigen::Index>(index);
    figures.rows.push_back({answer.shop.names[index],
                            figure(demand.spread[product] * answer.shop.products[index].price),
                            figure(demand.mean[product]), figure(demand.spread[product]),
                            amount_text(answer.chosen->orders[product])});
  }
  return figures;
}

table reasons_table(const forecast_used& forecast, const std::vector<std::string>& names) {
  const nv::forecast_reasons& reasons = forecast.demand.reasons;
  table figures;
  const auto add = [&](std::string heading, const Eigen::VectorXd& values, const auto& format) {
    figures.add_column(std::move(heading), names.size(),
                       [&](std::size_t index) { return format(values[static_cast<Eigen::Index>(index)]); });
  };
  figures.add_column("Product", names.size(), [&](std::size_t index) { return names[index]; });
  add("Forecast", forecast.demand.mean, number_format());
  add("Level", reasons.level, number_format());
  const auto add_factor = [&](std::string heading, const Eigen::VectorXd& factors) {
    if (((factors.array() - 1).abs() >= least_visible_effect).any()) {
      add(std::move(heading), factors, effect_text);
    }
  };
  add_factor("Weekday", reasons.weekday);
  add_factor("Season", reasons.season);
  add_factor("Holiday", reasons.holiday);
  for (Eigen::Index column = 0; const std::string& name : forecast.features) {
    add_factor(name, reasons.features.col(column++));
  }
  add_factor("Recent days", reasons.momentum);
  add_factor("Off sale", reasons.presence);
  return figures;
}

std::string reasons_sentence(const forecast_used& forecast) {
  return fmt::format(
      "The level is the demand of an ordinary day at present, and each column after it moves that for {}. "
      "The forecast is the average of the scenarios{}, which also carry past errors.",
      date_text(forecast.demand.date), forecast.demand.cover_days > 1 ? " for the whole run of days" : "");
}

}  // namespace planner
