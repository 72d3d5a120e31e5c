#include "paper/figures.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

#include "paper/contours.hpp"
#include "paper/experiments.hpp"

namespace paper {
namespace {

/// A panel whose vertical axis fits its content.
panel fitted(std::string title, axis x, std::string y_title, std::vector<series> content) {
  axis y = axis_around(std::move(y_title), content, &point::y);
  return {.title = std::move(title), .x = std::move(x), .y = std::move(y), .series = std::move(content)};
}

series level_line(double level, const axis& x, const char* shade) {
  return {.colour = shade, .mark = mark::dashes, .points = {{x.min, level}, {x.max, level}}};
}

// ---- Figure 1

/// Where a contour crosses the diagonal along which the labels stand.
std::optional<point> label_spot(const std::vector<point>& line) {
  const auto distance = [](point at) { return at.x > 20 && at.x < 95 ? std::abs(at.y - (at.x - 12)) : 100; };
  const auto nearest = std::ranges::min_element(line, {}, distance);
  return nearest != line.end() && distance(*nearest) < 2 ? std::optional(*nearest) : std::nullopt;
}

panel risk_map(std::string title, double risks::*measure) {
  constexpr int steps = 50;
  const double spacing = two_product_range / steps;
  const Eigen::MatrixXd heights = Eigen::MatrixXd::NullaryExpr(steps + 1, steps + 1, [&](auto i, auto j) {
    return two_product_risks(spacing * Eigen::Vector2d(static_cast<double>(i), static_cast<double>(j))).*
           measure;
  });
  panel map{.title = std::move(title),
            .x = {.title = "order of product 1", .max = two_product_range},
            .y = {.title = "order of product 2", .max = two_product_range}};
  for (const double level : round_numbers(heights.minCoeff(), heights.maxCoeff(), 9)) {
    const std::vector<point> line = contour(heights, spacing, level);
    map.series.push_back({.colour = colour::blue, .mark = mark::segments, .points = line});
    if (const std::optional<point> spot = label_spot(line)) {
      map.notes.push_back(
          {.at = {spot->x, spot->y - 4}, .text = number_label(level), .colour = colour::blue});
    }
  }
  const point from{along_the_cut(0).x(), along_the_cut(0).y()};
  const point to{along_the_cut(1).x(), along_the_cut(1).y()};
  map.series.push_back({.colour = colour::red, .points = {from, to}});
  map.notes.push_back({.at = from, .text = "A", .colour = colour::red});
  map.notes.push_back({.at = to, .text = "B", .colour = colour::red});
  return map;
}

panel risk_cut(std::string title, std::string name, double risks::*measure) {
  constexpr int steps = 100;
  series curve{.name = "along the cut from A to B", .colour = colour::red};
  for (int step = 0; step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    curve.points.push_back({share, two_product_risks(along_the_cut(share)).*measure});
  }
  const series chord{.name = "chord",
                     .colour = colour::grey,
                     .mark = mark::dashes,
                     .points = {curve.points.front(), curve.points.back()}};
  return fitted(std::move(title), {.title = "orders", .ticks = {{0, "A"}, {1, "B"}}}, std::move(name),
                {curve, chord});
}

// ---- Figures 2 and 3

/// The parts of the loss above a level: the integrand of (9) and (13).
std::vector<series> excess_over(const loss_profile& profile, double level, const axis& demand) {
  constexpr int steps = 600;
  series excess{.name = "loss above α", .colour = colour::orange, .mark = mark::area};
  excess.points = {{demand.max, level}, {demand.min, level}};
  for (int step = 0; step <= steps; ++step) {
    const double at = std::lerp(demand.min, demand.max, static_cast<double>(step) / steps);
    excess.points.push_back({at, std::max(profile.at(at), level)});
  }
  series loss{.name = "loss", .colour = colour::blue};
  for (const double at : {demand.min, profile.order, demand.max}) {
    loss.points.push_back({at, profile.at(at)});
  }
  return {excess, loss, level_line(level, demand, colour::red)};
}

// ---- Figure 5

constexpr double bin_width = 500;

series histogram(const Eigen::ArrayXd& values, const char* shade) {
  series bars{.colour = shade, .mark = mark::area};
  const Eigen::ArrayXi bins = (values / bin_width).floor().cast<int>();
  for (int bin = bins.minCoeff(); bin <= bins.maxCoeff(); ++bin) {
    constexpr double gap = 0.05;
    const double left = (bin + gap) * bin_width;
    const double right = (bin + 1 - gap) * bin_width;
    const auto days = static_cast<double>((bins == bin).count());
    bars.points.insert(bars.points.end(), {{left, 0}, {left, days}, {right, days}, {right, 0}});
  }
  return bars;
}

std::string summary_of(const Eigen::ArrayXd& values) {
  return fmt::format("mean {:.0f}, deviation {:.0f}", values.mean(), standard_deviation(values));
}

/// Gives the panels of each column the same axes, so that they can be compared by eye.
void share_axes(figure& drawing) {
  const auto columns = static_cast<std::size_t>(drawing.columns);
  for (std::size_t column = 0; column < columns; ++column) {
    std::vector<series> content;
    for (std::size_t index = column; index < drawing.panels.size(); index += columns) {
      content.insert(content.end(), drawing.panels[index].series.begin(), drawing.panels[index].series.end());
    }
    for (std::size_t index = column; index < drawing.panels.size(); index += columns) {
      panel& part = drawing.panels[index];
      part.x = axis_around(part.x.title, content, &point::x);
      part.y = axis_around(part.y.title, content, &point::y);
    }
  }
}

// ---- Figures 6 and 7

constexpr std::array palette{colour::green, colour::blue, colour::orange, colour::red};

std::vector<point> risk_and_return(const std::vector<nv::plan>& plans) {
  std::vector<point> points;
  for (const nv::plan& plan : plans) {
    points.push_back({plan.cvar, plan.expected_profit});
  }
  return points;
}

}  // namespace

figure convexity_figure() {
  return {.title = "Figure 1. The standard deviation of profit is not convex in the orders; CVaR is",
          .columns = 2,
          .panel_height = 330,
          .panels = {
              risk_map("Contours of the standard deviation", &risks::standard_deviation),
              risk_map(fmt::format("Contours of the net-loss CVaR, β = {}", two_product_beta), &risks::cvar),
              risk_cut("It rises above its chord", "standard deviation", &risks::standard_deviation),
              risk_cut("It stays below its chord", "CVaR", &risks::cvar)}};
}

figure cases_figure(nv::loss loss) {
  const loss_profile profile = least_cvar_profile(loss);
  const bool net = loss == nv::loss::net_loss;
  const std::string least = net ? "−Vx" : "0";
  const double lowest = profile.at(profile.order);
  const double at_no_demand = profile.at(0);
  const double span = at_no_demand - lowest;

  // Wide enough for the rising side to pass the highest of the three levels.
  const double rise = profile.at(profile.order + 1) - lowest;
  const axis demand{.title = "demand ξ",
                    .max = profile.order + 1.35 * span / rise,
                    .ticks = {{0, "0"}, {profile.order, "x"}}};
  const axis height{.title = net ? "net loss" : "total cost",
                    .min = lowest - 0.3 * span,
                    .max = at_no_demand + 0.4 * span,
                    .ticks = {{lowest, least}, {at_no_demand, "Ex"}}};

  figure drawing{.title = fmt::format("Figure {}. The three places for α in minimising the CVaR of the {}",
                                      net ? 2 : 3, height.title),
                 .columns = 3};
  for (const auto& [title, level] : {std::pair{"Case 1: α < " + least, lowest - 0.2 * span},
                                     std::pair{"Case 2: " + least + " ≤ α < Ex", profile.value_at_risk},
                                     std::pair{std::string("Case 3: α ≥ Ex"), at_no_demand + 0.12 * span}}) {
    drawing.panels.push_back({.title = title,
                              .x = demand,
                              .y = height,
                              .series = excess_over(profile, level, demand),
                              .notes = {{.at = {profile.order, level},
                                         .text = level == profile.value_at_risk ? "α*" : "α",
                                         .colour = colour::red}}});
  }
  return drawing;
}

figure orders_figure() {
  figure drawing{.title = "Figure 4. The least-CVaR order against β, with a shortage penalty of 10",
                 .columns = 2};
  char letter = 'a';
  for (const order_setting& setting : order_settings) {
    series net{.name = "net loss (10)", .colour = colour::blue};
    series total{.name = "total cost (14)", .colour = colour::orange};
    series classical{.name = "classical (3)", .colour = colour::ink, .mark = mark::dashes};
    for (const three_orders& orders : orders_against_beta(setting)) {
      net.points.push_back({orders.beta, orders.net_loss});
      total.points.push_back({orders.beta, orders.total_cost});
      classical.points.push_back({orders.beta, orders.classical});
    }
    drawing.panels.push_back(
        {.title = fmt::format("({}) (E, U, V) = ({}, {}, {}), N(100, {}²)", letter++, setting.overage,
                              setting.underage, setting.margin, setting.deviation),
         .x = {.title = "β"},
         .y = {.title = "order", .min = 50, .max = 130},
         .series = {net, total, classical}});
  }
  return drawing;
}

figure histograms_figure() {
  figure drawing{
      .title = "Figure 5. Profit and total cost under five models, over 1,000 draws of N(150, 45²)",
      .columns = 2,
      .panel_height = 190};
  char letter = 'a';
  for (const model_outcome& model : five_models()) {
    const std::string losses = fmt::format(", {} losing days", model.losing_days());
    drawing.panels.push_back({.title = fmt::format("({}1) {}", letter, model.name),
                              .x = {.title = "profit: " + summary_of(model.profits) + losses},
                              .y = {.title = "days"},
                              .series = {histogram(model.profits, colour::blue)}});
    drawing.panels.push_back({.title = fmt::format("({}2) The same order, {:.1f}", letter++, model.order),
                              .x = {.title = "total cost: " + summary_of(model.total_costs)},
                              .y = {.title = "days"},
                              .series = {histogram(model.total_costs, colour::red)}});
  }
  share_axes(drawing);
  return drawing;
}

figure frontiers_figure() {
  panel plot{.x = {.title = "CVaR of the net loss"}, .y = {.title = "expected profit"}};
  series dots{.name = "mean-CVaR optima (15)", .colour = colour::ink, .mark = mark::dots};
  for (std::size_t index = 0; index < frontier_betas.size(); ++index) {
    const traced_frontier curve = trace_frontier(frontier_betas[index]);
    plot.series.push_back({.name = fmt::format("β = {}", curve.beta),
                           .colour = palette.at(index),
                           .points = risk_and_return(curve.by_floor)});
    std::ranges::copy(risk_and_return(curve.by_lambda), std::back_inserter(dots.points));
  }
  plot.series.push_back(dots);
  figure drawing{.title = "Figure 6. Efficient frontiers of three products, traced by a floor on profit (16)",
                 .panel_height = 400,
                 .panels = {plot}};
  share_axes(drawing);
  return drawing;
}

figure times_figure(int runs_for_each_point) {
  std::vector<series> whole;
  std::vector<series> generated;
  for (const Eigen::Index scenarios : {1000, 750, 500}) {
    whole.push_back({.name = fmt::format("{} scenarios", scenarios), .colour = palette.at(whole.size())});
    generated.push_back(whole.back());
    for (const double beta : {0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99}) {
      const solve_times times = time_solvers(scenarios, beta, runs_for_each_point);
      whole.back().points.push_back({beta, times.whole_lp});
      generated.back().points.push_back({beta, times.default_solver});
    }
  }
  const axis beta{.title = "β", .min = 0.5};
  figure drawing{.title = "Figure 7. Time to solve the mean-CVaR model of three products",
                 .columns = 2,
                 .panels = {fitted("The whole LP under Clp", beta, "milliseconds", whole),
                            fitted("The default solver, on its own scale", beta, "milliseconds", generated)}};
  for (panel& part : drawing.panels) {
    part.y.min = 0;
  }
  return drawing;
}

}  // namespace paper
