#include "planner/output/page/forecast_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/core/numbers.hpp"
#include "planner/output/page/chart.hpp"
#include "planner/output/page/html.hpp"
#include "planner/output/parts/forecast.hpp"

namespace planner {
namespace {

/// More charts than this are not looked at.
constexpr std::size_t most_panels = 12;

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
