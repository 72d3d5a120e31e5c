// The forecaster's reasons, and how sure it is.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planner/output/topics.hpp"

namespace planner {
namespace {

/// A factor that is nearer to 1 prints as no change.
constexpr double least_visible_effect = 0.005;

/// More charts than this are not looked at.
constexpr std::size_t most_panels = 12;

std::string effect_text(double factor) {
  return std::abs(factor - 1) < least_visible_effect ? "" : fmt::format("{:+.0f}%", 100 * (factor - 1));
}

/// The products with the most money in doubt, the most first: the spread of demand times the price.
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

/// Each product's level, and every factor that moves any of them.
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

std::string band_chart(const plan_answer& answer, std::size_t index) {
  const forecast_used& used = *answer.about.forecast;
  const nv::forecast_band& band = used.demand.recent;
  const auto product = static_cast<Eigen::Index>(index);
  const bool shows_plan = used.demand.cover_days == 1;  // A sum over days would be on another scale.
  std::vector<std::string> days;
  std::ranges::transform(band.dates, std::back_inserter(days), date_text);
  days.push_back(date_text(used.demand.date));

  std::vector<chart_point> low;
  std::vector<chart_point> mean;
  std::vector<chart_point> high;
  double highest = shows_plan ? used.demand.mean[product] : 0;
  for (Eigen::Index row = 0; row < band.mean.rows(); ++row) {
    const double x = static_cast<double>(row) + 0.5;
    if (std::isfinite(band.mean(row, product))) {
      low.push_back({x, band.low(row, product)});
      mean.push_back({x, band.mean(row, product)});
      high.push_back({x, band.high(row, product)});
    }
    highest = std::fmax(highest, std::fmax(band.high(row, product), used.recent_sales(row, product)));
  }
  const std::string& name = answer.shop.names[index];
  chart picture(day_axis(days), axis_around({0, highest > 0 ? highest : 1}, name, 4));
  picture.add_area(low, high, "range");
  picture.add_line(mean, "frontier");
  for (Eigen::Index row = 0; row < band.mean.rows(); ++row) {
    const double sales = used.recent_sales(row, product);
    const bool sold_out = used.recently_sold_out(row, product);
    if (std::isfinite(sales)) {
      picture.add_dot({static_cast<double>(row) + 0.5, sales}, sold_out ? "tail sold" : "sale",
                      fmt::format("{}: {}{}", days[static_cast<std::size_t>(row)], amount_text(sales),
                                  sold_out ? ", sold out" : ""));
    }
  }
  if (shows_plan) {
    picture.add_dot(
        {static_cast<double>(days.size()) - 0.5, used.demand.mean[product]}, "chosen large",
        fmt::format("{}: forecast {}, order {}", days.back(), amount_text(used.demand.mean[product]),
                    amount_text(answer.chosen->orders[product])));
  }
  return picture.html(name + ": recent sales against the forecast's band", "low");
}

std::string band_section(const plan_answer& answer, std::vector<std::size_t> products) {
  const forecast_used& used = *answer.about.forecast;
  if (used.demand.recent.dates.empty()) {
    return {};
  }
  const bool all = products.size() == answer.shop.products.size();
  if (all) {
    std::ranges::sort(products);
  }
  std::string panels;
  for (const std::size_t index : products) {
    panels += band_chart(answer, index);
  }
  std::vector<legend_entry> legend{
      {"sale", "Sales"}, {"frontier", "Forecast"}, {"range", "Where 9 days in 10 should fall"}};
  if (used.sell_outs > 0) {
    legend.insert(legend.begin() + 1, {"tail", "Sold out: demand was at least this"});
  }
  if (used.demand.cover_days == 1) {
    legend.push_back({"chosen", "Forecast for " + date_text(used.demand.date)});
  }
  return html_section("Recent sales against the forecast",
                      html_paragraph(fmt::format("Each day's forecast was made from the days before it.{}",
                                                 all ? "" : " These are the products most in doubt.")) +
                          html_legend(legend) + "<div class=\"panels\">" + panels + "</div>\n",
                      "wide");
}

}  // namespace

std::string forecast_text(const forecast_used& forecast, const std::vector<std::string>& names) {
  return '\n' + aligned(reasons_table(forecast, names)) + '\n' + paragraph(reasons_sentence(forecast));
}

std::string forecast_sections(const plan_answer& answer) {
  if (!answer.about.forecast) {
    return {};
  }
  const forecast_used& used = *answer.about.forecast;
  const std::vector<std::size_t> doubtful = most_in_doubt(used, answer.shop.products, most_panels);
  return band_section(answer, doubtful) +
         html_section("Why this forecast",
                      html_paragraph(reasons_sentence(used)) +
                          html_table(reasons_table(used, answer.shop.names), {}, table_budget)) +
         html_section(
             "Most in doubt",
             html_paragraph(
                 "\"Give or take\" is the standard deviation of demand, and \"sales in doubt\" is that at "
                 "the product's price. What you know and the history does not, counts most here.") +
                 html_table(doubt_table(answer, doubtful)));
}

}  // namespace planner
